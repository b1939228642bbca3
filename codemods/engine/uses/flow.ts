// Follows an object that no annotation ties to the package, to see whether it gets there anyway.

import { ts } from "../../../base/compiler/typescript.js";
import {
  type Call,
  callOf,
  calleeName,
  isAssignment,
  isCall,
  keyOf,
  outer,
  textOfKey,
} from "../syntax/nodes.js";
import type { Ownership } from "./ownership.js";
import { readersOf } from "./readers.js";
import { referencesTo } from "./scope.js";
import { casesOf, expectedTypes, isMapped } from "./types.js";
import type { Codebase } from "./use.js";

/** An expression, and the way from its value to the member: keys, elements and results. */
interface Carrier {
  readonly node: ts.Node;
  readonly path: readonly string[];
}

const ELEMENT = "[]";
const RESULT = "()";
const MAX_CARRIERS = 200;
const MAX_PATH = 5;
const VISITORS = /^(?:map|flatMap|forEach|filter|find|some|every)$/;

/** The expression by which a literal, or a value of a class or type, is handed over as the owner. */
export function findArrival(
  start: ts.Node,
  ownership: Ownership,
  code: Codebase,
): ts.Node | undefined {
  const carriers = firstCarriers(start, [ownership.name], code);
  const isComplete = ownership.resembles(start);
  const seen = new Set<ts.Node>();
  for (const carrier of carriers) {
    const { node, path } = carrier;
    if (seen.has(node) || path.length === 0 || path.length > MAX_PATH || seen.size > MAX_CARRIERS) {
      continue;
    }
    seen.add(node);
    if (node !== start && ts.isExpression(node)) {
      const expected = path
        .slice(0, -1)
        .reduce(
          (types, step) => types.flatMap((type) => stepInto(type, step, code.checker)),
          expectedFor(node, isComplete, code.checker),
        );
      if (ownership.inCases(expected) !== "no") return node;
    }
    carriers.push(...nextCarriers(carrier, code));
  }
  return undefined;
}

function firstCarriers(start: ts.Node, path: readonly string[], code: Codebase): Carrier[] {
  if (ts.isObjectLiteralExpression(start)) return [{ node: start, path }];
  const type = ts.isTypeLiteralNode(start) ? start.parent : start;
  if (ts.isParameter(type) || ts.isVariableDeclaration(type)) return mentions(type, path, code);
  return readersOf(type, code).flatMap(({ parent }) => {
    if (ts.isNewExpression(parent)) return [{ node: parent, path }];
    return ts.isTypeReferenceNode(parent) ? mentions(parent.parent, path, code) : [];
  });
}

function expectedFor(node: ts.Expression, isComplete: boolean, checker: ts.TypeChecker): ts.Type[] {
  const { parent } = node;
  if (ts.isJsxSpreadAttribute(parent)) return expectedTypes(parent.parent, checker);
  if (isComplete) return expectedTypes(node, checker);
  // A mere part of the owner fits only a type that says so, and inference is by far the dearest step.
  if (isCall(parent)) {
    const declared = declaredFor(parent, node, checker);
    return declared.some(isMapped) ? expectedTypes(node, checker) : declared;
  }
  const context = ts.findAncestor(parent, (each) => isCall(each) || ts.isStatement(each));
  const source = ts.isReturnStatement(parent)
    ? ts.findAncestor(parent, ts.isFunctionLike)
    : undefined;
  const isInferred = source ? !source.type : context !== undefined && isCall(context);
  return isInferred ? [] : expectedTypes(node, checker);
}

function declaredFor(call: Call, argument: ts.Expression, checker: ts.TypeChecker): ts.Type[] {
  const index = call.arguments?.indexOf(argument) ?? -1;
  if (index < 0) return [];
  const callee = checker.getTypeAtLocation(call.expression).getNonNullableType();
  return [...callee.getCallSignatures(), ...callee.getConstructSignatures()].flatMap((signature) =>
    casesOf(signature.getTypeParameterAtPosition(index), checker),
  );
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
    if (step === ELEMENT && VISITORS.test(parent.name.text)) return visited(parent, rest, code);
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
  return isCall(parent) ? throughCall(parent, { node, path }, code) : [];
}

/** The callback of `list.forEach(...)` is handed each element. */
function visited(method: ts.Node, path: readonly string[], code: Codebase): Carrier[] {
  const [callback] = callOf(method)?.arguments ?? [];
  const [element] = callback && ts.isFunctionLike(callback) ? callback.parameters : [];
  return element ? mentions(element, path, code) : [];
}

function throughCall(call: Call, { node, path }: Carrier, code: Codebase): Carrier[] {
  const [step, ...rest] = path;
  if (callOf(node)) return step === RESULT ? [{ node: call, path: rest }] : [];
  if (step === RESULT && calleeName(call) === "map") {
    return [{ node: call, path: [ELEMENT, ...rest] }];
  }
  if (/^Object\.(?:assign|freeze)$|^structuredClone$/.test(call.expression.getText())) {
    return [{ node: call, path }];
  }
  const index = call.arguments?.findIndex((each) => each === node) ?? -1;
  const callee = code.checker.getTypeAtLocation(call.expression).getNonNullableType();
  return [...callee.getCallSignatures(), ...callee.getConstructSignatures()]
    .flatMap(({ declaration }) => declaration?.parameters[index] ?? [])
    .filter((parameter) => code.isOwn(parameter))
    .flatMap((parameter) => mentions(parameter, path, code));
}

/** The expressions that read a declaration, or the parts of it that a destructuring takes. */
function mentions(declaration: ts.Node, path: readonly string[], code: Codebase): Carrier[] {
  const pattern = ts.forEachChild(declaration, (child) =>
    ts.isObjectBindingPattern(child) || ts.isArrayBindingPattern(child) ? child : undefined,
  );
  if (!pattern) return readersOf(declaration, code).map((node) => ({ node, path }));
  const [step, ...rest] = path;
  const elements = [...pattern.elements].filter(ts.isBindingElement);
  const taken = elements.filter(
    (each) => step === ELEMENT || step === textOfKey(each.propertyName ?? each.name),
  );
  const others = taken.length === 0 ? elements.filter((each) => each.dotDotDotToken) : [];
  return [
    ...taken.flatMap((each) => mentions(each, rest, code)),
    ...others.flatMap((each) => mentions(each, path, code)),
  ];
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
