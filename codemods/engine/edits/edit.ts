import type { ts } from "../../../base/compiler/typescript.js";

export interface Range {
  readonly start: number;
  readonly end: number;
}

/** A stretch of the old text that an edit keeps. Edits inside it apply too. */
export interface Slice extends Range {
  /** The expression or type that it is, and the node whose place it takes, for parentheses. */
  readonly fit?: { readonly node: ts.Node; readonly place: ts.Node } | undefined;
  /** The indentation of its first line before and after, if its other lines are to follow. */
  readonly indent?: readonly [string, string] | undefined;
}

/** An export of the new version that an edit mentions. */
export interface NeededImport {
  readonly module: string;
  readonly name: string;
  readonly isType: boolean;
  readonly site: ts.Node;
  /** How the file spells it. Set once its imports are planned. */
  spelling?: string;
}

/** A function gives text that is known only once the imports are planned. */
export type Part = string | Slice | NeededImport | (() => string);

export interface Edit extends Range {
  readonly rule: string;
  readonly parts: readonly Part[];
  /** The expression or type that it replaces, and the outermost node of what replaces it. */
  readonly fit?: { readonly place: ts.Node; readonly node: ts.Node | Slice } | undefined;
  /** Text that goes without being claimed, so that edits inside it lapse. */
  readonly drops?: readonly Range[] | undefined;
  /**
   * - `wraps`: it goes around any other edit of the same range.
   * - `respells`: the name stays the use that it was.
   * - `yields`: it lapses if another edit claims its text.
   */
  readonly manner?: "wraps" | "respells" | "yields" | undefined;
}

export function isSlice(part: Part | ts.Node): part is Slice {
  return typeof part === "object" && "start" in part;
}

export function isNeed(part: Part): part is NeededImport {
  return typeof part === "object" && "module" in part;
}

export function rangeOf(node: ts.Node): Range {
  return { start: node.getStart(), end: node.end };
}

export function covers(outer: Range, inner: Range): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

export function insertion(at: number, rule: string, ...parts: Part[]): Edit {
  return { start: at, end: at, rule, parts };
}

/** The index of the first range that starts at or after `position`. */
export function firstFrom(ranges: readonly Range[], position: number): number {
  let [low, high] = [0, ranges.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((ranges[middle]?.start ?? 0) < position) low = middle + 1;
    else high = middle;
  }
  return low;
}
