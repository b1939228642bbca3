import type { Future as Eventual } from "../../legacy/future.js";
import { Promised, sequence } from "../../legacy/promised.js";
import type { Dispatcher } from "../../model/system.js";

/** A result that comes later. */
export type Future<T> = Eventual<T>;

export const Future = {
  /** Runs a function soon. */
  run<T>(task: () => T | PromiseLike<T>, dispatcher: Dispatcher): Future<T> {
    return new Promised(dispatcher.run(task));
  },

  successful<T>(value: T, _dispatcher: Dispatcher): Future<T> {
    return new Promised(Promise.resolve(value));
  },

  failed<T = never>(error: unknown, _dispatcher: Dispatcher): Future<T> {
    return new Promised<T>(Promise.reject(error));
  },

  /** All the values in order, or the first failure. */
  sequence<T>(futures: Iterable<Future<T>>): Future<T[]> {
    return sequence(futures);
  },
} as const;

/**
 * A dispatcher that its user shuts down.
 *
 * @sealed
 */
export interface ExecutionContext extends Dispatcher {
  /** Refuses new tasks for its threads, finishes those that they have, and ends them. */
  shutdown(): void;
}

export const ExecutionContext = {
  from(dispatcher: Dispatcher): ExecutionContext {
    const { id, pool } = dispatcher;
    return { id, pool, run: dispatcher.run.bind(dispatcher), shutdown: () => void pool.shutdown() };
  },
} as const;
