import type { ActorRef, Signal } from "../../model/ref.js";
import type { Cancellable } from "../../model/system.js";
import { globalSystem } from "./system.js";

/** Each value is the length of the unit in milliseconds. */
export enum TimeUnit {
  Milliseconds = 1,
  Seconds = 1000,
  Minutes = 60_000,
}

/**
 * Sends messages and runs functions later.
 *
 * @sealed
 */
export interface Scheduler {
  scheduleOnce(task: () => unknown, delay: number, unit: TimeUnit): Cancellable;
  scheduleOnce<M>(
    receiver: ActorRef<M>,
    message: NoInfer<M> | Signal,
    delay: number,
    unit: TimeUnit,
  ): Cancellable;
  schedule(task: () => unknown, first: number, every: number, unit: TimeUnit): Cancellable;
  schedule<M>(
    receiver: ActorRef<M>,
    message: NoInfer<M> | Signal,
    first: number,
    every: number,
    unit: TimeUnit,
  ): Cancellable;
}

type Once = [delay: number, unit: TimeUnit];
type Repeated = [first: number, every: number, unit: TimeUnit];
type Call<Timing extends unknown[]> = [() => unknown, ...Timing] | [ActorRef, unknown, ...Timing];

export const Scheduler: Scheduler = {
  scheduleOnce(...call: Call<Once>): Cancellable {
    const { scheduler } = globalSystem();
    if (call.length === 3) return scheduler.scheduleOnce(call[1] * call[2], call[0]);
    const [receiver, message, delay, unit] = call;
    return scheduler.scheduleOnce(delay * unit, receiver, message);
  },

  schedule(...call: Call<Repeated>): Cancellable {
    const { scheduler } = globalSystem();
    if (call.length === 4) {
      const [task, first, every, unit] = call;
      return scheduler.schedule(first * unit, every * unit, task);
    }
    const [receiver, message, first, every, unit] = call;
    return scheduler.schedule(first * unit, every * unit, receiver, message);
  },
};
