import type { Piscina } from "piscina";
import { UncloneableMessageError } from "../../model/errors.js";
import type { TaskPool } from "../../model/system.js";
import type { Settings } from "../config/settings.js";
import { workerFlags } from "../modules.js";
import type { System } from "../system.js";
import { toError } from "../values.js";
import type { Task } from "./task.js";

export class Pool implements TaskPool {
  private readonly options: ConstructorParameters<typeof Piscina>[0];
  private readonly capacity: number;
  private readonly running = new Set<Promise<unknown>>();
  private starting: Promise<Piscina> | undefined;
  private piscina: Piscina | undefined;
  private isClosed = false;

  constructor(
    private readonly system: System,
    private readonly id: string,
    settings: Settings,
  ) {
    const minThreads = settings.getCount("core-pool-size", 0);
    const maxThreads = Math.max(settings.getCount("max-pool-size", 1), minThreads);
    const idleTimeout = settings.getLimit("keep-alive-time");
    const filename = new URL("./task.js", import.meta.url).href;
    this.options = {
      filename,
      minThreads,
      maxThreads,
      idleTimeout,
      recordTiming: false,
      stricterFIFO: true,
    };
    // Counted here, since piscina's own limit varies while threads start.
    this.capacity = maxThreads + settings.getCapacity("task-queue-size");
  }

  get size(): number {
    return this.piscina?.threads.length ?? 0;
  }

  async run(task: Task): Promise<unknown> {
    const pool = `The pool of the dispatcher "${this.id}"`;
    if (this.isClosed || this.system.isTerminated) throw new Error(`${pool} has been shut down.`);
    if (this.running.size >= this.capacity) {
      throw new Error(`${pool} is full. Wait for a task to end, or raise task-queue-size.`);
    }
    const result = (this.starting ??= this.start()).then((piscina) => piscina.run(task));
    this.running.add(result);
    try {
      return await result;
    } catch (error) {
      const { name, message } = toError(error);
      if (name !== "DataCloneError") throw error;
      throw new UncloneableMessageError(
        `The data of the task ${task.name} cannot cross threads: ${message}`,
      );
    } finally {
      this.running.delete(result);
    }
  }

  async shutdown(): Promise<void> {
    this.isClosed = true;
    await Promise.allSettled(this.running);
    await this.destroy();
  }

  async destroy(): Promise<void> {
    const { starting } = this;
    this.isClosed = true;
    this.starting = undefined;
    await (await starting)?.destroy();
  }

  private async start(): Promise<Piscina> {
    const library = await import("piscina");
    this.piscina = new library.Piscina({ ...this.options, ...workerFlags() });
    this.piscina.on("error", (error: unknown) =>
      this.system.log.error(error, "A thread of {} failed", this.id),
    );
    return this.piscina;
  }
}
