import { createHash } from "node:crypto";

/** Choices that depend on the seed alone. */
export function seededRandom(seed) {
  let draws = 0;
  const next = () => createHash("sha1").update(`${seed} ${draws++}`).digest().readUInt32BE();
  return {
    pick: (items) => items[next() % items.length],
    shuffled: (items) =>
      items
        .map((item) => ({ item, rank: next() }))
        .toSorted((a, b) => a.rank - b.rank)
        .map(({ item }) => item),
  };
}
