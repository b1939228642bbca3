import type {
  ArrayNode,
  Document,
  FieldNode,
  IncludeNode,
  MemberNode,
  ObjectNode,
  PartNode,
  SeparatorNode,
  Span,
  SubstitutionNode,
  ValueNode,
} from "./nodes.js";
import { Scanner } from "./scanner.js";

export type * from "./nodes.js";
export { HoconSyntaxError } from "./scanner.js";

export const MAX_DEPTH = 100;
export const MAX_LENGTH = 2 ** 22;

/**
 * Parses HOCON into a tree that keeps the place of everything, so that a file can be edited in
 * place. It reads no other file and resolves nothing.
 *
 * @throws {@link HoconSyntaxError} if the text is not HOCON, or is too long or too deeply nested.
 */
export function parse(text: string): Document {
  const scanner = new Scanner(text);
  if (text.length > MAX_LENGTH) {
    scanner.fail(`the text is longer than the limit of ${MAX_LENGTH} characters`);
  }
  scanner.blank();
  const root = rootOf(scanner);
  scanner.blank();
  if (!scanner.atEnd) scanner.expected("the end of the text");
  return { text, root, comments: scanner.comments };
}

/** The elements of a path expression such as `a."b.c"`. */
export function parsePath(text: string): string[] {
  const scanner = new Scanner(text.trim());
  const { segments } = scanner.path();
  if (!scanner.atEnd) scanner.expected("the end of the path");
  return segments.map((segment) => segment.name);
}

/** The path expression for these elements, with quotes only where they are needed. */
export function printPath(names: readonly string[]): string {
  const isPlain = (name: string): boolean => /^[\w-]+$/.test(name) && name !== "include";
  return names.map((name) => (isPlain(name) ? name : JSON.stringify(name))).join(".");
}

function rootOf(scanner: Scanner): ObjectNode | ArrayNode {
  if (scanner.sees("{")) return object(scanner, 1);
  if (scanner.sees("[")) return array(scanner, 1);
  const members = membersOf(scanner, 1);
  const end = scanner.text.length;
  return { kind: "object", open: undefined, close: undefined, members, start: 0, end };
}

function object(scanner: Scanner, depth: number): ObjectNode {
  const start = scanner.offset;
  const open = scanner.take("{");
  const members = membersOf(scanner, depth);
  const close = scanner.take("}") ?? scanner.fail("this { is never closed", start);
  return { kind: "object", open, close, members, start, end: close.end };
}

function membersOf(scanner: Scanner, depth: number): MemberNode[] {
  const members: MemberNode[] = [];
  scanner.blank();
  while (!scanner.atEnd && !scanner.sees("}")) {
    const member = include(scanner) ?? field(scanner, depth);
    members.push({ ...member, comma: delimiter(scanner, "}") });
  }
  return members;
}

function array(scanner: Scanner, depth: number): ArrayNode {
  const start = scanner.offset;
  const elements: ValueNode[] = [];
  scanner.take("[");
  scanner.blank();
  while (!scanner.take("]")) {
    if (scanner.atEnd) scanner.fail("this [ is never closed", start);
    elements.push(value(scanner, depth + 1));
    delimiter(scanner, "]");
  }
  return { kind: "array", elements, start, end: scanner.offset };
}

function delimiter(scanner: Scanner, closer: string): Span | undefined {
  const sawNewline = scanner.blank();
  const comma = scanner.take(",");
  if (comma) scanner.blank();
  else if (!sawNewline && !scanner.atEnd && !scanner.sees(closer)) {
    scanner.expected("a comma or a new line");
  }
  return comma;
}

function include(scanner: Scanner): Omit<IncludeNode, "comma"> | undefined {
  const start = scanner.offset;
  if (!scanner.match(/include(?=[\s"=:{#]|$)/y)) return undefined;
  const opens = (word: string): boolean => {
    scanner.blank();
    return scanner.take(`${word}(`) !== undefined;
  };
  const required = opens("required");
  const qualifier = (["file", "url", "classpath"] as const).find(opens);
  scanner.blank();
  if (!scanner.sees('"')) scanner.expected("a quoted file name after include");
  const target = scanner.quoted();
  for (let open = Number(required) + Number(qualifier !== undefined); open > 0; open--) {
    scanner.blank();
    if (!scanner.take(")")) scanner.expected('")"');
  }
  return { kind: "include", target, qualifier, required, start, end: scanner.offset };
}

function field(scanner: Scanner, depth: number): Omit<FieldNode, "comma"> {
  const key = scanner.path();
  scanner.blank();
  const separator = separatorOf(scanner);
  if (!separator && !scanner.sees("{")) {
    const name = scanner.text.slice(key.start, key.end);
    scanner.fail(`expected =, : or { after the key ${name}`, key.start);
  }
  scanner.blank();
  const content = value(scanner, depth + key.segments.length);
  return { kind: "field", key, separator, value: content, start: key.start, end: content.end };
}

function separatorOf(scanner: Scanner): SeparatorNode | undefined {
  for (const text of ["=", ":", "+="] as const) {
    const span = scanner.take(text);
    if (span) return { text, ...span };
  }
  return undefined;
}

function value(scanner: Scanner, depth: number): ValueNode {
  if (depth > MAX_DEPTH) scanner.fail(`this nests deeper than the limit of ${MAX_DEPTH} levels`);
  const first = part(scanner, depth) ?? scanner.expected("a value");
  const parts = [first];
  let { end } = first;
  for (;;) {
    scanner.space();
    const next = part(scanner, depth);
    if (!next) break;
    parts.push(next);
    end = next.end;
  }
  return parts.length === 1 ? first : { kind: "concatenation", parts, start: first.start, end };
}

function part(scanner: Scanner, depth: number): PartNode | undefined {
  if (scanner.sees("{")) return object(scanner, depth);
  if (scanner.sees("[")) return array(scanner, depth);
  return scanner.sees("${") ? substitution(scanner) : scanner.simpleValue();
}

function substitution(scanner: Scanner): SubstitutionNode {
  const start = scanner.offset;
  scanner.take("${");
  const optional = scanner.take("?") !== undefined;
  scanner.space();
  const path = scanner.path();
  scanner.space();
  if (!scanner.take("}")) scanner.expected("the } that ends the substitution");
  return { kind: "substitution", path, optional, start, end: scanner.offset };
}
