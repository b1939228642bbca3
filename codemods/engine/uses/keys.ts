import { mappedKeysOf, originOf } from "../../../base/compiler/internals.js";
import { ts } from "../../../base/compiler/typescript.js";
import { isCall, keyOf, outer, spiedAt } from "../syntax/nodes.js";
import { descendants } from "../syntax/occurrences.js";
import { declarationAt } from "./scope.js";
import { casesOf } from "./types.js";
import type { Codebase } from "./use.js";

/** The type whose member a string names: in `spyOn`, `in`, `Pick` or wherever a `keyof` is due. */
export function keyedBy(token: ts.StringLiteralLike, checker: ts.TypeChecker): ts.Type | undefined {
  const { parent } = token;
  const spied = spiedAt(token);
  if (spied) return checker.getTypeAtLocation(spied);
  if (ts.isBinaryExpression(parent) && parent.operatorToken.kind === ts.SyntaxKind.InKeyword) {
    return checker.getTypeAtLocation(parent.right);
  }
  if (ts.isLiteralTypeNode(parent)) {
    const keys = ts.isUnionTypeNode(parent.parent) ? parent.parent : parent;
    const whole = keys.parent;
    if (ts.isIndexedAccessTypeNode(whole)) return checker.getTypeAtLocation(whole.objectType);
    const [first, second] = ts.isTypeReferenceNode(whole) ? (whole.typeArguments ?? []) : [];
    return first && second === keys ? checker.getTypeAtLocation(first) : undefined;
  }
  return keyedByPlace(token, checker) ?? operandOf(typeDueAt(token, checker));
}

/** The type of what a string is compared with, or else the one that its place expects. */
function typeDueAt(token: ts.StringLiteralLike, checker: ts.TypeChecker): ts.Type | undefined {
  const { parent } = token;
  const declared = (node: ts.Node): ts.Type => {
    const symbol = checker.getSymbolAtLocation(node);
    return symbol ? checker.getTypeOfSymbol(symbol) : checker.getTypeAtLocation(node);
  };
  if (ts.isCaseClause(parent)) return declared(parent.parent.parent.expression);
  if (ts.isBinaryExpression(parent) && /^[=!]==?$/.test(parent.operatorToken.getText())) {
    return declared(parent.left === token ? parent.right : parent.left);
  }
  return checker.getContextualType(token);
}

/** The `T` of a union that was written as `keyof T`, which the compiler keeps as its origin. */
export function operandOf(keys: ts.Type | undefined): ts.Type | undefined {
  const bound = keys?.isTypeParameter() ? keys.getConstraint() : keys;
  const origin = bound && originOf(bound);
  if (origin?.isUnion()) return origin.types.map(operandOf).find(Boolean);
  return origin?.isIndexType() ? origin.type : undefined;
}

/** The `T` of `Record<keyof T, V>`, also within `Partial` and the like. */
export function keysMappedBy(type: ts.Type): ts.Type | undefined {
  const operand = operandOf(mappedKeysOf(type));
  return operand && (keysMappedBy(operand) ?? operand);
}

/** The receivers that are indexed with a constant, or with one of a list, that holds the string. */
export function indexedWith(token: ts.StringLiteralLike, { checker, files }: Codebase): ts.Node[] {
  if (!isKept(token)) return [];
  const mayBeToken = (key: ts.Node): boolean =>
    casesOf(checker.getTypeAtLocation(key), checker).some(
      (each) => each.isStringLiteral() && each.value === token.text,
    );
  const home = token.getSourceFile();
  const name = exportedHolderOf(token);
  const readers = name === undefined ? [home] : files.filter(({ text }) => text.includes(name));
  return readers
    .flatMap(computedAccessesIn)
    .filter(({ argumentExpression: key }) => mayBeToken(key))
    .map(({ expression }) => expression);
}

/** Whether a string is stored where its type may go on to say which one it is. */
function isKept(token: ts.StringLiteralLike): boolean {
  const { parent } = outer(token);
  const isInConstant = (node: ts.Node): boolean =>
    ts.isAssertionExpression(node) && ts.isConstTypeReference(node.type);
  return (
    ts.isVariableDeclaration(parent) ||
    ts.isArrayLiteralExpression(parent) ||
    ts.isEnumMember(parent) ||
    (ts.isPropertyAssignment(parent) && ts.findAncestor(parent, isInConstant) !== undefined)
  );
}

/** The name of the exported variable or enum that a string lies in. */
function exportedHolderOf(token: ts.Node): string | undefined {
  const holder = ts.findAncestor(
    token,
    (each) => ts.isVariableDeclaration(each) || ts.isEnumDeclaration(each),
  );
  const isExported = holder && ts.getCombinedModifierFlags(holder) & ts.ModifierFlags.Export;
  return isExported ? keyOf(holder) : undefined;
}

const computedAccesses = new WeakMap<ts.SourceFile, ts.ElementAccessExpression[]>();

function computedAccessesIn(file: ts.SourceFile): ts.ElementAccessExpression[] {
  const accesses =
    computedAccesses.get(file) ??
    descendants(file)
      .filter(ts.isElementAccessExpression)
      .filter(({ argumentExpression: key }) => !ts.isLiteralExpression(key));
  computedAccesses.set(file, accesses);
  return accesses;
}

function keyedByPlace(token: ts.StringLiteralLike, checker: ts.TypeChecker): ts.Type | undefined {
  const { parent } = token;
  const value = ts.isArrayLiteralExpression(parent) ? parent : token;
  const place = value.parent;
  if (ts.isVariableDeclaration(place) || ts.isParameter(place) || ts.isAsExpression(place)) {
    const operand = place.type && operandOfKeyof(place.type, checker);
    return operand && checker.getTypeAtLocation(operand);
  }
  return isCall(place) ? keyedByArgument(place, value, checker) : undefined;
}

function keyedByArgument(
  call: ts.CallExpression | ts.NewExpression,
  argument: ts.Expression,
  checker: ts.TypeChecker,
): ts.Type | undefined {
  const signature = checker.getResolvedSignature(call);
  const parameters = signature?.getDeclaration()?.parameters ?? [];
  const declared = parameters[call.arguments?.indexOf(argument) ?? -1]?.type;
  const operand = declared && operandOfKeyof(declared, checker);
  if (!operand) return undefined;
  const type = checker.getTypeAtLocation(operand);
  if (!type.isTypeParameter()) return type;
  // `T` is known from another argument, or from the type arguments of the receiver or a list.
  const index = parameters.findIndex((each) => each.type?.getText() === operand.getText());
  const witness = call.arguments?.[index];
  if (witness) return checker.getTypeAtLocation(witness);
  const expected = checker.getTypeAtLocation(argument);
  const receiver = ts.isPropertyAccessExpression(call.expression)
    ? call.expression.expression
    : undefined;
  const candidates = [...(receiver ? [receiver] : []), ...(call.arguments ?? [])].flatMap((each) =>
    typeArgumentsOf(checker.getTypeAtLocation(each), checker),
  );
  return candidates.find((each) => expected.isStringLiteral() && each.getProperty(expected.value));
}

function typeArgumentsOf(type: ts.Type, checker: ts.TypeChecker): ts.Type[] {
  const isReference = (each: ts.Type): each is ts.TypeReference => "target" in each;
  const own = isReference(type) ? checker.getTypeArguments(type) : [];
  return [...own, ...(type.getBaseTypes() ?? []).flatMap((base) => typeArgumentsOf(base, checker))];
}

const MAX_ALIASES = 8;

/** The `T` of `keyof T`, also behind an array, an alias or a type parameter's bound. */
function operandOfKeyof(
  type: ts.TypeNode,
  checker: ts.TypeChecker,
  depth: number = 0,
): ts.TypeNode | undefined {
  const follow = (next: ts.TypeNode | undefined): ts.TypeNode | undefined =>
    next && depth < MAX_ALIASES ? operandOfKeyof(next, checker, depth + 1) : undefined;
  if (ts.isTypeOperatorNode(type)) {
    return type.operator === ts.SyntaxKind.KeyOfKeyword ? type.type : follow(type.type);
  }
  if (ts.isParenthesizedTypeNode(type)) return follow(type.type);
  if (ts.isArrayTypeNode(type)) return follow(type.elementType);
  if (ts.isIntersectionTypeNode(type) || ts.isUnionTypeNode(type)) {
    return type.types.map(follow).find((each) => each !== undefined);
  }
  const declaration = ts.isTypeReferenceNode(type)
    ? declarationAt(type.typeName, checker)
    : undefined;
  if (declaration && ts.isTypeParameterDeclaration(declaration)) {
    return follow(declaration.constraint);
  }
  return declaration && ts.isTypeAliasDeclaration(declaration)
    ? follow(declaration.type)
    : undefined;
}
