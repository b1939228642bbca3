import { ts } from "../../base/compiler/typescript.js";
import { argumentsOf, isAbstract, isTuple } from "./types.js";

/** A parameter as a call sees it. A rest parameter of tuple type gives one for each element. */
export interface CallParameter {
  readonly name: string;
  /** For a rest parameter, the type of one element. */
  readonly type: ts.Type;
  readonly optional: boolean;
  readonly rest: boolean;
  readonly declaration: ts.Node | undefined;
}

export function callParametersOf(
  checker: ts.TypeChecker,
  signature: ts.Signature,
): CallParameter[] {
  return signature.parameters.flatMap((parameter, index): CallParameter[] => {
    const node = parameter.valueDeclaration;
    const declaration = node && ts.isParameter(node) ? node : undefined;
    const name = /^__\d+$/.test(parameter.name) ? `argument${index + 1}` : parameter.name;
    const type = checker.getTypeOfSymbol(parameter);
    if (!declaration?.dotDotDotToken) {
      const optional = declaration ? checker.isOptionalParameter(declaration) : false;
      return [{ name, type, optional, rest: false, declaration }];
    }
    if (isTuple(type)) return tupleParameters(checker, type, name, declaration);
    const element = checker.isArrayType(type) ? type.getNumberIndexType() : undefined;
    const spread = element ?? (type.isUnion() ? type.getNumberIndexType() : undefined) ?? type;
    return [{ name, type: spread, optional: true, rest: true, declaration }];
  });
}

function tupleParameters(
  checker: ts.TypeChecker,
  tuple: ts.TupleTypeReference,
  name: string,
  declaration: ts.Node,
): CallParameter[] {
  return argumentsOf(checker, tuple).map((type, index) => {
    const flags = tuple.target.elementFlags[index] ?? ts.ElementFlags.Required;
    const label = tuple.target.labeledElementDeclarations?.[index]?.name;
    return {
      name: label && ts.isIdentifier(label) ? label.text : `${name}${index + 1}`,
      type,
      optional: !(flags & ts.ElementFlags.Required),
      rest: Boolean(flags & ts.ElementFlags.Variable),
      declaration,
    };
  });
}

/** The parameter that takes the argument at `position`. */
export function parameterAt(
  parameters: readonly CallParameter[],
  position: number,
): CallParameter | undefined {
  const last = parameters.at(-1);
  return parameters[position] ?? (last?.rest ? last : undefined);
}

export function requiredCount(parameters: readonly CallParameter[]): number {
  return parameters.findLastIndex((parameter) => !parameter.optional) + 1;
}

export function thisTypeOf(checker: ts.TypeChecker, signature: ts.Signature): ts.Type | undefined {
  return signature.thisParameter && checker.getTypeOfSymbol(signature.thisParameter);
}

export function typeParametersOf(symbol: ts.Symbol): readonly ts.TypeParameterDeclaration[] {
  for (const node of symbol.declarations ?? []) {
    const isGeneric =
      ts.isClassLike(node) || ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node);
    if (isGeneric && node.typeParameters) return node.typeParameters;
  }
  return [];
}

/** Whether it is declared to return `this`, which its resolved type no longer shows. */
export function returnsThis({ declaration }: ts.Signature): boolean {
  return declaration?.type?.kind === ts.SyntaxKind.ThisType;
}

/** Whether it is that of `abstract new () => T`, which abstract classes fit too. */
export function isAbstractSignature({ declaration }: ts.Signature): boolean {
  return (
    declaration !== undefined && ts.isConstructorTypeNode(declaration) && isAbstract(declaration)
  );
}

/** The type of a rest parameter that is a union of lists, which its elements do not describe. */
export function restUnionOf(checker: ts.TypeChecker, signature: ts.Signature): ts.Type | undefined {
  const last = signature.parameters.at(-1);
  const node = last?.valueDeclaration;
  const isRest = last && node && ts.isParameter(node) && node.dotDotDotToken;
  const type = isRest ? checker.getTypeOfSymbol(last) : undefined;
  return type?.isUnion() ? type : undefined;
}
