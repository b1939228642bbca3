// The project's own types that a value of the package fits by shape, with no word of the package.

import { ts } from "../../../base/compiler/typescript.js";
import { callOf } from "../syntax/nodes.js";
import { descendants } from "../syntax/occurrences.js";
import type { Ownership } from "./ownership.js";
import { readersOf } from "./readers.js";
import { declarationAt } from "./scope.js";
import { heritageOf } from "./types.js";
import type { Codebase } from "./use.js";

/** An expression or a subclass by which the owner comes to be taken for the given type or class. */
export function findImpostor(
  type: ts.Node,
  ownership: Ownership,
  code: Codebase,
): ts.Node | undefined {
  const { checker } = code;
  if (ts.isClassLike(type)) {
    const heirs = readersOf(type, code).flatMap(({ parent }) =>
      ts.isHeritageClause(parent.parent) ? parent.parent.parent : [],
    );
    return heirs.find((heir) => ownership.inCases(heritageOf(heir, checker)) !== "no")?.name;
  }
  return takenFor(type, code).find(
    (each) => ownership.inType(checker.getTypeAtLocation(each)) !== "no",
  );
}

/** The values and the types that must fit an interface or a type literal. */
export function takenFor(type: ts.Node, code: Codebase): ts.Node[] {
  const { parent } = type;
  if (ts.isConditionalTypeNode(parent) && parent.extendsType === type) {
    return testedBy(parent, code);
  }
  return holdersOf(type, code).flatMap((holder) => valuesOf(holder, code));
}

/** What `T extends ... ? ... : ...` is asked of: `T`, and the arguments that an alias gets for it. */
function testedBy({ checkType }: ts.ConditionalTypeNode, code: Codebase): ts.Node[] {
  const parameter =
    ts.isTypeReferenceNode(checkType) && declarationAt(checkType.typeName, code.checker);
  if (!parameter || !ts.isTypeAliasDeclaration(parameter.parent)) return [checkType];
  const alias = parameter.parent;
  const index = alias.typeParameters?.findIndex((each) => each === parameter) ?? -1;
  const given = readersOf(alias, code).flatMap(({ parent }) =>
    ts.isTypeReferenceNode(parent) ? (parent.typeArguments?.[index] ?? []) : [],
  );
  return [checkType, ...given];
}

/** The declarations that are annotated with a type: in place, by its name, or as a bound. */
function holdersOf(type: ts.Node, code: Codebase): ts.Node[] {
  const named = (declaration: ts.Node): ts.Node[] =>
    readersOf(declaration, code)
      .filter(({ parent }) => ts.isTypeReferenceNode(parent))
      .map(({ parent }) => parent.parent);
  const { parent } = type;
  const declaration = ts.isTypeAliasDeclaration(parent) ? parent : type;
  const holders = ts.isTypeLiteralNode(declaration) ? [parent] : named(declaration);
  return holders.flatMap((each) => (ts.isTypeParameterDeclaration(each) ? named(each) : each));
}

/** What a variable or a field starts as, what a function returns, or what a parameter is given. */
function valuesOf(holder: ts.Node, code: Codebase): ts.Node[] {
  if (ts.isVariableDeclaration(holder) || ts.isPropertyDeclaration(holder)) {
    return holder.initializer ? [holder.initializer] : [];
  }
  if (ts.isSatisfiesExpression(holder)) return [holder.expression];
  if (ts.isFunctionLike(holder)) return resultsOf(holder);
  if (!ts.isParameter(holder)) return [];
  return [...(holder.initializer ? [holder.initializer] : []), ...argumentsFor(holder, code)];
}

function resultsOf(source: ts.SignatureDeclaration): ts.Node[] {
  if (ts.isArrowFunction(source) && !ts.isBlock(source.body)) return [source.body];
  return descendants(source)
    .filter(ts.isReturnStatement)
    .filter((each) => ts.findAncestor(each, ts.isFunctionLike) === source)
    .flatMap(({ expression }) => expression ?? []);
}

function argumentsFor(holder: ts.ParameterDeclaration, code: Codebase): ts.Node[] {
  const { parent: source } = holder;
  const index = source.parameters.findIndex((each) => each === holder);
  const isNamedOutside = ts.isExpression(source) || ts.isConstructorDeclaration(source);
  return readersOf(isNamedOutside ? source.parent : source, code).flatMap(
    (callee) => callOf(callee)?.arguments?.[index] ?? [],
  );
}
