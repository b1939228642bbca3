// Lays out what the rules have written, for a migration that names a `width`. Lines that no rule
// changed stay as they are.

import { ts } from "../../../base/compiler/typescript.js";
import { isCall } from "../syntax/nodes.js";
import { descendants } from "../syntax/occurrences.js";
import { indentAt, lineEnd, lineStart, styleOf } from "./style.js";

interface Splice {
  readonly node: ts.Node;
  readonly text: string;
}

export function tidy(edited: string, old: ts.SourceFile, width: number): string {
  const lines = new Set(old.text.split(/\r?\n/));
  // A file that has longer lines of code already keeps to no such width.
  const code = [...lines].filter((line) => !/^\s*(?:\/[/*]|\*)/.test(line));
  const limit = code.some((line) => line.length > width) ? Infinity : width;
  const parse = (text: string): ts.SourceFile =>
    ts.createSourceFile(old.fileName, text, ts.ScriptTarget.ESNext, true);
  let text = spliced(edited, importLists(parse(edited), old, limit));
  const isLong = (line: string): boolean => line.length > limit && !lines.has(line);
  while (text.split(/\r?\n/).some(isLong)) {
    const breaks = brokenLists(parse(text), old, isLong);
    if (breaks.length === 0) break;
    text = spliced(text, breaks);
  }
  return text;
}

function spliced(text: string, splices: readonly Splice[]): string {
  return splices
    .toSorted((a, b) => b.node.pos - a.node.pos)
    .reduce(
      (all, { node, text: own }) => all.slice(0, node.getStart()) + own + all.slice(node.end),
      text,
    );
}

/** A changed list of imports is sorted if the file's lists were, and takes one line if it fits. */
function importLists(file: ts.SourceFile, old: ts.SourceFile, limit: number): Splice[] {
  const before = namedImportsOf(old);
  const isSorted = before.every(({ elements }) =>
    sorted(elements).every((each, at) => each === elements[at]),
  );
  return namedImportsOf(file).flatMap((node) => {
    const text = node.getText();
    if (/\/[/*]/.test(text) || before.some((each) => each.getText() === text)) return [];
    const items = (isSorted ? sorted(node.elements) : node.elements).map((each) => each.getText());
    const space = /^\{\S/.test(text) ? "" : " ";
    const flat = `{${space}${items.join(", ")}${space}}`;
    const rest = node.parent.parent.getWidth() - text.length;
    return { node, text: rest + flat.length <= limit ? flat : `{${column(items, node, old)}}` };
  });
}

function namedImportsOf(file: ts.SourceFile): ts.NamedImports[] {
  return file.statements.filter(ts.isImportDeclaration).flatMap(({ importClause }) => {
    const bindings = importClause?.namedBindings;
    return bindings && ts.isNamedImports(bindings) ? bindings : [];
  });
}

function sorted(elements: readonly ts.ImportSpecifier[]): ts.ImportSpecifier[] {
  const key = ({ propertyName, name }: ts.ImportSpecifier): string => (propertyName ?? name).text;
  return elements.toSorted((a, b) => key(a).localeCompare(key(b), "en"));
}

/** On each long line, the outermost call gets a line for each argument. */
function brokenLists(
  file: ts.SourceFile,
  old: ts.SourceFile,
  isLong: (line: string) => boolean,
): Splice[] {
  const { text } = file;
  const byLine = new Map<number, Splice>();
  const calls = descendants(file).filter(isCall);
  for (const node of calls.toSorted((a, b) => b.getWidth() - a.getWidth())) {
    const list = node.arguments;
    if (!list?.length) continue;
    const [start, end] = [lineStart(text, node.getStart()), lineEnd(text, node.getStart())];
    if (node.end > end || byLine.has(start) || !isLong(text.slice(start, end))) continue;
    const isInText = ts.findAncestor(node, ts.isTemplateSpan) !== undefined;
    if (isInText || text.slice(list.pos, node.end).includes("/*")) continue;
    const [only] = list;
    const hugs =
      only && list.length === 1 && ts.isObjectLiteralExpression(only) && only.properties.length > 0;
    const items = [...(hugs ? only.properties : list)].map((each) => each.getText());
    const inside = hugs ? `{${column(items, node, old)}}` : column(items, node, old);
    byLine.set(start, { node, text: `${text.slice(node.getStart(), list.pos)}${inside})` });
  }
  return [...byLine.values()];
}

function column(items: readonly string[], node: ts.Node, old: ts.SourceFile): string {
  const { newline, indent } = styleOf(old);
  const margin = newline + indentAt(node.getSourceFile().text, node.getStart());
  return items.map((item) => `${margin}${indent}${item},`).join("") + margin;
}
