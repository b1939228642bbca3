import { clearTimeout } from "node:timers";
import type { Cell } from "./cell/cell.js";
import { realTimer } from "./clock.js";
import { whenDead } from "./refs/virtual.js";
import type { System } from "./system.js";
import { isThenable } from "./values.js";

const terminations = new WeakSet<object>();

/**
 * Whether an actor has to wait for what its code returned. The promise of `terminate()` is left
 * out, since that waits for the actor.
 */
export function mustAwait(result: unknown): result is PromiseLike<unknown> {
  return isThenable(result) && !terminations.has(result);
}

/** The end of a system: the user's actors stop, then the runtime's own, then timers and threads. */
export class Termination {
  /** Tasks that run, one after the other, before any actor is stopped. */
  readonly before: (() => unknown)[] = [];
  /** Likewise, once all have stopped. */
  readonly after: (() => unknown)[] = [];
  readonly done: Promise<void>;
  isOver = false;
  begin = (): void => {};
  private readonly timeout: number;

  constructor(
    private readonly system: System,
    private readonly root: Cell,
  ) {
    this.timeout = system.config.getLimit("actors.termination-timeout");
    const begun = new Promise<void>((resolve) => (this.begin = resolve));
    this.done = begun.then(() => this.run());
    terminations.add(this.done);
  }

  private async run(): Promise<void> {
    const { guardian, clock, dispatchers } = this.system;
    await this.runAll(this.before);
    await this.stopTree(guardian);
    await this.stopTree(this.root);
    clock.close();
    await this.runAll(this.after);
    this.isOver = true;
    await dispatchers.close();
  }

  private stopTree(top: Cell): Promise<void> {
    return new Promise((resolve) => {
      const timer = realTimer(this.timeout, () => {
        this.system.log.error(
          "Gave up waiting for {} to stop; see actors.termination-timeout. " +
            "An actor that awaits terminate() waits for itself: call it without await.",
          top.childRefs.join(", "),
        );
        this.root.children?.remove(top.self);
        resolve();
      });
      whenDead(top.self, () => {
        clearTimeout(timer);
        resolve();
      });
      top.command({ kind: "stop" });
    });
  }

  private async runAll(tasks: (() => unknown)[]): Promise<void> {
    for (let task = tasks.shift(); task; task = tasks.shift()) {
      try {
        await task();
      } catch (error) {
        this.system.log.error(error, "A termination task failed");
      }
    }
  }
}
