import { type SpawnOptions, spawn } from "node:child_process";
import { EvenkeelError, codeOf, reasonOf } from "../errors.js";

export interface Exit {
  readonly status: number | null;
  readonly stdout: Buffer;
  readonly stderr: string;
}

/** Runs a program to its end. It does not outlive this process. */
export function runProgram(
  command: string,
  args: readonly string[],
  options: SpawnOptions,
  input: string = "",
): Promise<Exit> {
  return new Promise((resolve, reject) => {
    const child = spawn(command, args, { ...options, stdio: "pipe" });
    const stdout: Buffer[] = [];
    let stderr = "";
    const stop = (): void => void child.kill();
    process.on("exit", stop);
    // A program that exits without reading its input is judged by its status.
    child.stdin.on("error", () => undefined).end(input);
    child.stdout.on("data", (chunk: Buffer) => stdout.push(chunk));
    child.stderr.setEncoding("utf8").on("data", (text: string) => (stderr += text));
    child.on("close", (status) => {
      process.off("exit", stop);
      resolve({ status, stdout: Buffer.concat(stdout), stderr });
    });
    child.on("error", (error) => {
      const cause = codeOf(error) === "ENOENT" ? "it is not on the PATH" : reasonOf(error);
      reject(new EvenkeelError(`Cannot run ${command}: ${cause}.`));
    });
  });
}
