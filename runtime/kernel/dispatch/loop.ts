import { performance } from "node:perf_hooks";
import { setImmediate } from "node:timers";
import type { Cell } from "../cell/cell.js";

/** How long actors may run before timers and I/O get their turn. */
const SLICE_MILLISECONDS = 2;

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
    for (let cell = this.head; cell; cell = this.head) {
      if (time > this.sliceEnd) return;
      this.head = cell.nextReady;
      if (!this.head) this.tail = undefined;
      cell.nextReady = undefined;
      cell.run();
      const start = time;
      time = performance.now();
      if (time - start > cell.dispatcher.blockingLimit) cell.dispatcher.blame(cell, time - start);
    }
    this.isAwake = false;
  };

  private readonly nextTurn = (): void => {
    this.sliceEnd = undefined;
    if (this.isAwake) this.drain();
  };
}

export const loop: Loop = new Loop();
