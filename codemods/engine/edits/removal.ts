// Removes statements and list items so that what is around them keeps its layout and its comments.

import { ts } from "../../../base/compiler/typescript.js";
import { type Edit, type Range, rangeOf } from "./edit.js";
import { followsOpenStatement, siblingsOf } from "./parentheses.js";
import { lineEnd, lineStart, startsLine } from "./style.js";

export function removal(range: Range, rule: string, text: string = ""): Edit {
  return { start: range.start, end: range.end, rule, parts: [text], drops: [range] };
}

/** Neighbours that all go must not each take the space between them, nor leave their line empty. */
export function withoutSharedSpace(edits: readonly Edit[], text: string): Edit[] {
  const runs: Edit[][] = [];
  for (const edit of edits.filter(isRemoval).toSorted((a, b) => a.start - b.start)) {
    const taken = runs.at(-1)?.at(-1)?.end ?? 0;
    if (edit.end <= taken) continue;
    const sharesSpace = edit.start < taken && text.slice(edit.start, taken).trim() === "";
    if (sharesSpace || edit.start === taken) runs.at(-1)?.push(edit);
    if (runs.at(-1)?.at(-1) !== edit) runs.push([edit]);
  }
  const shared = new Map(runs.filter((run) => run.length > 1).flatMap((run) => share(run, text)));
  return edits.map((edit) => shared.get(edit) ?? edit);
}

function isRemoval({ parts, drops }: Edit): boolean {
  return drops !== undefined && parts.every((part) => part === "");
}

/** Each removal of a run, with the one that takes its place. */
function share(run: readonly Edit[], text: string): [Edit, Edit][] {
  const span = { start: run[0]?.start ?? 0, end: run.at(-1)?.end ?? 0 };
  const fillsLine =
    startsLine(text, span.start) &&
    lineStart(text, span.end) !== span.end &&
    lineEnd(text, span.end) === span.end;
  const { start, end } = fillsLine ? withLine(text, span) : span;
  return run.map((edit, index) => {
    const range = {
      start: run[index - 1]?.end ?? start,
      end: edit === run.at(-1) ? end : edit.end,
    };
    return [edit, removal(range, edit.rule)];
  });
}

export function removeStatement(statement: ts.Node, rule: string): Edit {
  const { text } = statement.getSourceFile();
  const siblings = siblingsOf(statement);
  const range = ownRange(statement);
  if (!siblings) {
    return removal(
      ts.isStatement(statement) ? range : withLine(text, range),
      rule,
      ts.isStatement(statement) ? "{}" : "",
    );
  }
  const next = siblings[siblings.indexOf(statement) + 1];
  const joinsNeighbours =
    next !== undefined &&
    range.end === statement.end &&
    /[([`+\-/<]/.test(text[next.getStart()] ?? "") &&
    followsOpenStatement(statement);
  return joinsNeighbours ? removal(range, rule, ";") : removal(withLine(text, range), rule);
}

/** A semicolon that opens the next line belongs to the statement by grammar alone. */
export function ownRange(statement: ts.Node): Range {
  const { text } = statement.getSourceFile();
  const { start, end } = rangeOf(statement);
  const isForNext = end - start > 1 && text[end - 1] === ";" && startsLine(text, end - 1);
  const children = isForNext ? statement.getChildren() : [];
  return { start, end: children.at(-2)?.end ?? end };
}

/** The whole line if nothing else is on it; else the range with the spaces on one side. */
export function withLine(text: string, { start, end }: Range): Range {
  const after = end + (/^[ \t]*/.exec(text.slice(end, lineEnd(text, end)))?.[0].length ?? 0);
  if (after < lineEnd(text, end)) return { start, end: after };
  if (!startsLine(text, start)) return { start: text.slice(0, start).trimEnd().length, end };
  const lineBreak = /^(?:\r\n|\n|\r)?/.exec(text.slice(after, after + 2))?.[0] ?? "";
  const first = lineStart(text, start);
  // The last line of a file that has no final newline takes the one before it along.
  if (lineBreak === "") {
    return { start: text.slice(0, first).replace(/\r?\n$|\r$/, "").length, end: after };
  }
  return { start: first, end: after + lineBreak.length };
}

/** Removes items of a list, each with its comma. */
export function removeItems(
  items: readonly ts.Node[],
  doomed: ReadonlySet<ts.Node>,
  rule: string,
): Edit[] {
  const text = items[0]?.getSourceFile().text ?? "";
  const lastKept = items.findLastIndex((item) => !doomed.has(item));
  const commaOf = (item: ts.Node | undefined): number | undefined =>
    item && commaAfter(text, item.end);
  const ranges = items.flatMap((item, index): Range[] => {
    if (!doomed.has(item)) return [];
    const start = item.getStart();
    const comma = commaOf(item);
    const end = comma === undefined ? item.end : comma + 1;
    if (index < lastKept || (lastKept >= 0 && startsLine(text, start))) {
      return [withLine(text, { start, end })];
    }
    return [{ start: Math.max(item.pos, text.slice(0, start).replace(/[ \t]+$/, "").length), end }];
  });
  // A list that had no trailing comma does not gain one.
  const dangling =
    lastKept < items.length - 1 && commaOf(items.at(-1)) === undefined
      ? commaOf(items[lastKept])
      : undefined;
  if (dangling !== undefined) ranges.push({ start: dangling, end: dangling + 1 });
  return merged(ranges).map((range) => removal(range, rule));
}

export function commaAfter(text: string, position: number): number | undefined {
  const comma = /(?:\s|\/\/.*|\/\*[^]*?\*\/)*/y;
  comma.lastIndex = position;
  comma.test(text);
  return text[comma.lastIndex] === "," ? comma.lastIndex : undefined;
}

function merged(ranges: readonly Range[]): Range[] {
  const result: Range[] = [];
  for (const range of ranges.toSorted((a, b) => a.start - b.start)) {
    const last = result.at(-1);
    if (!last || last.end < range.start) result.push(range);
    else result[result.length - 1] = { start: last.start, end: Math.max(last.end, range.end) };
  }
  return result;
}
