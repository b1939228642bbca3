// Lays a replacement out like the code that it replaces, so that line breaks and comments survive.

import { ts } from "../../../base/compiler/typescript.js";
import { COMMENT, commentsIn } from "../edits/comments.js";
import type { Part } from "../edits/edit.js";
import { isCall } from "../syntax/nodes.js";
import { keepColumn } from "./column.js";

/** A token, or a whole hole, with the white space and comments before it. */
export interface Atom {
  /** Atoms with the same key stand for one another. */
  readonly key: string;
  readonly gap: string;
  readonly parts: readonly Part[];
  /** It closes a list, and may be preceded by a trailing comma. */
  readonly closesList?: boolean;
  /** Its part in the list that the whole expression ends with: it starts an item, or ends the list. */
  readonly role?: "item" | "end" | undefined;
}

export interface Layout {
  readonly parts: readonly Part[];
  /** Comments that have no place in the replacement. */
  readonly orphans: readonly string[];
}

/** The atoms of `fresh`, with the gaps of `old` wherever the two agree. */
export function layOut(old: readonly Atom[], fresh: readonly Atom[]): Layout {
  const column = keepColumn(old, fresh);
  const { gaps, orphans } = carryGaps(column?.flattened ?? old, fresh);
  const gapBefore = (index: number): string => column?.gaps.get(index) ?? gaps[index] ?? "";
  return {
    parts: fresh.flatMap(({ parts }, index) => [index > 0 ? gapBefore(index) : "", ...parts]),
    orphans: [...(column?.orphans ?? []), ...orphans],
  };
}

/** An atom that both sides have, by its index in each. */
type Pair = readonly [from: number, to: number];

function carryGaps(
  old: readonly Atom[],
  fresh: readonly Atom[],
): { gaps: string[]; orphans: string[] } {
  const gaps = fresh.map(({ gap }) => gap);
  const orphans: string[] = [];
  const taken = new Set<number>();
  const pairs: Pair[] = [...commonAtoms(old, fresh), [old.length, fresh.length]];
  for (const [index, pair] of pairs.entries()) {
    const last = pairs[index - 1] ?? [-1, -1];
    const end = Math.min(pair[0], old.length - 1);
    for (let source = Math.max(last[0] + 1, 1); source <= end; source += 1) {
      const gap = old[source]?.gap ?? "";
      const target = placeOfGap(source, gap, last, pair, fresh);
      if (target === undefined || taken.has(target)) {
        orphans.push(...commentsIn(gap));
      } else {
        gaps[target] = fresh[target]?.closesList ? gap : withoutComma(gap);
        taken.add(target);
      }
    }
  }
  return { gaps, orphans };
}

/** The fresh atom that an old gap between two pairs goes before, if there is one. */
function placeOfGap(
  source: number,
  gap: string,
  [lastFrom, lastTo]: Pair,
  [from, to]: Pair,
  fresh: readonly Atom[],
): number | undefined {
  const isUnchanged = from === lastFrom + 1 && to === lastTo + 1;
  if (!isUnchanged && !/[\n/]/.test(gap)) return undefined;
  const fitsAtEnd = isUnchanged || (takesBreakBefore(fresh[to]) && fresh[to - 1]?.key !== "(");
  if (source === from && to > 0 && to < fresh.length && fitsAtEnd) return to;
  const fitsAtStart = lastTo + 1 < fresh.length && takesBreakAfter(fresh[lastTo]);
  return source === lastFrom + 1 && fitsAtStart ? lastTo + 1 : undefined;
}

function takesBreakBefore(atom: Atom | undefined): boolean {
  return [")", "]", "}", ".", ","].includes(atom?.key ?? "");
}

function takesBreakAfter(atom: Atom | undefined): boolean {
  return ["(", "[", "{", ","].includes(atom?.key ?? "");
}

function withoutComma(gap: string): string {
  return gap.replaceAll(new RegExp(`${COMMENT.source}|,`, "g"), (match) =>
    match === "," ? "" : match,
  );
}

/** The longest common subsequence, as pairs of indexes. A hole outweighs any punctuation. */
function commonAtoms(old: readonly Atom[], fresh: readonly Atom[]): Pair[] {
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
  const pairs: Pair[] = [];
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
  return leaf.end === parent.end && itemsOf(parent).length > 0;
}

/** The arguments, elements or properties that an expression ends with. */
function itemsOf(node: ts.Node): readonly ts.Node[] {
  if (ts.isObjectLiteralExpression(node)) return node.properties;
  if (ts.isArrayLiteralExpression(node)) return node.elements;
  return isCall(node) ? (node.arguments ?? []) : [];
}

export function roleIn(whole: ts.Node | undefined, leaf: ts.Node): Atom["role"] {
  const items = whole ? itemsOf(whole) : [];
  if (items.some(({ pos }) => pos === leaf.pos)) return "item";
  return items.length > 0 && leaf.end === whole?.end ? "end" : undefined;
}
