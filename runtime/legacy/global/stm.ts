import { TArray, TMap } from "../../features/stm/collections.js";
import { Ref as Current, type RefView } from "../../features/stm/ref.js";
import { atomic as transact, whenCommitted } from "../../features/stm/transaction.js";

/** Runs `body` as one step, which a throw undoes. Inside another transaction it becomes a part. */
export function atomic<T>(body: () => T): T {
  return transact(() => body());
}

/** Runs `task` when the transaction in progress commits, or now if there is none. */
export function deferred(task: () => void): void {
  whenCommitted(task, () => undefined);
}

/** Runs `task` if the transaction in progress is rolled back. */
export function compensating(task: () => void): void {
  whenCommitted(() => undefined, task);
}

/**
 * A value whose every call joins the transaction in progress, or else is one of its own.
 *
 * @sealed
 */
export class Ref<T> {
  private readonly view: RefView<T>;

  constructor(initial: T) {
    this.view = new Current(initial).single;
  }

  get(): T {
    return this.view.get();
  }

  /** Returns the old value. */
  set(value: T): T {
    return this.view.swap(value);
  }

  /** Returns the new value. */
  alter(change: (value: T) => T): T {
    return this.view.transformAndGet(change);
  }
}

/**
 * A map whose changes join the transaction in progress.
 *
 * @sealed
 */
export class TransactionalMap<K, V> extends TMap<K, V> {}

/**
 * An array whose changes join the transaction in progress.
 *
 * @sealed
 */
export class TransactionalVector<T> extends TArray<T> {}
