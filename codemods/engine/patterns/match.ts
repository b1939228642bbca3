import { ts } from "../../../base/compiler/typescript.js";
import type { Target } from "../library/library.js";
import { accessAt, inner, isCall, keyOf, outer, quoted, textOfKey } from "../syntax/nodes.js";
import type { Codebase } from "../uses/use.js";
import { type Pattern, pathOf } from "./pattern.js";
import { holeName, isRestHole } from "./snippet.js";

export interface Match {
  readonly node: ts.Node;
  readonly holes: Map<string, readonly ts.Node[]>;
  /** The nodes that stand for exports, with the names that the pattern has for them. */
  readonly names: Map<ts.Node, string>;
  /** Why it may be no match after all. */
  uncertainty?: string;
}

export interface Matcher {
  readonly pattern: Pattern;
  readonly code: Codebase;
  /** Whether a node is a use of an export. */
  readonly isUse: (node: ts.Node, target: Target) => boolean;
}

/** The code around a use that stands where the pattern's root does; nothing if it has no such shape. */
export function candidateAround(use: ts.Node, { head, root }: Pattern): ts.Node | undefined {
  let node = use;
  for (let part = head; part !== root; part = part.parent) {
    const whole = ts.isTypeNode(root) ? node : outer(node);
    const { parent } = whole;
    const isSameRole = ["expression", "left", "right", "tag", "operand", "typeName"].every(
      (field) =>
        (Reflect.get(part.parent, field) === part) === (Reflect.get(parent, field) === whole),
    );
    const isImportType = ts.isTypeNode(root) && ts.isImportTypeNode(parent);
    if (!isImportType && (parent.kind !== part.parent.kind || !isSameRole)) return undefined;
    node = parent;
  }
  return node;
}

export function match(node: ts.Node, matcher: Matcher): Match | undefined {
  const found: Match = { node, holes: new Map(), names: new Map() };
  return compare(matcher.pattern.root, node, found, matcher) && satisfies(found, matcher)
    ? found
    : undefined;
}

function compare(part: ts.Node, written: ts.Node, found: Match, matcher: Matcher): boolean {
  const hole = holeName(part);
  if (hole !== undefined) return bind(hole, [written], found);
  const node = inner(written);
  const same = (a: ts.Node, b: ts.Node): boolean => compare(a, b, found, matcher);
  const sameList = (a: readonly ts.Node[] = [], b: readonly ts.Node[] = []): boolean =>
    compareLists(a, b, found, matcher);
  if (ts.isParenthesizedExpression(part)) return same(part.expression, node);
  const path = pathOf(part);
  const target = path && matcher.code.library.tryFind({ entry: matcher.pattern.entry, path });
  if (path && target?.kind === "export") {
    found.names.set(node, part.getText());
    return matcher.isUse(node, target);
  }
  if (ts.isPropertyAccessExpression(part)) {
    const name = ts.isElementAccessExpression(node) ? node.argumentExpression : node.getLastToken();
    const access = name && accessAt(name);
    return (
      access?.whole === node &&
      textOfKey(name) === part.name.text &&
      same(part.expression, access.receiver)
    );
  }
  if (ts.isTypeReferenceNode(part) && (ts.isTypeReferenceNode(node) || ts.isImportTypeNode(node))) {
    const name = ts.isImportTypeNode(node) ? node.qualifier : node.typeName;
    return (
      name !== undefined &&
      same(part.typeName, name) &&
      sameList(part.typeArguments, node.typeArguments)
    );
  }
  if (ts.isStringLiteralLike(part)) return ts.isStringLiteralLike(node) && node.text === part.text;
  if (part.kind !== node.kind) return false;
  if (isCall(part) && isCall(node)) {
    return same(part.expression, node.expression) && sameList(part.arguments, node.arguments);
  }
  if (ts.isArrayLiteralExpression(part) && ts.isArrayLiteralExpression(node)) {
    return sameList(part.elements, node.elements);
  }
  if (ts.isObjectLiteralExpression(part) && ts.isObjectLiteralExpression(node)) {
    return compareObjects(part, node, found, matcher);
  }
  if (ts.isLiteralExpression(part) && ts.isLiteralExpression(node)) return part.text === node.text;
  const [parts, nodes] = [part.getChildren(), node.getChildren()];
  if (parts.length === 0) return part.getText() === node.getText();
  return (
    parts.length === nodes.length && parts.every((each, index) => same(each, nodes[index] ?? node))
  );
}

function bind(name: string, nodes: readonly ts.Node[], { holes }: Match): boolean {
  const textOf = (list: readonly ts.Node[]): string => list.map((node) => node.getText()).join();
  const earlier = holes.get(name);
  if (!earlier) holes.set(name, nodes);
  return !earlier || textOf(earlier) === textOf(nodes);
}

function compareLists(
  parts: readonly ts.Node[],
  nodes: readonly ts.Node[],
  found: Match,
  matcher: Matcher,
): boolean {
  const rest = parts.findIndex(isRestHole);
  const tail = rest < 0 ? 0 : parts.length - rest - 1;
  const middle = rest < 0 ? [] : nodes.slice(rest, Math.max(rest, nodes.length - tail));
  const spread = nodes.find((node) => ts.isSpreadElement(node) && !middle.includes(node));
  const fixed = nodes.filter((node) => !ts.isSpreadElement(node)).length;
  const isShort = nodes.length < parts.length - Number(rest >= 0);
  if (spread && (rest >= 0 || fixed <= parts.length)) {
    found.uncertainty ??= `${quoted(spread)} hides which arguments there are`;
    return true;
  }
  if (isShort || (rest < 0 && nodes.length > parts.length)) return false;
  return parts.every((part, index) => {
    if (index === rest) return bind(holeName(part) ?? "", middle, found);
    const node = rest >= 0 && index > rest ? nodes.at(index - parts.length) : nodes[index];
    return node !== undefined && compare(part, node, found, matcher);
  });
}

/** Keys match in any order, and a `$$$hole` takes the rest. */
function compareObjects(
  part: ts.ObjectLiteralExpression,
  node: ts.ObjectLiteralExpression,
  found: Match,
  matcher: Matcher,
): boolean {
  const left = new Set(node.properties);
  const rest = part.properties.find(({ name }) => name && isRestHole(name));
  const fits = part.properties.every((wanted) => {
    if (wanted === rest) return true;
    const actual = node.properties.find((each) => keyOf(each) === keyOf(wanted));
    if (!actual || !ts.isPropertyAssignment(wanted)) return false;
    left.delete(actual);
    if (ts.isShorthandPropertyAssignment(actual)) {
      return compare(wanted.initializer, actual.name, found, matcher);
    }
    return (
      ts.isPropertyAssignment(actual) &&
      compare(wanted.initializer, actual.initializer, found, matcher)
    );
  });
  if (!fits || !rest?.name) return fits && left.size === 0;
  return bind(holeName(rest.name) ?? "", [...left], found);
}

function satisfies(found: Match, { pattern, code }: Matcher): boolean {
  for (const [name, constraint] of pattern.where) {
    for (const node of found.holes.get(name) ?? []) {
      const isReceiver =
        Reflect.get(node.parent, "expression") === node && !ts.isSpreadElement(node.parent);
      const verdict = constraint.judge(code.checker.getTypeAtLocation(node), code, isReceiver);
      if (verdict === "no") return false;
      if (verdict === "any") {
        found.uncertainty ??= `${quoted(node)} has type any, and may be of type ${constraint.text}`;
      }
      if (verdict === "partly") {
        found.uncertainty ??= `${quoted(node)} is not always of type ${constraint.text}`;
      }
    }
  }
  return true;
}
