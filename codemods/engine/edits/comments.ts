import { ts } from "../../../base/compiler/typescript.js";
import { lineStart, startsLine } from "./style.js";

export const MARKER = "TODO(evenkeel ";

/** On one line, so that no note can end the comment and go on as code. */
export function todo(rule: string, message: string): string {
  return `${MARKER}${rule}): ${oneLine(message)}`;
}

export function oneLine(text: string): string {
  return text.replaceAll(/[\s\p{Cc}]+/gu, " ").trim();
}

export const COMMENT: RegExp = /\/\/.*|\/\*[^]*?\*\//g;

/** The comments in a stretch of text that holds no token. */
export function commentsIn(gap: string): string[] {
  return gap.match(COMMENT) ?? [];
}

const NEXT_LINE_PRAGMA =
  /@ts-(?:ignore|expect-error)|-next-line|\b(?:prettier|biome|oxfmt|deno-lint|deno-fmt)-ignore\b|\b(?:istanbul|c8|v8) ignore\b/;

/**
 * Where a line comment about a node goes: before the statement or member around it, and before the
 * pragmas that must stay right above that. There it can be neither template text nor JSX text.
 */
export function commentPlace(node: ts.Node): number {
  const { text } = node.getSourceFile();
  const doc = ts.findAncestor(node, ts.isJSDoc);
  const isHolder = (each: ts.Node): boolean =>
    (ts.isStatement(each) ||
      ts.isClassElement(each) ||
      (ts.isInterfaceDeclaration(each.parent ?? each) && ts.isTypeElement(each))) &&
    !ts.isBlock(each);
  const fitting = ts.findAncestor(
    doc ?? node,
    (each) => isHolder(each) && startsLine(text, startOf(each, doc)),
  );
  const topmost = ts.findAncestor(
    doc ?? node,
    (each) => !each.parent || ts.isSourceFile(each.parent),
  );
  const holder = fitting ?? firstOnLine(topmost ?? node, doc);
  let place = ts.isSourceFile(holder) ? (doc ?? holder).getStart() : startOf(holder, doc);
  for (const { pos, end } of (ts.getLeadingCommentRanges(text, holder.pos) ?? []).toReversed()) {
    if (pos >= place) continue;
    const isPragma = NEXT_LINE_PRAGMA.test(text.slice(pos, end)) && startsLine(text, pos);
    if (!isPragma && startsLine(text, place)) break;
    place = pos;
  }
  return place;
}

/** A comment between two statements of one line would break that line. */
function firstOnLine(statement: ts.Node, doc: ts.Node | undefined): ts.Node {
  const file = statement.getSourceFile();
  const line = lineStart(file.text, startOf(statement, doc));
  const previous = file.statements.find(({ end }) => end > line && end <= statement.pos);
  return previous ? firstOnLine(previous, doc) : statement;
}

function startOf(holder: ts.Node, doc: ts.Node | undefined): number {
  const { text } = holder.getSourceFile();
  const start = doc?.parent === holder ? doc.getStart() : holder.getStart();
  // In code without semicolons, one may open the line.
  return text[start - 1] === ";" && startsLine(text, start - 1) ? start - 1 : start;
}

/** The comment lines that stand right above a position. */
export function commentsAbove(text: string, position: number): string[] {
  const lines: string[] = [];
  for (let end = lineStart(text, position); end > 0;) {
    const start = lineStart(text, end - (text.startsWith("\r\n", end - 2) ? 2 : 1));
    const line = text.slice(start, end).trim();
    if (!line.startsWith("//")) break;
    lines.push(line);
    end = start;
  }
  return lines;
}
