// Edits of a config file's text. Each takes a document and gives the new text.

import type { ConfigFormat } from "../../../base/files/extensions.js";
import { printPath } from "../../../hocon/syntax.js";
import type { Range } from "../edits/edit.js";
import { commaAfter, withLine } from "../edits/removal.js";
import {
  indentAt,
  indentUnitOf,
  lineEnd,
  lineStart,
  newlineOf,
  startsLine,
} from "../edits/style.js";
import { type Document, type Field, type Section, startsWith } from "./document.js";

export function splice(text: string, { start, end }: Range, replacement: string): string {
  return text.slice(0, start) + replacement + text.slice(end);
}

export function spellKey(names: readonly string[], format: ConfigFormat): string {
  if (format === "hocon") return printPath(names);
  const [name = ""] = names;
  return format === "yaml" && /^[a-z_$][\w$-]*$/i.test(name) ? name : JSON.stringify(name);
}

/** A field out of its place, with the comments that belong to it. */
export interface Cutting {
  /** From the end of its key on, with its lines no longer indented. */
  readonly rest: string;
  readonly above: readonly string[];
  readonly behind: string;
}

const COMMENT = /^\s*(?:#|\/\/)/;

export function cut({ text }: Document, field: Field): Cutting {
  const indent = indentAt(text, field.start);
  const tail = text.slice(field.end, lineEnd(text, field.end)).replace(/^\s*,/, "");
  const lines = text.slice(firstComment(text, field), lineStart(text, field.start)).split(/\r?\n/);
  return {
    rest: text
      .slice(field.key.end, field.end)
      .replaceAll(new RegExp(`\\r?\\n(?:${indent})?`, "g"), "\n"),
    above: lines.map((line) => line.trim()).filter(Boolean),
    behind: COMMENT.test(tail) ? tail : "",
  };
}

/** Where the comment lines right above a field start. Those that open the file are about the file. */
function firstComment(text: string, field: Field): number {
  const own = lineStart(text, field.start);
  let start = own;
  while (startsLine(text, field.start) && start > 0) {
    const previous = lineStart(text, start - (text.startsWith("\r\n", start - 2) ? 2 : 1));
    if (!COMMENT.test(text.slice(previous, start))) return start;
    start = previous;
  }
  return own;
}

/** Removes a field with its comma. Its comments stay, unless they move with it. */
export function removeField(
  { text, format }: Document,
  field: Field,
  withComments: boolean,
): string {
  const { fields, inside, path } = field.parent;
  const comma = commaAfter(text, field.end);
  const previous = fields.at(-1) === field && comma === undefined ? fields.at(-2) : undefined;
  const dangling = previous && commaAfter(text, previous.end);
  const isCommaNear = comma !== undefined && text.slice(field.end, comma).trim() === "";
  const end = isCommaNear ? comma + 1 : field.end;
  const trailing =
    withComments && COMMENT.test(text.slice(end, lineEnd(text, end))) ? lineEnd(text, end) : end;
  const line = withLine(text, { start: field.start, end: trailing });
  const start =
    withComments && startsLine(text, field.start)
      ? Math.min(line.start, firstComment(text, field))
      : line.start;
  // A YAML key with nothing below it would be null.
  if (format === "yaml" && fields.length === 1 && !inside && path.length > 0) {
    const before = text.slice(0, start).trimEnd();
    return before.endsWith(":")
      ? splice(text, { start: before.length, end: trailing }, " {}")
      : splice(text, field, "{}");
  }
  const rest =
    comma !== undefined && !isCommaNear ? splice(text, { start: comma, end: comma + 1 }, "") : text;
  const result = splice(rest, { start, end: line.end }, "");
  return dangling === undefined
    ? result
    : splice(result, { start: dangling, end: dangling + 1 }, "");
}

/** The section that a path goes into: the deepest one on its way. */
export function sectionFor(path: readonly string[], root: Section): Section {
  const next = root.fields.findLast(
    (field) => field.section && field.path.length < path.length && startsWith(path, field.path),
  );
  return next?.section ? sectionFor(path, next.section) : root;
}

export function insertField(
  { text, format }: Document,
  root: Section,
  path: readonly string[],
  cutting: Cutting,
): string {
  const section = sectionFor(path, root);
  const { inside, fields } = section;
  const names = path.slice(section.path.length);
  const newline = newlineOf(text);
  const unit = indentUnitOf(text);
  const last = fields.at(-1);
  if (inside && last && !startsLine(text, last.start)) {
    const above = [...cutting.above, cutting.behind].filter(Boolean);
    const lines = nested(
      names,
      { ...cutting, above, behind: "" },
      format === "yaml" ? "json" : format,
      "",
    );
    const isFlat = above.length === 0 && !cutting.rest.includes("\n");
    return splice(
      text,
      { start: last.end, end: last.end },
      `, ${lines.join(isFlat ? " " : newline + indentAt(text, last.start) + unit)}`,
    );
  }
  const outer = inside ? indentAt(text, inside.start) : "";
  const indent = last ? indentAt(text, last.start) : outer + (inside ? unit : "");
  const block = nested(names, cutting, format, unit)
    .map((line) => (line ? indent + line : ""))
    .join(newline);
  if (!last) {
    const range = inside ?? { start: 0, end: text.length };
    if (format === "yaml") {
      return splice(
        text,
        { start: text.slice(0, range.start - 1).trimEnd().length, end: range.end + 1 },
        newline + block,
      );
    }
    const before = text.slice(range.start, range.end).trimEnd();
    return splice(
      text,
      range,
      (before || inside ? before + newline : "") + block + newline + outer,
    );
  }
  const comma = commaAfter(text, last.end);
  const closes = inside !== undefined && inside.end < lineEnd(text, last.end);
  const end = closes
    ? Math.max((comma ?? 0) + 1, last.end)
    : lineEnd(text, Math.max(comma ?? 0, last.end));
  const result = splice(text, { start: end, end }, newline + block);
  const needsComma = format !== "hocon" && inside !== undefined && comma === undefined;
  return needsComma ? splice(result, { start: last.end, end: last.end }, ",") : result;
}

function nested(
  names: readonly string[],
  cutting: Cutting,
  format: ConfigFormat,
  unit: string,
): string[] {
  const key = spellKey(names, format);
  const { above, rest, behind } = cutting;
  if (names.length === 1 || format === "hocon") {
    return [...above, ...`${key}${rest}${behind}`.split("\n")];
  }
  const inner = nested(names.slice(1), cutting, format, unit).map((line) =>
    line ? unit + line : "",
  );
  return format === "yaml" ? [`${key}:`, ...inner] : [`${key}: {`, ...inner, "}"];
}
