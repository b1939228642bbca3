import type { Future as Eventual } from "../../legacy/future.js";
import { sequence } from "../../legacy/promised.js";

/** A result that comes later. */
export type Future<T> = Eventual<T>;

export const Future = {
  /** All the values in order, or the first failure. */
  sequence<T>(futures: Iterable<Future<T>>): Future<T[]> {
    return sequence(futures);
  },
} as const;
