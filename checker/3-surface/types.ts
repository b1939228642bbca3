// Questions about one compiler type that the compiler's API leaves to its callers.

import { isStandard } from "../../base/compiler/standard-library.js";
import { ts } from "../../base/compiler/typescript.js";

export function isObject(type: ts.Type): type is ts.ObjectType {
  return Boolean(type.flags & ts.TypeFlags.Object);
}

export function isReference(type: ts.Type): type is ts.TypeReference {
  return isObject(type) && Boolean(type.objectFlags & ts.ObjectFlags.Reference);
}

export function isMapped(type: ts.Type): boolean {
  return isObject(type) && Boolean(type.objectFlags & ts.ObjectFlags.Mapped);
}

export function isTuple(type: ts.Type): type is ts.TupleTypeReference {
  return isReference(type) && Boolean(type.target.objectFlags & ts.ObjectFlags.Tuple);
}

/** Text that is the same for two tuples whose items line up. Nothing for any other type. */
export function tupleShape(type: ts.Type): string | undefined {
  return isTuple(type) ? `${type.target.readonly} ${type.target.elementFlags.join()}` : undefined;
}

export function isConditional(type: ts.Type): type is ts.ConditionalType {
  return Boolean(type.flags & ts.TypeFlags.Conditional);
}

export function isIndexedAccess(type: ts.Type): type is ts.IndexedAccessType {
  return Boolean(type.flags & ts.TypeFlags.IndexedAccess);
}

export function isTemplate(type: ts.Type): type is ts.TemplateLiteralType {
  return Boolean(type.flags & ts.TypeFlags.TemplateLiteral);
}

export function isSubstitution(type: ts.Type): type is ts.SubstitutionType {
  return Boolean(type.flags & ts.TypeFlags.Substitution);
}

export function isNoInfer(type: ts.Type): boolean {
  return isSubstitution(type) && Boolean(type.constraint.flags & ts.TypeFlags.Unknown);
}

/** `keyof T`, or a string mapping such as `Uppercase<T>`. */
export function isOperator(type: ts.Type): type is ts.IndexType | ts.StringMappingType {
  return Boolean(type.flags & (ts.TypeFlags.Index | ts.TypeFlags.StringMapping));
}

export function isAny(type: ts.Type): boolean {
  return Boolean(type.flags & ts.TypeFlags.Any);
}

/** The `any` that stands for a name which could not be found. */
export function isUnresolved(checker: ts.TypeChecker, type: ts.Type): boolean {
  return isAny(type) && type !== checker.getAnyType();
}

export function isTop(type: ts.Type): boolean {
  return Boolean(type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown));
}

export function isNullish(type: ts.Type): boolean {
  return Boolean(type.flags & (ts.TypeFlags.Null | ts.TypeFlags.Undefined | ts.TypeFlags.Void));
}

/** An object type, or an intersection of them. */
export function hasMembers(type: ts.Type): boolean {
  return isObject(type) || (type.isIntersection() && type.types.every(isObject));
}

export function isCallable(type: ts.Type): boolean {
  return hasMembers(type) && type.getCallSignatures().length > 0;
}

export function partsOf(type: ts.Type): readonly ts.Type[] {
  if (type.flags & ts.TypeFlags.Never) return [];
  return type.isUnion() ? type.types : [type];
}

export function intersectedOf(type: ts.Type): readonly ts.Type[] {
  return type.isIntersection() ? type.types : [type];
}

/** The class or interface that the type is an instance of. */
export function interfaceOf(type: ts.Type): ts.Symbol | undefined {
  const target = isReference(type) ? type.target : type;
  return target.isClassOrInterface() ? target.getSymbol() : undefined;
}

/** The class, interface or alias by which the type is known. */
export function namedSymbolOf(type: ts.Type): ts.Symbol | undefined {
  return interfaceOf(type) ?? type.aliasSymbol;
}

/** The arguments of `namedSymbolOf(type)`. */
export function argumentsOf(checker: ts.TypeChecker, type: ts.Type): readonly ts.Type[] {
  if (!isReference(type) || !(interfaceOf(type) || isTuple(type))) {
    return type.aliasTypeArguments ?? [];
  }
  return checker.getTypeArguments(type).slice(0, type.target.typeParameters?.length ?? 0);
}

/** The name of a class or an interface of the standard library. */
export function standardName(type: ts.Type): string | undefined {
  const symbol = interfaceOf(type);
  return isStandard(symbol?.declarations?.[0]) ? symbol?.name : undefined;
}

/** The `T` of a `ThisType<T>` that the type is intersected with. */
export function thisMarkerOf(checker: ts.TypeChecker, type: ts.Type): ts.Type | undefined {
  const marker = intersectedOf(type).find((part) => standardName(part) === "ThisType");
  return marker && argumentsOf(checker, marker)[0];
}

/** The enum that the type is a member of. */
export function enumOf(checker: ts.TypeChecker, type: ts.Type): ts.Symbol | undefined {
  const declaration = type.flags & ts.TypeFlags.EnumLike && type.getSymbol()?.declarations?.[0];
  if (!declaration) return undefined;
  const owner = ts.isEnumMember(declaration) ? declaration.parent : declaration;
  return ts.isEnumDeclaration(owner) ? checker.getSymbolAtLocation(owner.name) : undefined;
}

export type Visibility = "public" | "protected" | "private";

export function visibilityOf(declaration: ts.Declaration | undefined): Visibility {
  if (!declaration) return "public";
  const name = ts.getNameOfDeclaration(declaration);
  const flags = ts.getCombinedModifierFlags(declaration);
  if (flags & ts.ModifierFlags.Private || (name && ts.isPrivateIdentifier(name))) return "private";
  return flags & ts.ModifierFlags.Protected ? "protected" : "public";
}

export function isAbstract(declaration: ts.Declaration | undefined): boolean {
  if (!declaration) return false;
  return Boolean(ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Abstract);
}

export function isOptional(property: ts.Symbol): boolean {
  return Boolean(property.flags & ts.SymbolFlags.Optional);
}

export function isMethod(property: ts.Symbol): boolean {
  return Boolean(property.flags & (ts.SymbolFlags.Method | ts.SymbolFlags.Function));
}

export function declarationOf(symbol: ts.Symbol | undefined): ts.Declaration | undefined {
  return symbol?.valueDeclaration ?? symbol?.declarations?.[0];
}

/** The expression of a property's computed name, where that is a symbol. */
export function symbolKeyOf(property: ts.Symbol): ts.Expression | undefined {
  if (!property.name.startsWith("__@")) return undefined;
  const name = ts.getNameOfDeclaration(declarationOf(property));
  return name && ts.isComputedPropertyName(name) ? name.expression : undefined;
}

/** Whether only the package can make a value of the type: it has private members or a brand. */
export function isNominal(type: ts.Type): boolean {
  const isBrand = (property: ts.Symbol): boolean => {
    const key = symbolKeyOf(property);
    return (
      key !== undefined &&
      !isOptional(property) &&
      !key.getText().startsWith("Symbol.") &&
      !isMethod(property)
    );
  };
  return type
    .getProperties()
    .some((property) => visibilityOf(declarationOf(property)) !== "public" || isBrand(property));
}

/** The type that may be assigned to a property, which a setter can make differ from its own. */
export function writeTypeOf(checker: ts.TypeChecker, property: ts.Symbol): ts.Type {
  const own = checker.getTypeOfSymbol(property);
  const setter = property.declarations?.find(ts.isSetAccessor)?.parameters[0]?.type;
  const getter = property.declarations?.find(ts.isGetAccessor)?.type;
  if (!setter || !getter || setter.getText() === getter.getText()) return own;
  return checker.getTypeFromTypeNode(setter);
}
