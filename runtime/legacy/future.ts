/**
 * A result that comes later. It is no promise: wait for it with `Await.result`. A failure that
 * nobody waits for is dropped.
 *
 * @sealed
 */
export interface Future<T> {
  map<U>(change: (value: T) => U | PromiseLike<U>): Future<U>;
  flatMap<U>(next: (value: T) => Future<U>): Future<U>;
  /** Fails with `MatchError` if the value does not pass. */
  filter(test: (value: T) => boolean): Future<T>;
  /** Turns a failure into a value. */
  recover<U>(handler: (error: unknown) => U | PromiseLike<U>): Future<T | U>;
  /** Runs `effect` after success or failure, and keeps the outcome unless `effect` throws. */
  andThen(effect: () => void): Future<T>;
}
