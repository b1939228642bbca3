import { type Node, type ParseError, parseTree, printParseErrorCode } from "jsonc-parser";
import { isMap, isNode, isPair, isScalar, isSeq, parseAllDocuments } from "yaml";
import { type ConfigFormat, configFormatOf } from "../../../base/files/extensions.js";
import { lineAt } from "../../../base/files/text.js";
import { HoconSyntaxError, type ObjectNode, type ValueNode, parse } from "../../../hocon/syntax.js";
import type { Range } from "../edits/edit.js";
import { type Document, type Scalar, type Section, addField } from "./document.js";

export function formatOf(file: string, text: string): ConfigFormat {
  return configFormatOf(file) ?? (/^\s*[{/]/.test(text) ? "json" : "yaml");
}

/** A document, or else its first syntax error in words. */
export function parseConfig(text: string, format: ConfigFormat): Document | string {
  const document = { format, text, roots: [], fields: [], substitutions: [], includes: [] };
  try {
    return { json: readJson, yaml: readYaml, hocon: readHocon }[format](document) ?? document;
  } catch (error) {
    if (error instanceof HoconSyntaxError) return `line ${error.line}: ${error.message}.`;
    if (error instanceof RangeError) return "line 1: it nests too deeply.";
    throw error;
  }
}

function readJson(document: Document): string | undefined {
  const errors: ParseError[] = [];
  const root = parseTree(document.text, errors, { allowTrailingComma: true });
  const [error] = errors;
  if (error) {
    return `line ${lineAt(document.text, error.offset)}: ${printParseErrorCode(error.error)}.`;
  }
  const span = ({ offset, length }: Node): Range => ({ start: offset, end: offset + length });
  const scalars = (node: Node): Scalar[] => {
    if (node.type === "array") return node.children?.flatMap(scalars) ?? [];
    return node.type === "object" ? [] : [{ ...span(node), text: String(node.value) }];
  };
  const sectionOf = (node: Node, path: readonly string[]): Section => {
    const parent = {
      path,
      fields: [],
      inside: { start: node.offset + 1, end: span(node).end - 1 },
    };
    for (const property of node.children ?? []) {
      const [key = property, value = property] = property.children ?? [];
      const own = [...path, String(key.value)];
      const section = value.type === "object" ? sectionOf(value, own) : undefined;
      addField(document, {
        ...span(property),
        path: own,
        key: span(key),
        value: span(value),
        scalars: scalars(value),
        parent,
        section,
      });
    }
    return parent;
  };
  if (root?.type === "object") document.roots.push(sectionOf(root, []));
  return undefined;
}

function readYaml(document: Document): string | undefined {
  const { text } = document;
  const span = (node: unknown, otherwise: number): Range => {
    const [start = otherwise, end = otherwise] = (isNode(node) ? node.range : undefined) ?? [];
    if (start === end) return { start: otherwise, end: otherwise };
    // A block's own range takes in the line breaks and comments before the next key.
    const last: unknown =
      (isMap(node) || isSeq(node)) && !node.flow ? node.items.at(-1) : undefined;
    if (isPair(last)) return { start, end: span(last.value, span(last.key, end).end + 1).end };
    return { start, end: last ? span(last, end).end : text.slice(0, end).trimEnd().length };
  };
  const scalars = (node: unknown): Scalar[] => {
    if (isSeq(node)) return node.items.flatMap(scalars);
    return isScalar(node) && node.source !== ""
      ? [{ ...span(node, 0), text: String(node.value) }]
      : [];
  };
  const sectionOf = (node: unknown, path: readonly string[]): Section | undefined => {
    if (!isMap(node)) return undefined;
    const whole = span(node, 0);
    const parent = {
      path,
      fields: [],
      inside: node.flow ? { start: whole.start + 1, end: whole.end - 1 } : undefined,
    };
    for (const pair of node.items) {
      if (!isScalar(pair.key)) continue;
      const own = [...path, String(pair.key.value)];
      const key = span(pair.key, 0);
      const value = span(pair.value, key.end + 1);
      addField(document, {
        start: key.start,
        end: value.end,
        path: own,
        key,
        value,
        scalars: scalars(pair.value),
        parent,
        section: sectionOf(pair.value, own),
      });
    }
    return parent;
  };
  for (const each of parseAllDocuments(text, { prettyErrors: false })) {
    const [error] = each.errors;
    if (error) return `line ${lineAt(text, error.pos[0])}: ${error.message}.`;
    const root = sectionOf(each.contents, []);
    if (root) document.roots.push(root);
  }
  return undefined;
}

function readHocon(document: Document): undefined {
  const scalars = (node: ValueNode): Scalar[] => {
    const { start, end } = node;
    if (node.kind === "substitution") {
      const { segments, ...place } = node.path;
      document.substitutions.push({ ...place, path: segments.map(({ name }) => name) });
    }
    if (node.kind === "array") return node.elements.flatMap(scalars);
    if (node.kind === "concatenation") node.parts.forEach(scalars);
    if (node.kind === "object" || node.kind === "substitution") return [];
    return [
      { start, end, text: node.kind === "string" ? node.value : document.text.slice(start, end) },
    ];
  };
  const sectionOf = (node: ObjectNode, path: readonly string[]): Section => {
    const parent = {
      path,
      fields: [],
      inside: node.open && node.close && { start: node.open.end, end: node.close.start },
    };
    for (const member of node.members) {
      if (member.kind === "include") {
        const { start, end, value } = member.target;
        document.includes.push({ start, end, text: value });
        continue;
      }
      const { key, value, start, end } = member;
      const own = [...path, ...key.segments.map(({ name }) => name)];
      const objects = (value.kind === "concatenation" ? value.parts : [value]).filter(
        (part) => part.kind === "object",
      );
      const section = objects.map((object) => sectionOf(object, own)).at(-1);
      addField(document, {
        start,
        end,
        path: own,
        key,
        value,
        scalars: scalars(value),
        parent,
        section,
      });
    }
    return parent;
  };
  const { root } = parse(document.text);
  if (root.kind === "object") document.roots.push(sectionOf(root, []));
  return undefined;
}
