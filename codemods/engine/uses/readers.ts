import { ts } from "../../../checker/surface/compiler.js";
import { moduleOf } from "./modules.js";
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
  if (!isField && !isShared(declaration)) return referencesTo(name, checker);

  const isDeclared = (symbol: ts.Symbol | undefined): boolean =>
    symbol !== undefined &&
    (library.resolved(symbol).declarations?.some((each) => each === declaration) ?? false);
  const memberAt = (token: Token, receiver: ts.Node): ts.Symbol | undefined => {
    if (isField) return checker.getSymbolAtLocation(token);
    const module = moduleOf(receiver, code);
    return module && library.exportOf(module, token.text);
  };
  const readersAt = (token: Token): ts.Node[] => {
    const { parent } = token;
    const access = accessAt(token);
    if (access) return isDeclared(memberAt(token, access.receiver)) ? [access.whole] : [];
    if (ts.isImportSpecifier(parent) && parent.propertyName === token) {
      return isDeclared(checker.getSymbolAtLocation(token))
        ? referencesTo(parent.name, checker)
        : [];
    }
    return !isField && isReference(token) && isDeclared(symbolAt(token, checker)) ? [token] : [];
  };
  return code.files.flatMap((file) => occurrences(file, name.text)).flatMap(readersAt);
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
