import { type SpawnOptions, spawn } from "node:child_process";
import { EvenkeelError, codeOf, reasonOf } from "../errors.js";

const KEPT_CHARACTERS = 4000;
const GRACE_MILLISECONDS = 5000;

/**
 * Runs a command to its end. An abort stops it with all that it started, and waits until it has
 * gone, since it may still be writing.
 *
 * @throws with the end of its output, if it fails.
 */
export function runCommand(
  words: readonly string[],
  options: Pick<SpawnOptions, "cwd" | "shell" | "signal">,
): Promise<void> {
  const [command = "", ...args] = words;
  const { signal, ...rest } = options;
  const hasGroups = process.platform !== "win32";
  signal?.throwIfAborted();
  return new Promise((resolve, reject) => {
    const child = spawn(command, args, {
      ...rest,
      detached: hasGroups,
      stdio: ["ignore", "pipe", "pipe"],
    });
    let output = "";
    let timer: NodeJS.Timeout | undefined;
    const kill = (how: NodeJS.Signals): void => {
      try {
        if (child.pid !== undefined) process.kill(hasGroups ? -child.pid : child.pid, how);
      } catch (error) {
        if (codeOf(error) !== "ESRCH") throw error;
      }
    };
    const stop = (): void => {
      kill("SIGTERM");
      timer ??= setTimeout(kill, GRACE_MILLISECONDS, "SIGKILL");
    };
    signal?.addEventListener("abort", stop);
    process.on("exit", stop);
    for (const stream of [child.stdout, child.stderr]) {
      stream
        .setEncoding("utf8")
        .on("data", (text: string) => (output = (output + text).slice(-KEPT_CHARACTERS)));
    }
    child.on("error", (error) => {
      reject(
        new EvenkeelError(
          `Cannot run ${command}: ${codeOf(error) === "ENOENT" ? "it is not on the PATH" : reasonOf(error)}.`,
        ),
      );
    });
    child.on("close", (status) => {
      clearTimeout(timer);
      signal?.removeEventListener("abort", stop);
      process.off("exit", stop);
      if (status === 0) resolve();
      else {
        reject(
          new EvenkeelError(
            `\`${words.join(" ")}\` failed${output.trim() === "" ? "." : `:\n${output.trim()}`}`,
          ),
        );
      }
    });
  });
}
