// Lays a replacement out like the code that it replaces, so that line breaks and comments survive.

import { ts } from "../../../checker/surface/compiler.js";
import type { Part } from "../edits/edit.js";

/** A token, or a whole hole, with the white space and comments before it. */
export interface Atom {
  /** Atoms with the same key stand for one another. */
  readonly key: string;
  readonly gap: string;
  readonly parts: readonly Part[];
  /** It closes a list, and may be preceded by a trailing comma. */
  readonly closesList?: boolean;
}

export interface Layout {
  readonly parts: readonly Part[];
  /** Comments that have no place in the replacement. */
  readonly orphans: readonly string[];
}

/** The atoms of `fresh`, with the gaps of `old` wherever the two agree. */
export function layOut(old: readonly Atom[], fresh: readonly Atom[]): Layout {
  const gaps = fresh.map(({ gap }) => gap);
  const orphans: string[] = [];
  const pairs = [[-1, -1], ...commonAtoms(old, fresh), [old.length, fresh.length]];
  for (const [index, [from = 0, to = 0]] of pairs.slice(1).entries()) {
    const [lastFrom = 0, lastTo = 0] = pairs[index] ?? [];
    const isUnchanged = from === lastFrom + 1 && to === lastTo + 1;
    const taken = new Set<number>();
    for (
      let source = Math.max(lastFrom + 1, 1);
      source <= Math.min(from, old.length - 1);
      source += 1
    ) {
      const gap = old[source]?.gap ?? "";
      const atEnd =
        source === from &&
        to > 0 &&
        to < fresh.length &&
        (isUnchanged || takesBreakBefore(fresh[to]));
      const atStart =
        source === lastFrom + 1 &&
        lastTo >= 0 &&
        lastTo + 1 < fresh.length &&
        takesBreakAfter(fresh[lastTo]);
      const target = atEnd ? to : lastTo + 1;
      if ((atEnd || atStart) && !taken.has(target) && (isUnchanged || /[\n/]/.test(gap))) {
        gaps[target] = fresh[target]?.closesList ? gap : withoutComma(gap);
        taken.add(target);
      } else {
        orphans.push(...commentsIn(gap));
      }
    }
  }
  return {
    parts: fresh.flatMap(({ parts }, index) => [index > 0 ? (gaps[index] ?? "") : "", ...parts]),
    orphans,
  };
}

function takesBreakBefore(atom: Atom | undefined): boolean {
  return [")", "]", "}", ".", ","].includes(atom?.key ?? "");
}

function takesBreakAfter(atom: Atom | undefined): boolean {
  return ["(", "[", "{", ","].includes(atom?.key ?? "");
}

const COMMENT = /\/\/.*|\/\*[^]*?\*\//g;

export function commentsIn(gap: string): string[] {
  return gap.match(COMMENT) ?? [];
}

function withoutComma(gap: string): string {
  return gap.replaceAll(new RegExp(`${COMMENT.source}|,`, "g"), (match) =>
    match === "," ? "" : match,
  );
}

/** The longest common subsequence, as pairs of indexes. A hole outweighs any punctuation. */
function commonAtoms(old: readonly Atom[], fresh: readonly Atom[]): number[][] {
  const width = fresh.length + 1;
  const scores = new Uint32Array((old.length + 1) * width);
  const score = (from: number, to: number): number => scores[from * width + to] ?? 0;
  const gain = (from: number, to: number): number => {
    const key = old[from]?.key;
    if (key === undefined || key !== fresh[to]?.key) return 0;
    return (key.startsWith("$") ? 4 : 1) + score(from + 1, to + 1);
  };
  for (let from = old.length - 1; from >= 0; from -= 1) {
    for (let to = fresh.length - 1; to >= 0; to -= 1) {
      scores[from * width + to] = Math.max(
        gain(from, to),
        score(from + 1, to),
        score(from, to + 1),
      );
    }
  }
  const pairs: number[][] = [];
  for (let from = 0, to = 0; from < old.length && to < fresh.length;) {
    // Of several closing brackets, the last one is the counterpart of the old last one.
    const waits = from === old.length - 1 && score(from, to + 1) === score(from, to);
    if (!waits && gain(from, to) === score(from, to) && gain(from, to) > 0) {
      pairs.push([from++, to++]);
    } else if (!waits && score(from + 1, to) >= score(from, to + 1)) from += 1;
    else to += 1;
  }
  return pairs;
}

export function closesList(leaf: ts.Node): boolean {
  const { parent } = leaf;
  const items: unknown = ["arguments", "elements", "properties"]
    .map((field) => Reflect.get(parent, field))
    .find(Array.isArray);
  return (
    ts.isExpression(parent) && leaf.end === parent.end && Array.isArray(items) && items.length > 0
  );
}
