import { availableParallelism } from "node:os";
import type { ModuleLocation } from "../../model/props.js";
import type { Dispatcher } from "../../model/system.js";
import type { Cell } from "../cell/cell.js";
import type { Settings } from "../config/settings.js";
import { loop } from "../loop.js";
import { moduleExport } from "../modules.js";
import type { System } from "../system.js";
import { ThreadGroup } from "../threads/group.js";
import { Pool } from "./pool.js";

const TYPES = ["event-loop", "worker-threads", "pinned", "calling-thread"] as const;

/** The implementation of `Dispatcher`. */
export class KernelDispatcher implements Dispatcher {
  readonly pool: Pool;
  readonly throughput: number;
  readonly blockingLimit: number;
  /** Present if actors on this dispatcher run on other threads. */
  readonly threads: ThreadGroup | undefined;
  readonly isCallingThread: boolean;
  private readonly blamed = new WeakSet<Cell>();

  constructor(
    system: System,
    readonly id: string,
    settings: Settings,
  ) {
    const type = settings.getChoice("type", TYPES);
    const hasThreads = type === "worker-threads" || type === "pinned";
    this.isCallingThread = type === "calling-thread";
    this.throughput = this.isCallingThread ? Infinity : settings.getCount("throughput", 1);
    this.blockingLimit = system.host ? Infinity : settings.getLimit("blocking-warning");
    this.pool = new Pool(system, id, settings);
    // On one of its own threads, a dispatcher is that thread's event loop.
    if (hasThreads && system.host?.dispatcher !== id) {
      this.threads = new ThreadGroup(system, id, type === "pinned" ? Infinity : sizeOf(settings));
    }
  }

  run<T>(task: () => T | PromiseLike<T>): Promise<T>;
  run<T>(module: ModuleLocation, exportName: string, ...args: unknown[]): Promise<T>;
  async run(
    task: ModuleLocation | (() => unknown),
    name: string = "default",
    ...args: unknown[]
  ): Promise<unknown> {
    if (typeof task !== "function") return this.pool.run({ ...moduleExport(task, name), args });
    this.refuseClosure();
    return this.isCallingThread ? task() : Promise.resolve().then(task);
  }

  refuseClosure(): void {
    if (!this.threads) return;
    throw new TypeError(
      `The dispatcher "${this.id}" has threads, and a closure cannot be sent to one. ` +
        "Export the function from a module, and call dispatcher.run(url, exportName, ...args).",
    );
  }

  schedule(cell: Cell): void {
    if (this.isCallingThread) cell.run();
    else loop.add(cell);
  }

  blame(cell: Cell, milliseconds: number): void {
    if (this.blamed.has(cell)) return;
    this.blamed.add(cell);
    const advice = "Give it a dispatcher of type worker-threads or pinned.";
    cell.context.log.warning(
      "{} blocked the event loop for {} ms. {}",
      cell.self.path,
      Math.round(milliseconds),
      advice,
    );
  }

  async close(): Promise<void> {
    await Promise.all([this.pool.destroy(), this.threads?.close()]);
  }
}

function sizeOf(settings: Settings): number {
  const wanted = Math.ceil(availableParallelism() * settings.getNumber("parallelism-factor"));
  const least = settings.getCount("parallelism-min", 1);
  return Math.min(Math.max(wanted, least), settings.getCount("parallelism-max", 1));
}
