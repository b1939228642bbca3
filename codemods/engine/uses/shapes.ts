// The project's own types that a value of the package fits by shape, with no word of the package.

import { ts } from "../../../checker/surface/compiler.js";
import type { Ownership } from "./ownership.js";
import { readersOf } from "./readers.js";
import { callOf } from "./syntax.js";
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
  return holdersOf(type, code)
    .flatMap((holder) => valuesOf(holder, code))
    .find((value) => ownership.inType(checker.getTypeAtLocation(value)) !== "no");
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

/** What a variable or a field starts as, or what the calls of its function give a parameter. */
function valuesOf(holder: ts.Node, code: Codebase): ts.Node[] {
  if (ts.isVariableDeclaration(holder) || ts.isPropertyDeclaration(holder)) {
    return holder.initializer ? [holder.initializer] : [];
  }
  if (!ts.isParameter(holder)) return [];
  const { parent: source } = holder;
  const index = source.parameters.findIndex((each) => each === holder);
  const isNamedOutside = ts.isExpression(source) || ts.isConstructorDeclaration(source);
  return readersOf(isNamedOutside ? source.parent : source, code).flatMap(
    (callee) => callOf(callee)?.arguments?.[index] ?? [],
  );
}
