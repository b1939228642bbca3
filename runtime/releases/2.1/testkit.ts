import { setImmediate } from "node:timers/promises";
import type { Clock } from "../../kernel/clock.js";
import { CALLING_THREAD } from "../../kernel/dispatch/dispatchers.js";
import { loop } from "../../kernel/loop.js";
import { toSystem } from "../../kernel/system.js";
import { type DurationLike, toMillis } from "../../model/duration.js";
import type { ActorSystem } from "../../model/system.js";

export { TestProbe } from "../../features/test-probe.js";

/** The id of the dispatcher that runs an actor inside `tell`. */
export const CallingThreadDispatcher: string = CALLING_THREAD;

/**
 * Stops the clock of a system: its scheduler, receive timeouts, backoff and `ask` timeouts. Actors
 * on other threads keep real time.
 *
 * @sealed
 */
export class ManualTime {
  private readonly clock: Clock;

  constructor(system: ActorSystem) {
    this.clock = toSystem(system).clock;
    this.clock.freeze();
  }

  /** Moves time on. Before and after each timer, the actors run until they are idle. */
  async advance(duration: DurationLike): Promise<void> {
    const limit = this.clock.now() + toMillis(duration);
    do {
      do await setImmediate();
      while (!loop.isIdle);
    } while (this.clock.step(limit));
  }
}
