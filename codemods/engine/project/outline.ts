// To follow an export's name, a program needs no types: only the modules that the name passes through.

import { ts } from "../../../base/compiler/typescript.js";

/** Decides which imports a program leaves unresolved. */
export class Outline {
  readonly #words: readonly string[];
  /** The names that stand before a word, as `lib` and `http` do in `lib.http.get`. */
  readonly #qualifiers = new Set<string>();
  readonly #isOwn: (file: string) => boolean;

  constructor(
    words: readonly string[],
    texts: readonly string[],
    isOwn: (file: string) => boolean,
  ) {
    this.#words = words;
    this.#isOwn = isOwn;
    for (const text of texts) {
      for (const name of this.#qualifiersIn(text)) this.#qualifiers.add(name);
    }
  }

  /** The specifiers of a file through which none of the words can come. */
  needlessIn(file: ts.SourceFile): Set<ts.Node> {
    const isOwn = this.#isOwn(file.fileName);
    const wanted = new Set([
      ...this.#words,
      ...file.statements.flatMap(namesPassedOn),
      ...(isOwn ? this.#qualifiersIn(file.text) : []),
    ]);
    const takesAny = isOwn && this.#words.some((word) => isTakenAsKey(word, file.text));
    const isNeedless = (statement: ts.Statement): boolean => {
      if (ts.isImportDeclaration(statement)) {
        const names = namesImported(statement);
        const isWanted = names.some((name) => wanted.has(name));
        // The namespace may be exported under the name that it is imported by here.
        if (isWanted) for (const name of names) this.#qualifiers.add(name);
        return !takesAny && !isWanted;
      }
      const clause = ts.isExportDeclaration(statement) ? statement.exportClause : undefined;
      if (!clause || !ts.isNamespaceExport(clause) || isOwn) return false;
      return !this.#qualifiers.has(clause.name.text) && !wanted.has(clause.name.text);
    };
    return new Set(
      file.statements.filter(isNeedless).map((each) => Reflect.get(each, "moduleSpecifier")),
    );
  }

  #qualifiersIn(text: string): string[] {
    return this.#words.flatMap((word) =>
      text
        .split(word)
        .slice(0, -1)
        .flatMap((before) => qualifiersAtEnd(before.slice(-MAX_CHAIN))),
    );
  }
}

const MAX_CHAIN = 200;

function qualifiersAtEnd(text: string): string[] {
  if (!text.trimEnd().endsWith(".")) return [];
  const links = text
    .replaceAll(/\/\/.*|\/\*[^]*?\*\//g, "")
    .split(".")
    .slice(0, -1);
  const start = links.findLastIndex((link) => !/^\s*[\p{ID_Continue}$]+[\s?!]*$/u.test(link));
  return links.slice(Math.max(start, 0)).flatMap((link) => {
    const names = link.match(/[\p{ID_Continue}$]+/gu) ?? [];
    // The first link may follow other code, and may be a cast in parentheses.
    return link.includes(" as ") ? names : names.slice(-1);
  });
}

/** In quotes or in a destructuring, the text does not show what a name is taken from. */
function isTakenAsKey(word: string, text: string): boolean {
  return text
    .split(word)
    .slice(1)
    .some((after) => /^["'`]|^(?![\w$(<])[^{}()]*\}\s*=[^=>]/.test(after));
}

function namesImported({ importClause: clause }: ts.ImportDeclaration): string[] {
  const bindings = clause?.namedBindings;
  const named = bindings && ts.isNamedImports(bindings) ? bindings.elements : [];
  const names = [
    clause?.name,
    bindings && ts.isNamespaceImport(bindings) ? bindings.name : undefined,
    ...named.flatMap(({ name, propertyName }) => [name, propertyName]),
  ];
  return names.flatMap((name) => name?.text ?? []);
}

/** The local names that a statement exports, or makes an alias of. */
function namesPassedOn(statement: ts.Statement): string[] {
  if (ts.isExportAssignment(statement)) return firstName(statement.expression);
  if (ts.isImportEqualsDeclaration(statement)) return firstName(statement.moduleReference);
  if (!ts.isExportDeclaration(statement) || statement.moduleSpecifier) return [];
  const clause = statement.exportClause;
  const elements = clause && ts.isNamedExports(clause) ? clause.elements : [];
  return elements.map(({ name, propertyName }) => (propertyName ?? name).text);
}

function firstName(node: ts.Node): string[] {
  if (ts.isQualifiedName(node)) return firstName(node.left);
  if (ts.isPropertyAccessExpression(node)) return firstName(node.expression);
  return ts.isIdentifier(node) ? [node.text] : [];
}
