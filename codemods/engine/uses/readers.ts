import { ts } from "../../../checker/surface/compiler.js";
import { type Token, occurrences } from "./occurrences.js";
import { referencesTo, symbolAt } from "./scope.js";
import { accessAt, isReference } from "./syntax.js";
import type { Codebase } from "./use.js";

/** The expressions and types that read a variable, a function, a field or a type, in any file. */
export function readersOf(declaration: ts.Node, code: Codebase): ts.Node[] {
  const { checker, library } = code;
  const name = ts.isExpression(declaration) ? undefined : nameOf(declaration);
  if (!name) return [];
  const isField = ts.isClassElement(declaration) || ts.isTypeElement(declaration);
  const isLocal = !isField && ts.findAncestor(declaration.parent, ts.isFunctionLike) !== undefined;
  if (isLocal) return referencesTo(name, checker);

  const isDeclared = (symbol: ts.Symbol | undefined): boolean =>
    symbol !== undefined &&
    (library.resolved(symbol).declarations?.some((each) => each === declaration) ?? false);
  const readersAt = (token: Token): ts.Node[] => {
    const { parent } = token;
    const access = accessAt(token);
    if (access) return isDeclared(checker.getSymbolAtLocation(token)) ? [access.whole] : [];
    if (ts.isImportSpecifier(parent) && parent.propertyName === token) {
      return isDeclared(checker.getSymbolAtLocation(token))
        ? referencesTo(parent.name, checker)
        : [];
    }
    return !isField && isReference(token) && isDeclared(symbolAt(token, checker)) ? [token] : [];
  };
  return code.files.flatMap((file) => occurrences(file, name.text)).flatMap(readersAt);
}

function nameOf(declaration: ts.Node): ts.Identifier | undefined {
  return ts.forEachChild(declaration, (child) =>
    ts.isIdentifier(child) && Reflect.get(declaration, "name") === child ? child : undefined,
  );
}
