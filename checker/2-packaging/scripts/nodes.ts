// Small questions about a syntax tree.

import type { ArrowFunctionExpression, Function as FunctionNode, Node } from "oxc-parser";
import { isRecord } from "../../../base/files/json.js";

export type AnyFunction = FunctionNode | ArrowFunctionExpression;

export function isFunction(node: Node): node is AnyFunction {
  return (
    node.type === "FunctionDeclaration" ||
    node.type === "FunctionExpression" ||
    node.type === "ArrowFunctionExpression"
  );
}

export function childrenOf(node: Node): Node[] {
  const children: Node[] = [];
  const values: unknown[] = Object.values(node);
  for (const value of values) {
    if (isNode(value)) children.push(value);
    else if (Array.isArray(value)) for (const item of value) if (isNode(item)) children.push(item);
  }
  return children;
}

function isNode(value: unknown): value is Node {
  return isRecord(value) && typeof value.type === "string";
}

/** The node and all below it, leaving out what is below those that `enters` refuses. */
export function* descend(root: Node, enters: (node: Node) => boolean): Generator<Node> {
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    yield node;
    if (enters(node)) for (const child of childrenOf(node).toReversed()) pending.push(child);
  }
}

export function stringOf(node: Node | null | undefined): string | undefined {
  if (node?.type === "Literal") return typeof node.value === "string" ? node.value : undefined;
  const isPlain = node?.type === "TemplateLiteral" && node.expressions.length === 0;
  return isPlain ? (node.quasis[0]?.value.cooked ?? undefined) : undefined;
}

/** The name of a property, unless it is computed at run time. */
export function keyOf(key: Node, isComputed: boolean): string | undefined {
  return key.type === "Identifier" && !isComputed ? key.name : stringOf(key);
}

/** `a.b.c` for that expression, and nothing for one that is no chain of names. */
export function dottedName(node: Node): string | undefined {
  if (node.type === "Identifier") return node.name;
  if (node.type !== "MemberExpression") return undefined;
  const [owner, key] = [dottedName(node.object), keyOf(node.property, node.computed)];
  return owner === undefined || key === undefined ? undefined : `${owner}.${key}`;
}
