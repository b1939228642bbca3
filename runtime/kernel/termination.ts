import { clearTimeout } from "node:timers";
import type { Cell } from "./cell/cell.js";
import { realTimer, settlesWithin } from "./clock.js";
import { LocalRef } from "./refs/local.js";
import type { Ref } from "./refs/ref.js";
import { whenDead } from "./refs/virtual.js";
import type { System } from "./system.js";
import { isThenable } from "./values.js";

/** After this long, the log says who holds the termination up. */
const PATIENCE_MILLISECONDS = 3000;
const MAX_NAMED = 10;
const ADVICE = "An actor that awaits terminate() waits for itself: call it without await there.";

const terminations = new WeakSet<object>();

/** Marks a promise that waits for the system to end, so that no part of the system waits for it. */
export function asTermination(promise: Promise<void>): Promise<void> {
  terminations.add(promise);
  // Whoever returns it to the runtime cannot catch it, and the failure is in the log.
  promise.catch(() => undefined);
  return promise;
}

/** Whether the runtime has to wait for what an actor or a task returned. */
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
    this.done = asTermination(begun.then(() => this.run()));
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

  private async stopTree(top: Cell): Promise<void> {
    const { log } = this.system;
    const stopped = new Promise<void>((resolve) => whenDead(top.self, resolve));
    const reminder = realTimer(PATIENCE_MILLISECONDS, () =>
      log.warning("Termination is waiting for {}. {}", laggardsOf(top), ADVICE),
    );
    top.sendSystemMessage({ kind: "stop" });
    const isInTime = await settlesWithin(this.timeout, stopped);
    clearTimeout(reminder);
    if (isInTime) return;
    const template = "Gave up waiting for {} to stop; see actors.termination-timeout. {}";
    log.error(template, laggardsOf(top), ADVICE);
    this.root.children?.remove(top.self);
  }

  private async runAll(tasks: (() => unknown)[]): Promise<void> {
    for (let task = tasks.shift(); task; task = tasks.shift()) {
      try {
        const result = task();
        if (mustAwait(result)) await result;
      } catch (error) {
        this.system.log.error(error, "A termination task failed");
      }
    }
  }
}

function laggardsOf(top: Cell): string {
  const all = top.childRefs.flatMap(laggardsFrom);
  const named = all.slice(0, MAX_NAMED).join(", ");
  return all.length > MAX_NAMED ? `${named} and ${all.length - MAX_NAMED} more` : named;
}

/** An actor that only waits for its children is not to blame. */
function laggardsFrom(actor: Ref): Ref[] {
  if (!(actor instanceof LocalRef) || actor.cell.isWaiting) return [actor];
  const children = actor.cell.childRefs;
  return children.length > 0 ? children.flatMap(laggardsFrom) : [actor];
}
