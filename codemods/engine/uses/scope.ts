import { ts } from "../../../base/compiler/typescript.js";
import { isInDocLink, isReference, namesType } from "../syntax/nodes.js";
import { occurrences } from "../syntax/occurrences.js";

const { Value, Type, Namespace, Alias } = ts.SymbolFlags;

/** What an identifier means in its scope. An import stays an import, and no type is computed. */
export function symbolAt(node: ts.Identifier, checker: ts.TypeChecker): ts.Symbol | undefined {
  const { parent } = node;
  const takesAny =
    ts.isExportSpecifier(parent) || ts.isExportAssignment(parent) || isInDocLink(node);
  const meaning = namesType(node) ? Type | Namespace : Value;
  // Seen from `export { name }`, the name would be that export itself.
  if (ts.isExportSpecifier(parent)) return checker.getExportSpecifierLocalTargetSymbol(node);
  return checker.resolveName(
    node.text,
    node,
    (takesAny ? Value | Type | Namespace : meaning) | Alias,
    false,
  );
}

export function declarationAt(node: ts.Node, checker: ts.TypeChecker): ts.Declaration | undefined {
  return ts.isIdentifier(node) ? symbolAt(node, checker)?.declarations?.[0] : undefined;
}

/** The identifiers in its file that refer to what `name` declares. */
export function referencesTo(
  name: ts.Identifier,
  checker: ts.TypeChecker,
  isOfInterest: (token: ts.Node) => boolean = () => true,
): ts.Identifier[] {
  return namesakes(name).filter((token) => isOfInterest(token) && refersTo(token, name, checker));
}

/** Whether `referencesTo` would find any. */
export function isReferredTo(
  name: ts.Identifier,
  checker: ts.TypeChecker,
  isOfInterest: (token: ts.Node) => boolean,
): boolean {
  return namesakes(name).some((token) => isOfInterest(token) && refersTo(token, name, checker));
}

function namesakes(name: ts.Identifier): ts.Identifier[] {
  return occurrences(name.getSourceFile(), name.text).filter(isReference);
}

function refersTo(token: ts.Identifier, name: ts.Identifier, checker: ts.TypeChecker): boolean {
  return symbolAt(token, checker)?.declarations?.some((each) => each === name.parent) ?? false;
}

export function isConstant(declaration: ts.Node): boolean {
  if (ts.isVariableDeclaration(declaration) || ts.isBindingElement(declaration)) {
    return Boolean(ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Constant);
  }
  return !ts.isParameter(declaration);
}
