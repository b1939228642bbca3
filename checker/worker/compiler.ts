import { Worker } from "node:worker_threads";
import { EvenkeelError, codeOf, reasonOf } from "../../base/errors.js";
import { ownFile } from "../../base/files/own-files.js";
import type { Observer, Progress } from "../6-analysis/job.js";
import type { TaskRequest, TaskName, Tasks } from "./tasks.js";

export interface Compiler {
  /** Rejects with `Stopped` if the task takes longer than `seconds`, or the compiler gives way. */
  run<Name extends TaskName>(
    request: TaskRequest<Name>,
    seconds: number,
    observer?: Observer,
  ): Promise<Tasks[Name]["output"]>;
  /** Gets ready for a task that is likely to come, while the caller is busy. */
  warmUp?(): void;
  close(): Promise<void>;
}

export class Stopped extends EvenkeelError {}

export type Reply<Output> =
  | { readonly progress: Progress }
  | { readonly output: Output }
  | { readonly refusal: string };

const LIMITS = {
  maxOldGenerationSizeMb: 4096,
  maxYoungGenerationSizeMb: 96,
  // The compiler recurses deeply on generic types.
  stackSizeMb: 16,
};

/** Runs tasks one by one in a worker, since the compiler can neither be interrupted nor trusted to end. */
export class WorkerCompiler implements Compiler {
  #worker: Worker | undefined;
  #queue: Promise<unknown> = Promise.resolve();

  run<Name extends TaskName>(
    request: TaskRequest<Name>,
    seconds: number,
    observer?: Observer,
  ): Promise<Tasks[Name]["output"]> {
    const turn = this.#queue.then(() => this.#runNow(request, seconds, observer));
    this.#queue = turn.catch(() => undefined);
    return turn;
  }

  warmUp(): void {
    // A failure shows again in the task.
    if (!this.#worker) this.#start().once("error", () => void this.close());
  }

  async close(): Promise<void> {
    const worker = this.#worker;
    this.#worker = undefined;
    await worker?.terminate();
  }

  #start(): Worker {
    const options = { execArgv: [], resourceLimits: LIMITS };
    this.#worker = new Worker(ownFile("dist/checker/worker/main.cjs"), options);
    return this.#worker;
  }

  async #runNow<Name extends TaskName>(
    request: TaskRequest<Name>,
    seconds: number,
    observer?: Observer,
  ): Promise<Tasks[Name]["output"]> {
    const worker = this.#worker ?? this.#start();
    let timer: NodeJS.Timeout | undefined;
    try {
      return await new Promise((resolve, reject) => {
        const late = `The compiler did not finish within ${seconds} s. Allow it more time with --timeout.`;
        timer = setTimeout(() => reject(new Stopped(late)), Math.min(seconds * 1000, 2 ** 31 - 1));
        worker.on("message", (reply: Reply<Tasks[Name]["output"]>) => {
          if ("progress" in reply) observer?.(reply.progress);
          else if ("output" in reply) resolve(reply.output);
          else reject(new EvenkeelError(reply.refusal));
        });
        worker.on("error", (cause) => reject(new Stopped(describeCrash(cause), { cause })));
        worker.postMessage(request);
      });
    } catch (error) {
      if (error instanceof Stopped) await this.close();
      throw error;
    } finally {
      clearTimeout(timer);
      worker.removeAllListeners("message").removeAllListeners("error");
    }
  }
}

function describeCrash(error: unknown): string {
  if (codeOf(error) === "ERR_WORKER_OUT_OF_MEMORY") {
    const limit = `${LIMITS.maxOldGenerationSizeMb} MB`;
    return `The compiler ran out of memory at ${limit}. Check fewer entries with "entries" in evenkeel.json.`;
  }
  if (error instanceof RangeError) return "The declarations nest too deeply for the compiler.";
  return `The compiler failed: ${reasonOf(error)}.`;
}
