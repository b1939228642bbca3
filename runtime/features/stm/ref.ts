import { onUndo, requireOpen, type Transaction } from "./transaction.js";

/**
 * A {@link Ref} whose every call joins the transaction in progress, or else is one of its own.
 *
 * @sealed
 */
export interface RefView<T> {
  get(): T;
  set(value: T): void;
  swap(value: T): T;
  transform(change: (value: T) => T): void;
  transformAndGet(change: (value: T) => T): T;
}

class StoredValue<T> implements RefView<T> {
  constructor(private value: T) {}

  get(): T {
    return this.value;
  }

  set(value: T): void {
    this.swap(value);
  }

  swap(value: T): T {
    const old = this.value;
    onUndo(() => (this.value = old));
    this.value = value;
    return old;
  }

  transform(change: (value: T) => T): void {
    this.set(change(this.value));
  }

  transformAndGet(change: (value: T) => T): T {
    this.transform(change);
    return this.value;
  }
}

/**
 * A value that changes in transactions. A change made inside the value itself is not undone.
 *
 * @sealed
 */
export class Ref<T> {
  readonly single: RefView<T>;

  constructor(initial: T) {
    this.single = new StoredValue(initial);
  }

  get(txn: Transaction): T {
    return this.within(txn).get();
  }

  set(value: T, txn: Transaction): void {
    this.within(txn).set(value);
  }

  /** Sets the value and returns the old one. */
  swap(value: T, txn: Transaction): T {
    return this.within(txn).swap(value);
  }

  transform(change: (value: T) => T, txn: Transaction): void {
    this.within(txn).transform(change);
  }

  /** Changes the value and returns the new one. */
  transformAndGet(change: (value: T) => T, txn: Transaction): T {
    return this.within(txn).transformAndGet(change);
  }

  private within(txn: Transaction): RefView<T> {
    requireOpen(txn);
    return this.single;
  }
}
