import path from "node:path";
import { Node } from "ts-morph";
import { ts } from "../../../base/compiler/typescript.js";
import {
  compiledNameOf,
  formatByExtension,
  isJavaScriptSource,
  isJsxFile,
  isTypeScriptFile,
  withoutExtension,
} from "../../../base/files/extensions.js";
import { relativePath } from "../../../base/files/paths.js";
import type { Part } from "../edits/edit.js";
import { type Grammar, type Snippet, holeName, parseSnippet } from "../patterns/snippet.js";
import { isEsModule } from "../project/program.js";
import type { TypedContext } from "../rules/typed-context.js";
import { isErased, isJavaScript, namesType } from "../syntax/nodes.js";
import type { Code, Piece } from "./api.js";

export class Fragment implements Code {
  readonly pieces: readonly Piece[];

  constructor(pieces: readonly Piece[]) {
    this.pieces = pieces;
  }

  toString(): string {
    return this.pieces.map(textOf).join("");
  }
}

function textOf(piece: Piece): string {
  if (isList(piece)) return piece.map(textOf).join(", ");
  if (piece instanceof Fragment || piece instanceof ImportedName) return piece.toString();
  if (typeof piece === "string") return piece;
  if (Node.isNode(piece)) return piece.getText();
  throw new TypeError("its code holds something that is no node, string, list or code");
}

function isList(piece: Piece): piece is readonly Piece[] {
  return Array.isArray(piece);
}

export class ImportedName implements Code {
  readonly name: string;
  readonly module: string;

  constructor(name: string, module: string) {
    this.name = name;
    this.module = module;
  }

  toString(): string {
    return this.name;
  }
}

/** Code of a script in the terms that declarative rules use: a template and what fills it. */
export interface Filled {
  readonly template: Snippet;
  readonly holes: ReadonlyMap<string, readonly ts.Node[]>;
  readonly spell: (leaf: ts.Node) => readonly Part[] | undefined;
}

/** The filled template, or its syntax error. */
export function fill(code: Piece, site: ts.Node, context: TypedContext): Filled | string {
  const holes = new Map<string, readonly ts.Node[]>();
  const imports = new Map<string, ImportedName>();
  const write = (piece: Piece, indent: string): string => {
    if (typeof piece === "string") return piece.replaceAll("\n", `\n${indent}`);
    if (piece instanceof Fragment) {
      return piece.pieces.reduce<string>((text, each) => {
        const own = /\n( *)[^\n]*$/.exec(text)?.[1] ?? indent;
        return text + write(each, typeof each === "string" ? indent : own);
      }, "");
    }
    if (piece instanceof ImportedName) {
      const name = `$__${imports.size}i`;
      imports.set(name.slice(1), piece);
      return name;
    }
    if (isList(piece)) return piece.map((each) => write(each, indent)).join(", ");
    if (!Node.isNode(piece)) return textOf(piece);
    const name =
      [...holes].find(([, [node]]) => node === piece.compilerNode)?.[0] ?? `__${holes.size}`;
    holes.set(name, [piece.compilerNode]);
    // A block is written in braces, since few places take both a block and a name.
    return ts.isBlock(piece.compilerNode) ? `{$${name}}` : `$${name}`;
  };
  const template = parseSnippet(write(code, ""), grammarsFor(site));
  if (typeof template === "string") return template;
  const isBrace = (leaf: ts.Node): boolean =>
    /^[{}]$/.test(leaf.getText()) &&
    ts.isBlock(holes.get(leaf.parent.getText().slice(2, -1))?.[0] ?? leaf);
  const spell = (leaf: ts.Node): Part[] | undefined => {
    const imported = imports.get(holeName(leaf) ?? "");
    if (isBrace(leaf)) return [];
    if (!imported) return undefined;
    const module = imported.module.startsWith("./")
      ? specifierFor(imported.module, site.getSourceFile(), context)
      : imported.module;
    return [{ module, name: imported.name, isType: namesType(leaf) || isErased(leaf), site }];
  };
  return { template, holes, spell };
}

function grammarsFor(site: ts.Node): Grammar[] {
  if (ts.isTypeNode(site) && !ts.isExpression(site)) return ["type"];
  if (ts.isClassElement(site) && !ts.isObjectLiteralExpression(site.parent)) return ["members"];
  if (ts.isStatement(site)) return ["statements"];
  return ["expression", "type", "properties", "parameters", "statements", "members"];
}

/** How a file imports one of the project's, with an extension if the project's imports have them. */
function specifierFor(name: string, from: ts.SourceFile, { tree, files }: TypedContext): string {
  const way = relativePath(path.posix.dirname(from.fileName), path.posix.join(tree.root, name));
  const sample = [from, ...files]
    .map(({ text }) => /\bfrom\s*["'](\.[^"']*)["']/.exec(text)?.[1])
    .find(Boolean);
  const specifier = way.startsWith(".") ? way : `./${way}`;
  if (sample !== undefined && isTypeScriptFile(sample) && !isJsxFile(sample)) return specifier;
  const needsExtension =
    sample === undefined
      ? isJavaScript(from) ||
        isEsModule(from) ||
        (isTypeScriptFile(name) && formatByExtension(name) !== undefined)
      : isJavaScriptSource(sample);
  return needsExtension ? compiledNameOf(specifier) : withoutExtension(specifier);
}

export function isPiece(value: unknown): value is Piece {
  if (Array.isArray(value)) return value.every(isPiece);
  return (
    typeof value === "string" ||
    value instanceof Fragment ||
    value instanceof ImportedName ||
    value instanceof Node
  );
}
