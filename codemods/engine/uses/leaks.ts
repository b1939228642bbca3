// Whether a module of the package gets anywhere that only types could follow it to.

import { ts } from "../../../base/compiler/typescript.js";
import { packageOf } from "../../../base/packages/names.js";
import type { Resolver } from "../project/resolver.js";
import { importedName } from "../syntax/bindings.js";
import { isInDocLink } from "../syntax/nodes.js";
import { tokensAround } from "../syntax/occurrences.js";
import { isSpecifier } from "../syntax/specifiers.js";
import { referencesTo } from "./scope.js";

/** A line of prose in a comment. One with a brace may hold a JSDoc type. */
const COMMENT_LINE = /^[ \t]*(?:\/\/|\* )(?!.*\*\/)[^{\r\n]*$/gm;
const PLAIN_IMPORT = /^import (?:type )?(?:\* as ([\w$]+)|\{([^}]*)\}) from ["']([^"']+)["']/gm;

/** What the text of an entry, and of all that it passes on with `export *`, says. */
interface Entry {
  /** It may export one of the words, or a namespace that does. */
  readonly matters: boolean;
  /** The names that may be namespaces. */
  readonly namespaces: ReadonlySet<string>;
}

/** Errs towards yes: a module that is handed on, stored, required or exported again leaks. */
export class Leaks {
  readonly #packageName: string;
  readonly #words: readonly string[];
  readonly #resolver: Resolver;
  readonly #entries = new Map<string | undefined, Entry>();

  constructor(packageName: string, words: readonly string[], resolver: Resolver) {
    this.#packageName = packageName;
    this.#words = words;
    this.#resolver = resolver;
  }

  /** By the text alone, which spares most files from being parsed. */
  mayBeIn(file: string, text: string): boolean {
    const code = text.replaceAll(COMMENT_LINE, "");
    const rest = code.replaceAll(PLAIN_IMPORT, "");
    if (new RegExp(`["'\`]${escaped(this.#packageName)}[/"'\`]`).test(rest)) return true;
    return [...code.matchAll(PLAIN_IMPORT)].some(([, namespace, names = "", specifier = ""]) => {
      const entry = this.#entryOf(specifier, file);
      if (!entry?.matters) return false;
      const inner = ["default", ...entry.namespaces];
      if (namespace === undefined) {
        return names.split(/[\s,]+/).some((name) => inner.includes(name));
      }
      const member = `\\.(?!(?:${inner.map(escaped).join("|")})(?![\\w$.<]))[\\w$]`;
      return new RegExp(`(?<![\\w$]|[^.]\\.)${escaped(namespace)}(?![\\w$]|${member})`).test(rest);
    });
  }

  isIn(file: ts.SourceFile, checker: ts.TypeChecker): boolean {
    return tokensAround(file, this.#packageName)
      .filter(isSpecifier)
      .some(({ text, parent }) => {
        const entry = this.#entryOf(text, file.fileName);
        return entry?.matters && leaksAt(parent, entry, checker);
      });
  }

  #entryOf(specifier: string, from: string): Entry | undefined {
    if (packageOf(specifier) !== this.#packageName) return undefined;
    const file = this.#resolver.resolve(specifier, from, undefined)?.resolvedFileName;
    const entry = this.#entries.get(file) ?? readEntry(file, this.#words, this.#resolver);
    this.#entries.set(file, entry);
    return entry;
  }
}

function escaped(text: string): string {
  return text.replaceAll(/[$.]/g, "\\$&");
}

function readEntry(file: string | undefined, words: readonly string[], resolver: Resolver): Entry {
  const files = new Set([file]);
  const namespaces = new Set<string>();
  let matters = false;
  for (const each of files) {
    const text = (each && resolver.host.readFile(each)) ?? "";
    for (const [, specifier = ""] of text.matchAll(
      /export\s*(?:type\s*)?\*\s*from\s*["']([^"']+)/g,
    )) {
      files.add(resolver.resolve(specifier, each ?? "", undefined)?.resolvedFileName);
    }
    for (const [, name = ""] of text.matchAll(/\*\s*as\s+([\w$]+)/g)) namespaces.add(name);
    const passesOn = /^\s*export\s*(?:type\s*)?(?:\*\s*as|\{\s*[\w$]|default|=)/m.test(text);
    matters ||= passesOn || words.some((word) => text.includes(word));
  }
  return { matters, namespaces };
}

function leaksAt(holder: ts.Node, entry: Entry, checker: ts.TypeChecker): boolean {
  const mayBeModule = (each: ts.ImportSpecifier | ts.ExportSpecifier): boolean =>
    importedName(each) === "default" || entry.namespaces.has(importedName(each));
  if (ts.isExportDeclaration(holder)) {
    const clause = holder.exportClause;
    return !clause || ts.isNamespaceExport(clause) || clause.elements.some(mayBeModule);
  }
  if (ts.isImportTypeNode(holder.parent)) return holder.parent.isTypeOf;
  if (!ts.isImportDeclaration(holder)) return true;
  const { name, namedBindings: bindings } = holder.importClause ?? {};
  const named = bindings && ts.isNamedImports(bindings) ? bindings.elements : [];
  const locals = [
    name,
    bindings && ts.isNamespaceImport(bindings) ? bindings.name : undefined,
    ...named.filter(mayBeModule).map((each) => each.name),
  ];
  return locals.some(
    (local) => local && referencesTo(local, checker, (each) => isBare(each, entry)).length > 0,
  );
}

/** Whether a module is used as a whole, and not merely to reach one of its exports. */
function isBare(node: ts.Node, entry: Entry): boolean {
  const { parent } = node;
  if (ts.isTypeReferenceNode(parent) || isInDocLink(node)) return false;
  if (ts.isQualifiedName(parent)) {
    return entry.namespaces.has(parent.right.text) && isBare(parent, entry);
  }
  if (!ts.isPropertyAccessExpression(parent)) return true;
  const mayBeModule = parent.name.text === "default" || entry.namespaces.has(parent.name.text);
  return mayBeModule && isBare(parent, entry);
}
