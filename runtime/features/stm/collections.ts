import { onUndo } from "./transaction.js";

/**
 * A map whose changes join the transaction in progress. It keeps the order of insertion.
 *
 * @sealed
 */
export class TMap<K, V> implements Iterable<[K, V]> {
  private slots = new Map<K, { readonly value: V; readonly rank: number }>();
  private inserted = 0;
  /** An undone deletion leaves its key at the end until the map is next iterated. */
  private isDisordered = false;

  constructor(entries: Iterable<readonly [K, V]> = []) {
    for (const [key, value] of entries) this.set(key, value);
  }

  get size(): number {
    return this.slots.size;
  }

  has(key: K): boolean {
    return this.slots.has(key);
  }

  get(key: K): V | undefined {
    return this.slots.get(key)?.value;
  }

  set(key: K, value: V): this {
    const old = this.slots.get(key);
    onUndo(() => (old ? this.slots.set(key, old) : this.slots.delete(key)));
    this.slots.set(key, { value, rank: old?.rank ?? this.inserted++ });
    return this;
  }

  delete(key: K): boolean {
    const old = this.slots.get(key);
    if (!old) return false;
    onUndo(() => {
      this.slots.set(key, old);
      this.isDisordered = true;
    });
    return this.slots.delete(key);
  }

  clear(): void {
    for (const key of this.slots.keys()) this.delete(key);
  }

  *keys(): IterableIterator<K> {
    for (const [key] of this) yield key;
  }

  *values(): IterableIterator<V> {
    for (const [, value] of this) yield value;
  }

  *[Symbol.iterator](): IterableIterator<[K, V]> {
    if (this.isDisordered) {
      this.slots = new Map([...this.slots].toSorted(([, a], [, b]) => a.rank - b.rank));
    }
    this.isDisordered = false;
    for (const [key, { value }] of this.slots) yield [key, value];
  }
}

/**
 * A set whose changes join the transaction in progress.
 *
 * @sealed
 */
export class TSet<T> implements Iterable<T> {
  private readonly members = new TMap<T, true>();

  constructor(values: Iterable<T> = []) {
    for (const value of values) this.add(value);
  }

  get size(): number {
    return this.members.size;
  }

  has(value: T): boolean {
    return this.members.has(value);
  }

  add(value: T): this {
    this.members.set(value, true);
    return this;
  }

  delete(value: T): boolean {
    return this.members.delete(value);
  }

  clear(): void {
    this.members.clear();
  }

  [Symbol.iterator](): IterableIterator<T> {
    return this.members.keys();
  }
}

/**
 * An array whose changes join the transaction in progress.
 *
 * @sealed
 */
export class TArray<T> implements Iterable<T> {
  private readonly items: T[];

  constructor(values: Iterable<T> = []) {
    this.items = [...values];
  }

  get length(): number {
    return this.items.length;
  }

  get(index: number): T | undefined {
    return this.items[index];
  }

  /** Throws `RangeError` if there is no such element. */
  set(index: number, value: T): void {
    if (!Number.isInteger(index) || index < 0 || index >= this.length) {
      throw new RangeError(`Index ${index} is outside an array of length ${this.length}.`);
    }
    this.splice(index, 1, [value]);
  }

  push(...values: T[]): number {
    this.splice(this.length, 0, values);
    return this.length;
  }

  pop(): T | undefined {
    return this.splice(Math.max(this.length - 1, 0), 1, [])[0];
  }

  [Symbol.iterator](): IterableIterator<T> {
    return this.items.values();
  }

  private splice(start: number, count: number, values: readonly T[]): T[] {
    const removed = this.items.splice(start, count, ...values);
    onUndo(() => this.items.splice(start, values.length, ...removed));
    return removed;
  }
}
