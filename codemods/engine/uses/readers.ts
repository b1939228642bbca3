import { ts } from "../../../base/compiler/typescript.js";
import { accessAt, isReference } from "../syntax/nodes.js";
import { type Token, occurrences } from "../syntax/occurrences.js";
import { moduleOf } from "./modules.js";
import { referencesTo, symbolAt } from "./scope.js";
import type { Codebase } from "./use.js";

/** The readers of each declaration of one name. Many declarations may share the name. */
type Index = Map<ts.Node, ts.Node[]>;

const NONE = { nodes: [] };

const indexes = new WeakMap<Codebase, Map<string, Index>>();

/** The expressions and types that read a variable, a function, a field or a type, in any file. */
export function readersOf(declaration: ts.Node, code: Codebase): ts.Node[] {
  const name = ts.isExpression(declaration) ? undefined : nameOf(declaration);
  if (!name) return [];
  const isField = ts.isClassElement(declaration) || ts.isTypeElement(declaration);
  if (!isField && !isShared(declaration)) return referencesTo(name, code.checker);
  const known = indexes.get(code) ?? new Map<string, Index>();
  const key = isField ? `.${name.text}` : name.text;
  const index = known.get(key) ?? indexOf(name.text, isField, code);
  indexes.set(code, known.set(key, index));
  return index.get(declaration) ?? [];
}

function indexOf(name: string, isField: boolean, code: Codebase): Index {
  const index: Index = new Map();
  for (const token of code.files.flatMap((file) => occurrences(file, name))) {
    const { symbol, nodes } = readingAt(token, isField, code);
    for (const declaration of (symbol && code.library.resolved(symbol).declarations) ?? []) {
      const readers = index.get(declaration) ?? [];
      index.set(declaration, readers);
      readers.push(...nodes);
    }
  }
  return index;
}

function readingAt(
  token: Token,
  isField: boolean,
  code: Codebase,
): { symbol?: ts.Symbol | undefined; nodes: ts.Node[] } {
  const { checker, library } = code;
  const { parent } = token;
  const access = accessAt(token);
  if (isField) {
    return access ? { symbol: checker.getSymbolAtLocation(token), nodes: [access.whole] } : NONE;
  }
  if (access) {
    const module = moduleOf(access.receiver, code);
    return { symbol: module && library.exportOf(module, token.text), nodes: [access.whole] };
  }
  if (ts.isImportSpecifier(parent) && parent.propertyName === token) {
    return {
      symbol: checker.getSymbolAtLocation(token),
      nodes: referencesTo(parent.name, checker),
    };
  }
  return isReference(token) ? { symbol: symbolAt(token, checker), nodes: [token] } : NONE;
}

/** Whether other files may know a declaration. */
function isShared(declaration: ts.Node): boolean {
  if (ts.isParameter(declaration) || ts.isTypeParameterDeclaration(declaration)) return false;
  if (ts.findAncestor(declaration, ts.isBlock)) return false;
  const file = declaration.getSourceFile();
  const statement = ts.findAncestor(declaration, ({ parent }) => parent === file);
  const isExported = file.text.startsWith("export", statement?.getStart());
  return isExported || !ts.isExternalModule(file) || /\bexport\s*(?:type\s*)?\{/.test(file.text);
}

function nameOf(declaration: ts.Node): ts.Identifier | undefined {
  return ts.forEachChild(declaration, (child) =>
    ts.isIdentifier(child) && Reflect.get(declaration, "name") === child ? child : undefined,
  );
}
