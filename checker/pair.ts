/** The same thing in the baseline and in the version under check. */
export interface Pair<T> {
  readonly old: T;
  readonly new: T;
}

export type Age = keyof Pair<unknown>;

export function mapPair<T, U>(pair: Pair<T>, change: (value: T, age: Age) => U): Pair<U> {
  return { old: change(pair.old, "old"), new: change(pair.new, "new") };
}

/** The pair, if both of its halves exist. */
export function whole<T>(pair: Pair<T | undefined>): Pair<T> | undefined {
  if (pair.old === undefined || pair.new === undefined) return undefined;
  return { old: pair.old, new: pair.new };
}

/** Pairs two lists by position; nothing if their lengths differ. */
export function zip<T>(lists: Pair<readonly T[]>): Pair<T>[] | undefined {
  if (lists.old.length !== lists.new.length) return undefined;
  return lists.old
    .map((old, index) => whole({ old, new: lists.new[index] }))
    .filter((pair) => pair !== undefined);
}

export class PairMap<K, V> {
  readonly #rows = new Map<K, Map<K, V>>();

  get(key: Pair<K>): V | undefined {
    return this.#rows.get(key.old)?.get(key.new);
  }

  set(key: Pair<K>, value: V): void {
    const row = this.#rows.get(key.old) ?? new Map<K, V>();
    this.#rows.set(key.old, row.set(key.new, value));
  }

  delete(key: Pair<K>): void {
    this.#rows.get(key.old)?.delete(key.new);
  }
}
