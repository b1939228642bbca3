import { withTimeout } from "../features/patterns.js";
import type { DurationLike } from "../model/duration.js";
import type { Future } from "./future.js";
import { promiseOf } from "./promised.js";

/** Waits for futures. Nothing can block on Node, so the result is a promise. */
export const Await = {
  /** Settles as the future does, or rejects with `TimeoutError` if that takes too long. */
  result<T>(future: Future<T>, timeout: DurationLike): Promise<T> {
    return withTimeout(promiseOf(future), timeout);
  },
} as const;
