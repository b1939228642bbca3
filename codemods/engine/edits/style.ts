import { ts } from "../../../base/compiler/typescript.js";
import { descendants } from "../syntax/occurrences.js";

/** The habits of a file, which new code follows. */
export interface CodeStyle {
  readonly newline: string;
  readonly quote: string;
  readonly semicolon: string;
  /** One level of indentation. */
  readonly indent: string;
}

const styles = new WeakMap<ts.SourceFile, CodeStyle>();

export function styleOf(file: ts.SourceFile): CodeStyle {
  const style = styles.get(file) ?? {
    newline: newlineOf(file.text),
    quote: quoteOf(file),
    semicolon: semicolonOf(file),
    indent: indentUnitOf(file.text),
  };
  styles.set(file, style);
  return style;
}

export function newlineOf(text: string): string {
  return /\r\n|\n|\r/.exec(text)?.[0] ?? "\n";
}

export function indentUnitOf(text: string): string {
  return /^(?:\t| {2,8}(?! ))(?=[^\s*])/m.exec(text)?.[0] ?? "  ";
}

function quoteOf(file: ts.SourceFile): string {
  const first = (node: ts.Node): string | undefined => {
    if (ts.isJsxAttribute(node)) return undefined;
    return ts.isStringLiteral(node) ? file.text[node.end - 1] : ts.forEachChild(node, first);
  };
  // A directive such as "use client" is often pasted in with other quotes.
  const isDirective = (node: ts.Node): boolean =>
    ts.isExpressionStatement(node) && ts.isStringLiteral(node.expression);
  return ts.forEachChild(file, (each) => (isDirective(each) ? undefined : first(each))) ?? '"';
}

function semicolonOf(file: ts.SourceFile): string {
  const endsInOne = (node: ts.Node): boolean =>
    ts.isImportDeclaration(node) ||
    ts.isVariableStatement(node) ||
    ts.isExpressionStatement(node) ||
    ts.isReturnStatement(node);
  const sample = file.statements.find(endsInOne) ?? descendants(file).find(endsInOne);
  return !sample || /[^\s];$/.test(file.text.slice(sample.end - 2, sample.end)) ? ";" : "";
}

export function lineStart(text: string, position: number): number {
  let start = position;
  while (start > 0 && text[start - 1] !== "\n" && text[start - 1] !== "\r") start -= 1;
  return start;
}

export function lineEnd(text: string, position: number): number {
  let end = position;
  while (end < text.length && text[end] !== "\n" && text[end] !== "\r") end += 1;
  return end;
}

export function indentAt(text: string, position: number): string {
  return /^[ \t]*/.exec(text.slice(lineStart(text, position), position))?.[0] ?? "";
}

export function startsLine(text: string, position: number): boolean {
  return lineStart(text, position) + indentAt(text, position).length === position;
}

export function stringLiteral(value: string, quote: string): string {
  const body = JSON.stringify(value).slice(1, -1);
  if (quote === '"') return `"${body}"`;
  const plain = body.replaceAll(/\\./g, (escape) => (escape === '\\"' ? '"' : escape));
  const special = quote === "`" ? /`|\$(?=\{)/g : /'/g;
  return quote + plain.replaceAll(special, "\\$&") + quote;
}

/** A string literal like `literal`, with another value. A JSX attribute knows no escapes. */
export function restring(literal: ts.Node, value: string): string {
  const quote = literal.getSourceFile().text[literal.end - 1] ?? '"';
  const isPlain = !/["'\\&\p{Cc}]/u.test(value);
  if (ts.isJsxAttribute(literal.parent) && !isPlain) return `{${stringLiteral(value, quote)}}`;
  return stringLiteral(value, quote);
}
