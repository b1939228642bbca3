import { mustAwait } from "../../kernel/termination.js";
import type { Receive } from "../../model/actor.js";
import { Unhandled } from "../../model/messages.js";
import type { ClassOf } from "../../model/system.js";

/**
 * A `Receive` made of cases, tried in order. It returns `Unhandled` if none fits.
 *
 * @sealed
 */
export interface Behavior<M = unknown> {
  (message: M): unknown;
  /** Adds a case for the instances of a class. */
  on<T>(type: ClassOf<T>, handle: Receive<T>): Behavior<M>;
  /** Adds a case for one value. */
  is(value: M, handle: () => unknown): Behavior<M>;
  /** Adds a case for the messages that pass a test. */
  when<T extends M>(test: (message: M) => message is T, handle: Receive<T>): Behavior<M>;
  when(test: (message: M) => boolean, handle: Receive<M>): Behavior<M>;
  /** Gives `other` whatever this leaves unhandled. */
  orElse(other: Receive<M>): Behavior<M>;
}

/** Starts a behaviour, from a function or with no case at all. */
export function behavior<M = unknown>(first: Receive<M> = () => Unhandled): Behavior<M> {
  const orElse = (other: Receive<M>): Behavior<M> =>
    behavior((message: M) => {
      const next = (result: unknown): unknown => (result === Unhandled ? other(message) : result);
      const result = first(message);
      return mustAwait(result) ? result.then(next) : next(result);
    });
  const when = (test: (message: M) => boolean, handle: Receive<M>): Behavior<M> =>
    orElse((message) => (test(message) ? handle(message) : Unhandled));
  return Object.assign((message: M) => first(message), {
    on: <T>(type: ClassOf<T>, handle: Receive<T>) =>
      orElse((message) => (message instanceof type ? handle(message) : Unhandled)),
    is: (value: M, handle: () => unknown) =>
      when(
        (message) => message === value,
        () => handle(),
      ),
    when,
    orElse,
  });
}
