// Follows an object that no annotation ties to the package, to see whether it gets there anyway.

import { ts } from "../../../checker/surface/compiler.js";
import { occurrences } from "./occurrences.js";
import type { Ownership } from "./ownership.js";
import { referencesTo, symbolAt } from "./scope.js";
import { accessAt, callOf, isAssignment, isCall, isReference, keyOf, outer } from "./syntax.js";
import { casesOf, expectedTypes } from "./types.js";
import type { Codebase } from "./use.js";

/** An expression, and the way from its value to the object: keys, elements and results. */
interface Carrier {
  readonly node: ts.Node;
  readonly path: readonly string[];
}

const ELEMENT = "[]";
const RESULT = "()";
const MAX_CARRIERS = 200;
const MAX_PATH = 4;

/** The expression by which a literal, or a value of a class or type, is handed over as the owner. */
export function findArrival(
  start: ts.Node,
  ownership: Ownership,
  code: Codebase,
): ts.Node | undefined {
  const carriers = firstCarriers(start, code);
  const seen = new Set<ts.Node>();
  for (const carrier of carriers) {
    const { node, path } = carrier;
    if (seen.has(node) || path.length > MAX_PATH || seen.size > MAX_CARRIERS) continue;
    seen.add(node);
    if (node !== start && ts.isExpression(node)) {
      const expected = path.reduce(
        (types, step) => types.flatMap((type) => stepInto(type, step, code.checker)),
        expectedFor(node, code.checker),
      );
      if (ownership.inCases(expected) !== "no") return node;
    }
    carriers.push(...nextCarriers(carrier, code));
  }
  return undefined;
}

function firstCarriers(start: ts.Node, code: Codebase): Carrier[] {
  if (ts.isObjectLiteralExpression(start)) return [{ node: start, path: [] }];
  const type = ts.isTypeLiteralNode(start) ? start.parent : start;
  if (ts.isParameter(type) || ts.isVariableDeclaration(type)) return mentions(type, [], code);
  return mentions(type, [], code).flatMap(({ node }) => {
    const { parent } = node;
    if (ts.isNewExpression(parent)) return [{ node: parent, path: [] }];
    return ts.isTypeReferenceNode(parent) ? mentions(parent.parent, [], code) : [];
  });
}

function expectedFor(node: ts.Expression, checker: ts.TypeChecker): ts.Type[] {
  const { parent } = node;
  return expectedTypes(ts.isJsxSpreadAttribute(parent) ? parent.parent : node, checker);
}

function stepInto(type: ts.Type, step: string, checker: ts.TypeChecker): ts.Type[] {
  const found = (): ts.Type | undefined => {
    if (step === ELEMENT) return type.getNumberIndexType();
    if (step === RESULT) return type.getCallSignatures()[0]?.getReturnType();
    const property = type.getProperty(step);
    return property ? checker.getTypeOfSymbol(property) : type.getStringIndexType();
  };
  const next = found();
  return next ? casesOf(next, checker) : [];
}

function nextCarriers({ node, path }: Carrier, code: Codebase): Carrier[] {
  const whole = outer(node);
  const { parent } = whole;
  const [step, ...rest] = path;
  const to = (next: ts.Node, way: readonly string[] = path): Carrier[] => [
    { node: next, path: way },
  ];
  if (whole !== node) return to(whole);
  if (ts.isSpreadAssignment(parent) || ts.isSpreadElement(parent)) return to(parent.parent);
  if (ts.isArrayLiteralExpression(parent)) return to(parent, [ELEMENT, ...path]);
  if (ts.isPropertyAssignment(parent) || ts.isShorthandPropertyAssignment(parent)) {
    return to(parent.parent, [keyOf(parent) ?? "", ...path]);
  }
  if (ts.isPropertyAccessExpression(parent)) {
    return parent.name.text === step ? to(parent, rest) : [];
  }
  if (ts.isElementAccessExpression(parent)) return step === undefined ? [] : to(parent, rest);
  if (isAssignment(parent)) {
    const symbol =
      parent.right === node ? code.checker.getSymbolAtLocation(parent.left) : undefined;
    return symbol?.valueDeclaration ? mentions(symbol.valueDeclaration, path, code) : [];
  }
  if (
    ts.isConditionalExpression(parent) ||
    ts.isBinaryExpression(parent) ||
    ts.isAwaitExpression(parent)
  ) {
    return to(parent);
  }
  if (
    ts.isVariableDeclaration(parent) ||
    ts.isPropertyDeclaration(parent) ||
    ts.isParameter(parent)
  ) {
    return mentions(parent, path, code);
  }
  if (ts.isForOfStatement(parent) && ts.isVariableDeclarationList(parent.initializer)) {
    return parent.initializer.declarations.flatMap((each) => mentions(each, rest, code));
  }
  if (ts.isExportAssignment(parent)) return importsOfDefault(parent, path, code);
  if (ts.isReturnStatement(parent) || ts.isArrowFunction(parent)) {
    const source = ts.findAncestor(parent, ts.isFunctionLike);
    if (!source) return [];
    const way = [RESULT, ...path];
    return ts.isExpression(source) ? to(source, way) : mentions(source, way, code);
  }
  if (!isCall(parent)) return [];
  if (callOf(node)) return step === RESULT ? to(parent, rest) : [];
  if (/^Object\.(?:assign|freeze)$|^structuredClone$/.test(parent.expression.getText())) {
    return to(parent);
  }
  const index = parent.arguments?.findIndex((each) => each === node) ?? -1;
  const parameter = code.checker.getResolvedSignature(parent)?.getDeclaration()?.parameters[index];
  return parameter && code.isOwn(parameter) ? mentions(parameter, path, code) : [];
}

/** The expressions that read a variable, a function or a field, in any file. */
function mentions(declaration: ts.Node, path: readonly string[], code: Codebase): Carrier[] {
  const { checker, library } = code;
  const name = ts.isExpression(declaration) ? undefined : nameOf(declaration);
  if (!name) return [];
  const isDeclared = (symbol: ts.Symbol | undefined): boolean =>
    symbol !== undefined &&
    (library.resolved(symbol).declarations?.some((each) => each === declaration) ?? false);
  const isField = ts.isClassElement(declaration) || ts.isTypeElement(declaration);
  const isShared = isField || ts.findAncestor(declaration.parent, ts.isFunctionLike) === undefined;
  const nodes = isShared
    ? code.files
        .flatMap((file) => occurrences(file, name.text))
        .flatMap((token): ts.Node[] => {
          const access = accessAt(token);
          if (access) return isDeclared(checker.getSymbolAtLocation(token)) ? [access.whole] : [];
          if (ts.isImportSpecifier(token.parent) && token.parent.propertyName === token) {
            return isDeclared(checker.getSymbolAtLocation(token))
              ? referencesTo(token.parent.name, checker)
              : [];
          }
          return !isField && isReference(token) && isDeclared(symbolAt(token, checker))
            ? [token]
            : [];
        })
    : referencesTo(name, checker);
  return nodes.map((node) => ({ node, path }));
}

function nameOf(declaration: ts.Node): ts.Identifier | undefined {
  return ts.forEachChild(declaration, (child) =>
    ts.isIdentifier(child) && Reflect.get(declaration, "name") === child ? child : undefined,
  );
}

function importsOfDefault(
  exported: ts.ExportAssignment,
  path: readonly string[],
  { files, checker }: Codebase,
): Carrier[] {
  return files
    .flatMap((file) => file.statements.filter(ts.isImportDeclaration))
    .filter(
      ({ moduleSpecifier }) =>
        checker.getSymbolAtLocation(moduleSpecifier)?.valueDeclaration === exported.parent,
    )
    .flatMap(({ importClause }) =>
      importClause?.name ? referencesTo(importClause.name, checker) : [],
    )
    .map((node) => ({ node, path }));
}
