// Questions about types that several kinds of rules ask.

import { declaredContextualType } from "../../../base/compiler/internals.js";
import { ts } from "../../../base/compiler/typescript.js";
import { keyOf, outer } from "../syntax/nodes.js";

/** The cases of a type that can hold a member: no `null` or `undefined`, and no type parameter. */
export function casesOf(type: ts.Type, checker: ts.TypeChecker): ts.Type[] {
  const bound = checker.getBaseConstraintOfType(type) ?? type;
  const absent = ts.TypeFlags.Null | ts.TypeFlags.Undefined | ts.TypeFlags.Void;
  return (bound.isUnion() ? bound.types : [bound]).filter((each) => !(each.flags & absent));
}

export function isAny(type: ts.Type): boolean {
  return Boolean(type.flags & ts.TypeFlags.Any);
}

/** Whether the type says nothing of what its value is. */
export function isOpaque({ flags }: ts.Type): boolean {
  return Boolean(flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.NonPrimitive));
}

export function isMapped(type: ts.Type): boolean {
  return type.getSymbol()?.declarations?.some(ts.isMappedTypeNode) ?? false;
}

export function mayBeUndefined(type: ts.Type): boolean {
  return (type.isUnion() ? type.types : [type]).some(({ flags }) => flags & ts.TypeFlags.Undefined);
}

/** The types that a class or interface says it extends or implements. */
export function heritageOf(declaration: ts.Node, checker: ts.TypeChecker): ts.Type[] {
  if (!ts.isClassLike(declaration) && !ts.isInterfaceDeclaration(declaration)) return [];
  const named = [
    ...(declaration.heritageClauses ?? []).flatMap((clause) => [...clause.types]),
    ...ts.getJSDocImplementsTags(declaration).map((tag) => tag.class),
  ];
  return named.map((node) => checker.getTypeAtLocation(node));
}

/** Whether a type is one of the owners by declaration, not merely by shape. */
export function derivesFrom(
  type: ts.Type,
  owners: ReadonlySet<ts.Symbol>,
  checker: ts.TypeChecker,
): boolean {
  const seen = new Set([type]);
  for (const each of seen) {
    const symbol = each.getSymbol();
    if ([symbol, each.aliasSymbol].some((name) => name && owners.has(name))) return true;
    // `Partial<Options>` and the like stand for their first argument.
    const next = [
      ...(each.isIntersection() ? each.types : []),
      ...(isMapped(each) ? (each.aliasTypeArguments?.slice(0, 1) ?? []) : []),
      ...(each.isTypeParameter() ? casesOf(each, checker) : []),
      ...(symbol?.declarations ?? []).flatMap((node) => heritageOf(node, checker)),
    ];
    for (const base of next) seen.add(base);
  }
  return [...owners].some(
    (owner) => owner.flags & ts.SymbolFlags.Value && seen.has(checker.getTypeOfSymbol(owner)),
  );
}

/**
 * The types that the surroundings of an expression expect. Where that is a type parameter, the
 * compiler answers with what it inferred from the expression itself, so it is asked again without.
 */
export function expectedTypes(node: ts.Expression, checker: ts.TypeChecker): ts.Type[] {
  const { parent } = node;
  const direct = checker.getContextualType(node);
  // A stand-in is written `{ ... } as unknown as Queue`.
  const isDisguised = ts.isParenthesizedExpression(parent) || ts.isAssertionExpression(parent);
  if (direct && isOpaque(direct) && isDisguised) return expectedTypes(parent, checker);
  const cases = direct ? casesOf(direct, checker) : inheritedTypes(node, checker);
  const own: ts.Node = node;
  const isItself = (type: ts.Type): boolean =>
    type.isIntersection() ? type.types.some(isItself) : type.getSymbol()?.valueDeclaration === own;
  if (!cases.some(isItself) && !ts.isJsxAttributes(node)) return cases;
  const declared = declaredContextualType(node, checker);
  const others = declared ? casesOf(declared, checker).filter((type) => !isItself(type)) : [];
  return cases.some(isItself) ? others : [...cases, ...others];
}

/** What a class member without an annotation must hold or return, by the member that it overrides. */
function inheritedTypes(node: ts.Node, checker: ts.TypeChecker): ts.Type[] {
  const { parent } = outer(node);
  const isResult = ts.isReturnStatement(parent) || ts.isArrowFunction(parent);
  const source = isResult ? ts.findAncestor(parent, ts.isFunctionLike) : undefined;
  const member = source && ts.isExpression(source) ? source.parent : (source ?? parent);
  if (!ts.isClassElement(member)) return [];
  const types = heritageOf(member.parent, checker)
    .flatMap((base) => base.getProperty(keyOf(member) ?? "") ?? [])
    .flatMap((inherited) => casesOf(checker.getTypeOfSymbol(inherited), checker));
  if (!source || ts.isAccessor(source)) return types;
  return types
    .flatMap((type) => type.getCallSignatures())
    .flatMap((signature) => checker.getAwaitedType(signature.getReturnType()) ?? [])
    .flatMap((type) => casesOf(type, checker));
}
