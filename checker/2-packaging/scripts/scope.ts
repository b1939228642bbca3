// What names stand for while a file loads.

import type { Node, Program } from "oxc-parser";
import { type AnyFunction, childrenOf, descend, dottedName, isFunction } from "./nodes.js";

export interface Scope {
  /** Each name with the expression that gives its value, if that is known. */
  readonly names: ReadonlyMap<string, Value | undefined>;
  readonly outer: Scope | undefined;
}

export interface Value {
  readonly node: Node;
  readonly scope: Scope;
}

/** Blocks share the scope of their function, so a name that is bound twice has no known value. */
export function scopeOf(
  owner: Program | AnyFunction,
  outer?: Scope,
  args: readonly Value[] = [],
): Scope {
  const names = new Map<string, Value | undefined>();
  const scope = { names, outer };
  const declare = (pattern: Node, value?: Value): void => {
    const isPlain = pattern.type === "Identifier";
    for (const name of namesIn(pattern)) {
      names.set(name, isPlain && !names.has(name) ? value : undefined);
    }
  };
  if (owner.type !== "Program") owner.params.forEach((each, index) => declare(each, args[index]));
  const body = owner.type === "Program" ? owner : owner.body;
  for (const node of body ? descend(body, holdsStatements) : []) {
    if (node.type === "VariableDeclarator") {
      declare(node.id, node.init ? { node: node.init, scope } : undefined);
    } else if (node.type === "FunctionDeclaration" || node.type === "ClassDeclaration") {
      if (node.id) declare(node.id, { node, scope });
    } else if (node.type === "ImportDeclaration") {
      for (const { local } of node.specifiers) declare(local);
    } else if (
      node.type === "ExpressionStatement" &&
      node.expression.type === "AssignmentExpression"
    ) {
      const name = dottedName(node.expression.left) ?? "";
      if (names.has(name)) names.set(name, undefined);
    }
  }
  return scope;
}

export function holdsStatements(node: Node): boolean {
  if (isFunction(node) || /^(?:ExpressionStatement|ClassDeclaration)$/.test(node.type)) {
    return false;
  }
  return /^Program$|(?:Statement|Declaration|Case|Clause)$/.test(node.type);
}

function namesIn(pattern: Node): string[] {
  if (pattern.type === "Identifier") return [pattern.name];
  if (pattern.type === "Property") return namesIn(pattern.value);
  if (pattern.type === "AssignmentPattern") return namesIn(pattern.left);
  return childrenOf(pattern).flatMap(namesIn);
}

function declaringScope(name: string, scope: Scope | undefined): Scope | undefined {
  return !scope || scope.names.has(name) ? scope : declaringScope(name, scope.outer);
}

export function isGlobal(name: string, scope: Scope): boolean {
  return declaringScope(name, scope) === undefined;
}

/** Follows a name to the expression behind it. That of a global is the name itself. */
export function valueOf(value: Value, steps: number = 0): Value | undefined {
  const { node, scope } = value;
  if (node.type !== "Identifier" || isGlobal(node.name, scope)) return value;
  const next = declaringScope(node.name, scope)?.names.get(node.name);
  return next && steps < 8 ? valueOf(next, steps + 1) : undefined;
}

/** The globals by which a wrapper tells CommonJS from other hosts. */
const COMMONJS_TYPES = new Map([
  ["require", "function"],
  ["module", "object"],
  ["exports", "object"],
  ["module.exports", "object"],
]);

/** Whether a condition holds in CommonJS. Nothing if that depends on more than the format. */
export function truthOf(node: Node, scope: Scope): boolean | undefined {
  if (node.type === "UnaryExpression" && node.operator === "!") {
    const truth = truthOf(node.argument, scope);
    return truth === undefined ? undefined : !truth;
  }
  if (node.type === "LogicalExpression" && node.operator !== "??") {
    const sides = [truthOf(node.left, scope), truthOf(node.right, scope)];
    const decisive = node.operator === "||";
    if (sides.includes(decisive)) return decisive;
    return sides.includes(undefined) ? undefined : !decisive;
  }
  if (node.type === "BinaryExpression" && /^[=!]==?$/.test(node.operator)) {
    const [left, right] = [textOf(node.left, scope), textOf(node.right, scope)];
    if (left === undefined || right === undefined) return undefined;
    return (left === right) === node.operator.startsWith("=");
  }
  const type = typeOf(node, scope);
  return type === undefined ? undefined : type !== "undefined";
}

function textOf(node: Node, scope: Scope): string | undefined {
  if (node.type === "Literal") return typeof node.value === "string" ? node.value : undefined;
  const isTypeOf = node.type === "UnaryExpression" && node.operator === "typeof";
  return isTypeOf ? typeOf(node.argument, scope) : undefined;
}

function typeOf(node: Node, scope: Scope): string | undefined {
  const name = dottedName(node) ?? "";
  if (!isGlobal(name.split(".")[0] ?? "", scope)) return undefined;
  return name === "define" ? "undefined" : COMMONJS_TYPES.get(name);
}
