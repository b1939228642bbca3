import * as current from "../../features/patterns.js";
import type { Future } from "../../legacy/future.js";
import { Promised } from "../../legacy/promised.js";
import type { DurationLike } from "../../model/duration.js";
import { AskTimeoutError, TimeoutError } from "../../model/errors.js";
import type { ActorRef, Signal } from "../../model/ref.js";

/** A `gracefulStop` saw no stop in the time allowed. */
export class ActorTimeoutError extends TimeoutError {
  override readonly name: string = "ActorTimeoutError";
}

/** Sends a message, and gives the first reply or else fails with `AskTimeoutError`. */
export function ask<Reply = unknown, M = unknown>(
  target: ActorRef<M>,
  message: NoInfer<M> | Signal,
  timeout: DurationLike,
): Future<Reply> {
  return new Promised(current.ask<Reply, M>(target, message, timeout));
}

/** Stops an actor after the messages that wait, or else fails with `ActorTimeoutError`. */
export function gracefulStop(target: ActorRef, timeout: DurationLike): Future<boolean> {
  return new Promised(current.gracefulStop(target, timeout)).recover((error) => {
    throw error instanceof AskTimeoutError ? new ActorTimeoutError(error.message) : error;
  });
}
