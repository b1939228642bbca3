import { performance } from "node:perf_hooks";
import { clearTimeout, setTimeout } from "node:timers";
import { Heap, type Ranked } from "./heap.js";

export interface Alarm {
  ring(): void;
  /** Called in place of `ring` if the system terminates first. */
  abandon?(): void;
}

export interface Timer extends Ranked {
  readonly alarm: Alarm;
}

/** Node's timers fire at once if they are set for longer than this. */
const LONGEST_DELAY = 2 ** 31 - 1;

/** A timer in real time, which manual time does not stop. It takes any delay, also `Infinity`. */
export function realTimer(delay: number, task: () => void): NodeJS.Timeout {
  return setTimeout(task, Math.min(Math.max(delay, 1), LONGEST_DELAY));
}

/** Waits for a promise, in real time, and tells whether it was in time. A rejection passes. */
export function settlesWithin(limit: number, promise: Promise<unknown>): Promise<boolean> {
  return new Promise((resolve, reject) => {
    const timer = realTimer(limit, () => resolve(false));
    void promise.then(() => resolve(true), reject).finally(() => clearTimeout(timer));
  });
}

/** All timers of a system, on one timer of Node's, so that tests can take over the time. */
export class Clock {
  isClosed = false;
  private readonly timers = new Heap<Timer>();
  private handle: NodeJS.Timeout | undefined;
  private armedFor = Infinity;
  private frozenAt: number | undefined;

  now(): number {
    return this.frozenAt ?? performance.now();
  }

  after(delay: number, alarm: Alarm): Timer {
    return this.at(this.now() + Math.max(delay, 0), alarm);
  }

  at(time: number, alarm: Alarm): Timer {
    const timer = { rank: time, serial: 0, index: -1, alarm };
    if (this.isClosed) return timer;
    this.timers.add(timer);
    if (time < this.armedFor) this.arm();
    else if (this.timers.size === 1) this.handle?.ref();
    return timer;
  }

  /** Node's timer stays set, since that is cheaper than setting it anew for each `ask`. */
  cancel(timer: Timer | undefined): boolean {
    if (!timer || !this.timers.remove(timer)) return false;
    if (this.timers.size === 0) this.handle?.unref();
    return true;
  }

  /** From now on, time moves only by `step`. */
  freeze(): void {
    this.frozenAt ??= Math.ceil(performance.now());
    this.arm();
  }

  /** Moves frozen time to the next timer and rings it, or else to `limit`. Tells which it was. */
  step(limit: number): boolean {
    this.frozenAt = Math.max(this.now(), Math.min(this.timers.first?.rank ?? limit, limit));
    return this.ringOne(limit);
  }

  close(): void {
    this.isClosed = true;
    for (let timer = this.timers.first; timer; timer = this.timers.first) {
      this.timers.remove(timer);
      timer.alarm.abandon?.();
    }
    this.arm();
  }

  private ringOne(time: number): boolean {
    const timer = this.timers.first;
    if (!timer || timer.rank > time) return false;
    this.timers.remove(timer);
    timer.alarm.ring();
    return true;
  }

  private arm(): void {
    clearTimeout(this.handle);
    this.handle = undefined;
    this.armedFor = this.timers.first?.rank ?? Infinity;
    if (this.armedFor === Infinity || this.frozenAt !== undefined) return;
    this.handle = realTimer(Math.ceil(this.armedFor - this.now()), () => {
      const time = this.now();
      while (this.ringOne(time));
      this.arm();
    });
  }
}
