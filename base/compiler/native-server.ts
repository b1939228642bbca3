import { type ChildProcessByStdio, spawn } from "node:child_process";
import path from "node:path";
import type { Readable, Writable } from "node:stream";
import { recordOf } from "../files/json.js";

interface Waiting {
  readonly resolve: (result: unknown) => void;
  readonly reject: (error: Error) => void;
}

const HEADER = /^Content-Length: (\d+)\r\n\r\n/;

/**
 * The API of TypeScript 7, by JSON-RPC. The client that comes with the compiler cannot end a
 * process that is busy, and takes longer to load than a small program takes to compile.
 */
export class NativeServer {
  readonly #child: ChildProcessByStdio<Writable, Readable, null>;
  readonly #waiting = new Map<unknown, Waiting>();
  #received = Buffer.alloc(0);
  #requests = 0;
  #failure: Error | undefined;

  /** The process is ended after `seconds`, and what it has not answered by then is rejected. */
  constructor(executable: string, seconds: number) {
    // A link to its standard library is not followed from a working folder inside that library.
    const cwd = path.parse(executable).root;
    const args = ["--api", "--async", "--cwd", cwd, "--useCaseSensitiveFileNames=true"];
    const timer = setTimeout(() => this.#end(`it took over ${seconds} s`), seconds * 1000).unref();
    this.#child = spawn(executable, args, { stdio: ["pipe", "pipe", "ignore"], windowsHide: true });
    this.#child.on("error", () => this.#end("it does not start"));
    this.#child.on("close", () => {
      clearTimeout(timer);
      this.#end("it crashed");
    });
    this.#child.stdin.on("error", () => undefined);
    this.#child.stdout.on("data", (chunk: Buffer) => this.#receive(chunk));
  }

  request(method: string, params: object | null): Promise<unknown> {
    if (this.#failure) return Promise.reject(this.#failure);
    const id = (this.#requests += 1);
    const body = JSON.stringify({ jsonrpc: "2.0", id, method, params });
    this.#child.stdin.write(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
    return new Promise((resolve, reject) => this.#waiting.set(id, { resolve, reject }));
  }

  close(): void {
    this.#end("it was closed");
  }

  #receive(chunk: Buffer): void {
    this.#received = Buffer.concat([this.#received, chunk]);
    for (;;) {
      const header = HEADER.exec(this.#received.toString("latin1", 0, 64));
      const end = header ? header[0].length + Number(header[1]) : Infinity;
      if (!header || end > this.#received.length) return;
      const reply = recordOf(JSON.parse(this.#received.toString("utf8", header[0].length, end)));
      this.#received = this.#received.subarray(end);
      // The text of an error would name paths of this machine.
      if (reply.error) return this.#end("it refused the program");
      this.#waiting.get(reply.id)?.resolve(reply.result);
      this.#waiting.delete(reply.id);
    }
  }

  #end(reason: string): void {
    this.#failure ??= new Error(reason);
    for (const { reject } of this.#waiting.values()) reject(this.#failure);
    this.#child.kill("SIGKILL");
  }
}
