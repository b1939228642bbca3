import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import type { TestServer } from "../../model/cluster-testkit.js";

/** Debian puts it in a folder that is only on root's path. */
export function findServer(): string | undefined {
  const folders = [...(process.env.PATH ?? "").split(path.delimiter), "/usr/sbin"];
  const name = process.platform === "win32" ? "nats-server.exe" : "nats-server";
  const { NATS_SERVER } = process.env;
  const files = NATS_SERVER ? [NATS_SERVER] : folders.map((folder) => path.resolve(folder, name));
  return files.find((file) => fs.existsSync(file));
}

const children = new Set<ChildProcess>();

function killAll(): void {
  for (const child of children) child.kill("SIGKILL");
}

/** Ends a child with this process, if a test forgets to. */
export function adopt(child: ChildProcess): ChildProcess {
  if (children.size === 0) process.on("exit", killAll);
  children.add(child);
  child.on("close", () => {
    children.delete(child);
    if (children.size === 0) process.off("exit", killAll);
  });
  return child;
}

export async function kill(child: ChildProcess | undefined): Promise<void> {
  if (!child || !children.has(child)) return;
  const closed = once(child, "close");
  child.kill("SIGKILL");
  await closed;
}

/** The implementation of `TestServer`. It picks its own port, anew at each start. */
export class Server implements TestServer {
  port: number | undefined;
  private child: ChildProcess | undefined;
  private readonly folder = fs.mkdtempSync(path.join(os.tmpdir(), "actors-nats-"));

  constructor(private readonly config: string = "") {}

  get url(): string {
    return `nats://127.0.0.1:${this.port}`;
  }

  async start(): Promise<void> {
    const program = findServer();
    if (!program) {
      throw new Error(
        "nats-server was not found. Install it (apt-get install nats-server, or " +
          "brew install nats-server), or name it in the variable NATS_SERVER.",
      );
    }
    await this.halt();
    const file = path.join(this.folder, "server.conf");
    fs.writeFileSync(file, `${this.config}\n`);
    const flags = ["-c", file, "-a", "127.0.0.1", "-p", "-1", "-js", "-sd", this.folder];
    this.child = adopt(spawn(program, flags, { stdio: ["ignore", "ignore", "pipe"] }));
    this.port = await portOf(this.child);
  }

  async halt(): Promise<void> {
    this.port = undefined;
    await kill(this.child);
  }

  async stop(): Promise<void> {
    await this.halt();
    fs.rmSync(this.folder, { recursive: true, force: true });
  }
}

function portOf(child: ChildProcess): Promise<number> {
  return new Promise((resolve, reject) => {
    let log = "";
    const read = (text: string): void => {
      log += text;
      const port = /client connections on [\d.]+:(\d+)[^]*Server is ready/.exec(log)?.[1];
      if (!port) return;
      child.stderr?.off("data", read).resume();
      resolve(Number(port));
    };
    child.stderr?.setEncoding("utf8").on("data", read);
    child.on("error", reject);
    child.on("close", () => reject(new Error(`nats-server did not start:\n${log}`)));
  });
}
