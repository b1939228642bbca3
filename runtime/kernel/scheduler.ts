import { type DurationLike, toMillis } from "../model/duration.js";
import type { ActorRef } from "../model/ref.js";
import type { Cancellable, Dispatcher, Scheduler } from "../model/system.js";
import type { Alarm, Clock, Timer } from "./clock.js";
import { toRef } from "./refs/ref.js";
import type { System } from "./system.js";
import { attempt } from "./values.js";

type Work = ActorRef | (() => unknown);

/** Does the work once, and tells whether there is any point in doing it again. */
type Turn = () => boolean;

export class ClockScheduler implements Scheduler {
  constructor(private readonly system: System) {}

  scheduleOnce(delay: DurationLike, work: Work, ...rest: unknown[]): Cancellable {
    return new Job(this.system.clock, toMillis(delay), undefined, this.prepare(work, rest));
  }

  schedule(first: DurationLike, every: DurationLike, work: Work, ...rest: unknown[]): Cancellable {
    const interval = toMillis(every);
    if (interval <= 0) throw new RangeError("The interval of a repeated task must be above zero.");
    return new Job(this.system.clock, toMillis(first), interval, this.prepare(work, rest));
  }

  private prepare(work: Work, rest: readonly unknown[]): Turn {
    const { system } = this;
    const report = (error: unknown): void => system.log.error(error, "A scheduled task failed");
    const dispatcher = system.dispatchers.lookup(
      this.idOf(rest[typeof work === "function" ? 0 : 1]),
    );
    if (typeof work === "function") {
      dispatcher.refuseClosure();
      return () => {
        attempt(work, report);
        return true;
      };
    }
    const receiver = toRef(work);
    return () => {
      attempt(() => receiver.deliver(rest[0], undefined), report);
      return !receiver.isDead;
    };
  }

  private idOf(dispatcher: unknown): Dispatcher["id"] {
    if (typeof dispatcher === "string") return dispatcher;
    const hasId = typeof dispatcher === "object" && dispatcher !== null && "id" in dispatcher;
    if (hasId) return String(dispatcher.id);
    if (dispatcher === undefined) return this.system.dispatcher.id;
    throw new TypeError("The last argument of the scheduler must be a dispatcher or its id.");
  }
}

class Job implements Cancellable, Alarm {
  isCancelled = false;
  private timer: Timer;

  constructor(
    private readonly clock: Clock,
    delay: number,
    private readonly interval: number | undefined,
    private readonly turn: Turn,
  ) {
    this.timer = clock.after(delay, this);
  }

  ring(): void {
    if (this.interval !== undefined) {
      const turns = Math.floor((this.clock.now() - this.timer.rank) / this.interval) + 1;
      this.timer = this.clock.at(this.timer.rank + turns * this.interval, this);
    }
    if (!this.turn()) this.cancel();
  }

  cancel(): boolean {
    const wasPending = this.clock.cancel(this.timer);
    this.isCancelled ||= wasPending;
    return wasPending;
  }
}
