// Reads a declaration file without parsing it. Such a file has no expressions, and so no regular
// expressions, which is why its comments and strings can be told by their quotes alone.

import type { Exemptions } from "../../config/settings.js";
import { bearingOf, readDoc } from "../../entries/doc-comments.js";

/** A mention of another file. */
export interface FileMention {
  /** A `bare` import and a `declare module` bring in no names, and may lead nowhere. */
  readonly kind: "import" | "require" | "bare" | "path" | "types";
  readonly specifier: string;
}

const COMMENT = String.raw`//.*|/\*[^]*?\*/`;
const STRING = String.raw`"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'`;
const TEMPLATE = templateAround(templateAround(templateAround("(?!)")));
const UNCLOSED = String.raw`(/\*|\`)[^]*`;
const QUOTED = new RegExp(`${COMMENT}|${STRING}|${TEMPLATE}|${UNCLOSED}`, "g");

/** In code whose strings are numbered. */
const IMPORT = /\b(?:(from|import\s*\()|(require\s*\()|import|module)\s*§(\d+)/g;
const REFERENCE = /^\/\/\/\s*<reference\s+(path|types)\s*=\s*["']([^"']*)["']/;
const OTHER_REFERENCE = /^\/\/\/\s*<reference\b.*\b(?:path|types)\s*=/i;

/** A template that is nested deeper, or holds a comment, is not matched, and leaves its file unread. */
function templateAround(inner: string): string {
  const code = String.raw`(?:[^\`{}/"']|${STRING}|${inner})*`;
  return String.raw`\`(?:[^\`\\$]|\\[^]|\$(?!\{)|\$\{${code}\})*\``;
}

/** The files that a declaration file mentions. Nothing if it is not plainly well-formed. */
export function linksIn(text: string): FileMention[] | undefined {
  const links: FileMention[] = [];
  const strings: string[] = [];
  let isPlain = !text.includes("resolution-mode");
  const code = text.replaceAll(QUOTED, (quoted, unclosed: string | undefined) => {
    isPlain &&= unclosed === undefined;
    if (quoted.startsWith("`")) isPlain &&= !quoted.includes("import");
    if (!quoted.startsWith("/")) return `§${strings.push(quoted.slice(1, -1)) - 1}`;
    const [, kind, specifier = ""] = REFERENCE.exec(quoted) ?? [];
    if (kind === "path" || kind === "types") links.push({ kind, specifier });
    else isPlain &&= !OTHER_REFERENCE.test(quoted);
    return " ";
  });
  if (!isPlain || !isBalanced(code)) return undefined;
  for (const [, imported, required, index] of code.matchAll(IMPORT)) {
    const other = required ? "require" : "bare";
    links.push({ kind: imported ? "import" : other, specifier: strings[Number(index)] ?? "" });
  }
  return links;
}

/** Catches a file that was cut short, or that holds the markers of a merge conflict. */
function isBalanced(code: string): boolean {
  if (/["'`/]|^[<=>]{7}/m.test(code)) return false;
  const expected: string[] = [];
  for (const bracket of code.replaceAll(/[^()[\]{}]+/g, "")) {
    const closing = ")]}"["([{".indexOf(bracket)];
    if (closing) expected.push(closing);
    else if (expected.pop() !== bracket) return false;
  }
  return expected.length === 0;
}

/** Whether two texts differ in nothing but the prose of their doc comments. */
export function sayTheSame(first: string, second: string, exempt: Exemptions): boolean {
  return first === second || withoutProse(first, exempt) === withoutProse(second, exempt);
}

function withoutProse(text: string, exempt: Exemptions): string {
  let code = "";
  let position = 0;
  let commentEnd: number | undefined;
  for (const { 0: quoted, 1: unclosed, index } of text.matchAll(QUOTED)) {
    const followsComment = commentEnd !== undefined && text.slice(commentEnd, index).trim() === "";
    commentEnd = quoted.startsWith("/") ? index + quoted.length : undefined;
    if (!quoted.startsWith("/**") || unclosed) continue;
    const before = text.slice(position, index);
    const bearing = bearingOf(readDoc(quoted), exempt);
    // Only the last of several comments counts, so one that follows another cannot be dropped.
    const standsAlone = index === 0 || (!followsComment && /\n[ \t]*$/.test(before.slice(-200)));
    const end = index + quoted.length;
    const gap = bearing === "" && standsAlone ? /^\s*/.exec(text.slice(end, end + 200)) : null;
    code += gap ? before : `${before}/**${bearing}${quoted.includes("\n") ? "\n" : ""}*/`;
    position = end + (gap?.[0].length ?? 0);
  }
  return code + text.slice(position);
}
