// A list with one item to a line stays one, and each item takes its comments along.

import { commentsIn } from "../edits/comments.js";
import type { Atom } from "./layout.js";

export interface Column {
  /** The old atoms, as if the list stood on one line. */
  readonly flattened: readonly Atom[];
  /** The gaps before the fresh list's items and its end, by the atoms' indexes. */
  readonly gaps: ReadonlyMap<number, string>;
  /** The comments of the items that go. */
  readonly orphans: readonly string[];
}

interface Item {
  readonly holes: readonly string[];
  /** From the line break before it. */
  readonly above: string;
  /** From its comma to the end of its line. */
  readonly beside: string;
}

/** A trailing comma, the rest of the line, and all that follows. */
const BROKEN_GAP = /^(,?)((?:[ \t]|\/\*(?:(?!\*\/).)*\*\/)*(?:\/\/.*)?)([\r\n][^]*)$/;

/** Nothing unless the old list is a column and the fresh one a row. */
export function keepColumn(old: readonly Atom[], fresh: readonly Atom[]): Column | undefined {
  const [oldMarks, freshMarks] = [marksOf(old), marksOf(fresh)];
  const breaks = oldMarks.map((index) => BROKEN_GAP.exec(old[index]?.gap ?? ""));
  const [first, last] = [breaks[0], breaks.at(-1)];
  const isRow = freshMarks.length > 1 && fresh.every(({ gap }) => !gap.includes("\n"));
  if (!first || !last || breaks.includes(null) || !isRow) return undefined;

  const left = new Set(
    holesByItem(old, oldMarks).map((holes, index): Item => ({
      holes,
      above: breaks[index]?.[3] ?? "",
      beside: breaks[index + 1]?.[2] ?? "",
    })),
  );
  const lineBreak = /(?:\r\n|\n|\r)[ \t]*(?=.*$)/.exec(first[3] ?? "")?.[0] ?? "";
  const gaps = new Map<number, string>();
  let beside = first[2] ?? "";
  for (const [index, holes] of holesByItem(fresh, freshMarks).entries()) {
    const item = [...left].find((each) => each.holes.some((hole) => holes.includes(hole)));
    if (item) left.delete(item);
    gaps.set(freshMarks[index] ?? 0, beside + (item?.above ?? lineBreak));
    beside = item?.beside ?? "";
  }
  gaps.set(freshMarks.at(-1) ?? 0, `${last[1]}${beside}${last[3]}`);
  const flatGap = ({ role, gap }: Atom, index: number): string => {
    if (role === undefined) return gap;
    return role === "item" && index !== oldMarks[0] ? " " : "";
  };
  return {
    flattened: old.map((atom, index) => ({ ...atom, gap: flatGap(atom, index) })),
    gaps,
    orphans: [...left].flatMap((item) => commentsIn(item.above + item.beside)),
  };
}

function marksOf(atoms: readonly Atom[]): number[] {
  return atoms.flatMap(({ role }, index) => (role ? index : []));
}

function holesByItem(atoms: readonly Atom[], marks: readonly number[]): string[][] {
  return marks.slice(0, -1).map((start, index) =>
    atoms
      .slice(start, marks[index + 1])
      .map(({ key }) => key)
      .filter((key) => key.startsWith("$")),
  );
}
