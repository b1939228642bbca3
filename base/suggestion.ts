import { closest, distance } from "fastest-levenshtein";

/** A sentence, with a leading space, that offers the nearest known word; empty if none is near. */
export function didYouMean(word: string, known: readonly string[]): string {
  if (known.length === 0) return "";
  const nearest = closest(word, known);
  const near = distance(word, nearest) <= Math.max(2, nearest.length / 2);
  return near ? ` Did you mean "${nearest}"?` : "";
}
