import { performance } from "node:perf_hooks";
import { setImmediate } from "node:timers";
import type { Cell } from "./cell/cell.js";

/** How long actors may run before timers and I/O get their turn. */
const SLICE_MILLISECONDS = 2;

/**
 * Reading the clock takes a third of a short turn. So after a streak of such turns, it is read for
 * a few at once. If one of those blocks, all are named, and each turn is timed from then on.
 */
const QUICK_MILLISECONDS = 0.05;
const STREAK = 100;
const UNTIMED_TURNS = 3;

const settled = Promise.resolve();

/**
 * The actors that are ready to run on this thread, of whichever system. A microtask wakes it, for
 * speed. The slice spans all wakings in one turn of the event loop, or a chain of `ask`s would
 * never let that turn end.
 */
class Loop {
  private head: Cell | undefined;
  private tail: Cell | undefined;
  private isAwake = false;
  private isWary = false;
  private readonly untimed: (Cell | undefined)[] = [];
  private sliceEnd: number | undefined;

  get isIdle(): boolean {
    return !this.head;
  }

  get isOverdue(): boolean {
    return performance.now() > (this.sliceEnd ?? Infinity);
  }

  add(cell: Cell): void {
    if (this.tail) this.tail.nextReady = cell;
    else this.head = cell;
    this.tail = cell;
    if (this.isAwake) return;
    this.isAwake = true;
    void settled.then(this.drain);
  }

  private readonly drain = (): void => {
    let time = performance.now();
    if (this.sliceEnd === undefined) {
      this.sliceEnd = time + SLICE_MILLISECONDS;
      setImmediate(this.nextTurn);
    }
    let streak = 0;
    let skipped = 0;
    for (let cell = this.head; cell && time <= this.sliceEnd; cell = this.head) {
      this.head = cell.nextReady;
      if (!this.head) this.tail = undefined;
      cell.nextReady = undefined;
      cell.run();
      if (streak > STREAK && skipped < UNTIMED_TURNS && this.head) {
        this.untimed[skipped++] = cell;
        continue;
      }
      const start = time;
      time = performance.now();
      if (time - start > QUICK_MILLISECONDS) {
        streak = 0;
        this.review([...this.untimed.slice(0, skipped), cell], time - start);
      } else if (!this.isWary) streak++;
      skipped = 0;
    }
    if (this.untimed.length > 0) this.untimed.length = 0;
    this.isAwake = this.head !== undefined;
  };

  private review(turns: readonly (Cell | undefined)[], milliseconds: number): void {
    const cells = [...new Set(turns)].filter((cell) => cell !== undefined);
    const suspect = cells.find(({ dispatcher }) => milliseconds > dispatcher.blockingLimit);
    if (!suspect) return;
    if (cells.length === 1) return suspect.dispatcher.blame(suspect, milliseconds);
    this.isWary = true;
    const paths = cells.map(({ self }) => self.path).join(", ");
    const template =
      "One of {} blocked the event loop for {} ms. If it does so again, it is named.";
    suspect.system.log.warning(template, paths, Math.round(milliseconds));
  }

  private readonly nextTurn = (): void => {
    this.sliceEnd = undefined;
    if (this.isAwake) this.drain();
  };
}

export const loop: Loop = new Loop();
