import { settlesWithin } from "../kernel/clock.js";
import { request, requestStop } from "../kernel/refs/ask.js";
import { toRef } from "../kernel/refs/ref.js";
import { Selection } from "../kernel/refs/selection.js";
import { type DurationLike, toMillis } from "../model/duration.js";
import { TimeoutError } from "../model/errors.js";
import { PoisonPill } from "../model/messages.js";
import type { ActorRef, ActorSelection, Signal } from "../model/ref.js";
import { Failure } from "../model/status.js";

/**
 * Sends a message and resolves to the first reply. Rejects with the cause of a `Status.Failure`, or
 * with `AskTimeoutError`; a throw in the actor is no reply.
 *
 * TypeScript infers no type argument once one is given, so `ask<string>(...)` takes any message.
 * `const reply: string = await ask(...)` and `ask<string, Message>(...)` both check it.
 */
export function ask<Reply = unknown, M = unknown>(
  target: ActorRef<M> | ActorSelection<M>,
  message: NoInfer<M> | Signal,
  timeout: DurationLike,
): Promise<Reply>;
export function ask(
  target: ActorRef | ActorSelection,
  message: unknown,
  timeout: DurationLike,
): Promise<unknown> {
  if (target instanceof Selection) {
    return request(target.anchor.system, target, message, toMillis(timeout));
  }
  const ref = toRef(target);
  return request(ref.system, ref, message, toMillis(timeout));
}

/** Sends what a promise resolves to, or a `Status.Failure` if it rejects. */
export function pipeTo<M>(
  promise: PromiseLike<NoInfer<M>>,
  recipient: ActorRef<M> | ActorSelection<M>,
  sender?: ActorRef,
): void {
  const target = recipient instanceof Selection ? recipient.asRef() : toRef(recipient);
  Promise.resolve(promise)
    .then((value) => target.tell(value, sender))
    .catch((error: unknown) => target.tell(new Failure(error), sender))
    .catch((error: unknown) => target.system.log.error(error, "pipeTo could not reach {}", target));
}

/** Sends `stopMessage` and resolves once the actor stops, or rejects with `AskTimeoutError`. */
export async function gracefulStop<M>(
  target: ActorRef<M>,
  timeout: DurationLike,
  stopMessage: NoInfer<M> | Signal = PoisonPill,
): Promise<boolean> {
  await requestStop(toRef(target), stopMessage, toMillis(timeout));
  return true;
}

/** Settles as `promise` does, or rejects with `TimeoutError` if that takes too long. */
export async function withTimeout<T>(promise: PromiseLike<T>, timeout: DurationLike): Promise<T> {
  const limit = toMillis(timeout);
  // A thenable such as a query builder may do its work again each time that it is awaited.
  const result = Promise.resolve(promise);
  if (await settlesWithin(limit, result)) return result;
  throw new TimeoutError(`No result came within ${limit} ms.`);
}
