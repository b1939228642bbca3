import { type Edit, type Range, covers, firstFrom, isSlice } from "./edit.js";

export interface Nested extends Range {
  readonly edit: Edit;
  readonly children: Nested[];
}

/** Of two edits that claim the same text, the one that gives way. It throws if neither does. */
export type ConflictResolver = (first: Edit, second: Edit) => Edit;

/** Arranges edits so that each lies in the text that its parent keeps. */
export function nest(edits: readonly Edit[], resolveConflict: ConflictResolver): Nested[] {
  const rank = (edit: Edit): number => Number(edit.manner !== "wraps");
  const size = ({ start, end }: Range): number => (start === end ? Infinity : end - start);
  let live = edits.toSorted((a, b) => a.start - b.start || size(b) - size(a) || rank(a) - rank(b));
  for (;;) {
    const losers = new Set<Edit>();
    const roots = arrange(live, (first, second) => losers.add(resolveConflict(first, second)));
    if (losers.size === 0) return roots;
    live = live.filter((edit) => !losers.has(edit));
  }
}

function arrange(edits: readonly Edit[], onClash: (first: Edit, second: Edit) => void): Nested[] {
  const roots: Nested[] = [];
  const open: Nested[] = [];
  for (const edit of edits) {
    while ((open.at(-1)?.end ?? Infinity) <= edit.start) open.pop();
    const parent = open.at(-1);
    if (parent && !admits(parent.edit, edit)) {
      onClash(parent.edit, edit);
      continue;
    }
    const nested = { start: edit.start, end: edit.end, edit, children: [] };
    (parent?.children ?? roots).push(nested);
    open.push(nested);
  }
  return roots;
}

function admits(parent: Edit, child: Edit): boolean {
  const free = [...parent.parts.filter(isSlice), ...(parent.drops ?? [])];
  return covers(parent, child) && free.some((range) => covers(range, child));
}

/** The outermost edits in a slice, which belongs to `owner` or was taken from elsewhere. */
export function editsIn(
  slice: Range,
  owner: Nested | undefined,
  roots: readonly Nested[],
): Nested[] {
  let level = owner && covers(owner, slice) ? owner.children : roots;
  for (;;) {
    const around = level[firstFrom(level, slice.start + 1) - 1];
    if (!around || !covers(around, slice) || covers(slice, around)) break;
    level = around.children;
  }
  const found: Nested[] = [];
  for (let index = firstFrom(level, slice.start); index < level.length; index += 1) {
    const each = level[index];
    if (!each || each.start > slice.end) break;
    if (covers(slice, each) && each !== owner) found.push(each);
  }
  const [only] = found;
  const isMove =
    owner && !covers(owner, slice) && only?.edit.drops?.some((range) => covers(range, slice));
  return isMove && only ? only.children : found;
}

/** What is left once the edits have applied: those that take effect, and the old text they keep. */
export class Survivors {
  readonly edits: Set<Edit> = new Set();
  #kept: Range[] = [];

  constructor(roots: readonly Nested[], length: number) {
    const visit = (slice: Range, owner: Nested | undefined): void => {
      let start = slice.start;
      for (const each of editsIn(slice, owner, roots)) {
        this.#kept.push({ start, end: each.edit.manner === "respells" ? each.end : each.start });
        start = each.end;
        if (this.edits.has(each.edit)) continue;
        this.edits.add(each.edit);
        for (const part of each.edit.parts.filter(isSlice)) visit(part, each);
      }
      this.#kept.push({ start, end: slice.end });
    };
    visit({ start: 0, end: length }, undefined);
    this.#kept = this.#kept
      .filter(({ start, end }) => start < end)
      .toSorted((a, b) => a.start - b.start || a.end - b.end);
  }

  keeps(position: number): boolean {
    return position < (this.#kept[firstFrom(this.#kept, position + 1) - 1]?.end ?? 0);
  }
}
