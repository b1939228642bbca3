import { kindOf } from "../kernel/values.js";
import { refuseForeign, stamp } from "../model/release.js";
import { MatchError } from "./errors.js";
import type { Future } from "./future.js";

/** The implementation of `Future`. */
export class Promised<T> implements Future<T> {
  constructor(readonly promise: Promise<T>) {
    // Node would otherwise end the process over a future that nobody waits for.
    promise.catch(() => undefined);
  }

  map<U>(change: (value: T) => U | PromiseLike<U>): Future<U> {
    return new Promised(this.promise.then(change));
  }

  flatMap<U>(next: (value: T) => Future<U>): Future<U> {
    return this.map((value) => promiseOf(next(value)));
  }

  filter(test: (value: T) => boolean): Future<T> {
    return this.map((value) => {
      if (test(value)) return value;
      throw new MatchError("The value of the future did not pass the filter.");
    });
  }

  recover<U>(handler: (error: unknown) => U | PromiseLike<U>): Future<T | U> {
    return new Promised(this.promise.catch(handler));
  }

  andThen(effect: () => void): Future<T> {
    return new Promised(this.promise.finally(effect));
  }
}

stamp(Promised);

export function promiseOf<T>(future: Future<T>): Promise<T> {
  if (future instanceof Promised) return future.promise;
  refuseForeign(future, "This future");
  throw new TypeError(`Expected a Future, but got ${kindOf(future)}.`);
}

export function sequence<T>(futures: Iterable<Future<T>>): Future<T[]> {
  return new Promised(Promise.all(Array.from(futures, promiseOf)));
}
