// Code that builds emit, which looks lazy or conditional and does run as the file loads.

import type { CallExpression, Node } from "oxc-parser";
import { dottedName, keyOf, stringOf } from "./nodes.js";
import { type Scope, type Value, valueOf } from "./scope.js";

/** Bundlers wrap each module as `var load = __commonJS(...)`, which runs it on the first call. */
export function wrappedModule(node: Node): Node | undefined {
  if (node.type !== "CallExpression") return undefined;
  if (!/^__(?:commonJS|esm)(?:Min)?$/.test(dottedName(node.callee) ?? "")) return undefined;
  const [argument] = node.arguments;
  if (argument?.type !== "ObjectExpression") return argument;
  const [property] = argument.properties;
  return property?.type === "Property" ? property.value : undefined;
}

/** The function that `__webpack_require__(id)` runs. */
export function webpackModule(
  { callee, arguments: [id] }: CallExpression,
  scope: Scope,
): Value | undefined {
  if (callee.type !== "Identifier" || callee.name !== "__webpack_require__" || !id) {
    return undefined;
  }
  const table = valueOf({ node: { ...callee, name: "__webpack_modules__" }, scope });
  const modules = table?.node.type === "ObjectExpression" ? table.node.properties : [];
  const found = modules.find((each) => each.type === "Property" && idOf(each.key) === idOf(id));
  return table && found?.type === "Property"
    ? { node: found.value, scope: table.scope }
    : undefined;
}

function idOf(node: Node): string | undefined {
  return node.type === "Literal" ? String(node.value) : keyOf(node, false);
}

/** Rollup's `if (hasRequiredIndex) return index;`, which the first call passes. */
export function isOnceGuard(statement: Node): boolean {
  return (
    statement.type === "IfStatement" && /^hasRequired[A-Z_$]/.test(dottedName(statement.test) ?? "")
  );
}

/** A test for production or development, each side of which some users take. */
export function isModeSwitch(test: Node): boolean {
  if (test.type !== "BinaryExpression" || !/^[=!]==?$/.test(test.operator)) return false;
  const sides = [test.left, test.right].map((side) => stringOf(side) ?? dottedName(side));
  return sides.includes("process.env.NODE_ENV") && sides.includes("production");
}
