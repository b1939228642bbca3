// Questions about code that the scripts of several migrations ask.

import { type CallExpression, type NewExpression, Node, SyntaxKind } from "ts-morph";
import type { Piece, Tools } from "../index.js";

/** The call or the `new` whose callee a node is. */
export function callOf(callee: Node): CallExpression | NewExpression | undefined {
  const parent = callee.getParent();
  const isCall = Node.isCallExpression(parent) || Node.isNewExpression(parent);
  return isCall && parent.getExpression() === callee ? parent : undefined;
}

/** The calls of a function, a method or a constructor of the old release. */
export function callsOf(symbol: string, tools: Tools): (CallExpression | NewExpression)[] {
  return tools.uses(symbol).flatMap((use) => callOf(use) ?? []);
}

/** The `a` of `a.b` and of `a.b()`. */
export function receiverOf(node: Node | undefined): Node | undefined {
  const access = Node.isCallExpression(node) ? node.getExpression() : node;
  return Node.isPropertyAccessExpression(access) ? access.getExpression() : undefined;
}

/** The `b` of `a.b` and of `a.b()`. */
export function memberOf(node: Node | undefined): string | undefined {
  const access = Node.isCallExpression(node) ? node.getExpression() : node;
  return Node.isPropertyAccessExpression(access) ? access.getName() : undefined;
}

export function declarationOf(node: Node): Node | undefined {
  const parent = node.getParent();
  const symbol = Node.isShorthandPropertyAssignment(parent)
    ? parent.getValueSymbol()
    : node.getSymbol();
  return (symbol?.getAliasedSymbol() ?? symbol)?.getDeclarations()[0];
}

/** What a constant was set to, followed through further constants; any other node as it is. */
export function valueOf(node: Node): Node {
  const seen = new Set([node]);
  let value = node;
  for (const each of seen) {
    value = each;
    const declaration = Node.isIdentifier(each) ? declarationOf(each) : undefined;
    const isConstant =
      Node.isVariableDeclaration(declaration) &&
      declaration.getVariableStatement()?.getDeclarationKind().toString() === "const";
    const next = isConstant ? declaration.getInitializer() : undefined;
    if (next) seen.add(next);
  }
  return value;
}

/** The string or the number that an expression always is. */
export function constantOf(node: Node | undefined): string | number | undefined {
  const value = node && valueOf(node).getType().getLiteralValue();
  return typeof value === "object" ? undefined : value;
}

/** The values of an object literal that has just these keys, each with a value of its own. */
export function fieldsOf(node: Node | undefined, keys: readonly string[]): Node[] | undefined {
  if (!Node.isObjectLiteralExpression(node)) return undefined;
  const values = keys.flatMap((key) => {
    const property = node.getProperty(key);
    if (Node.isShorthandPropertyAssignment(property)) return property.getNameNode();
    return (Node.isPropertyAssignment(property) && property.getInitializer()) || [];
  });
  const isAll = values.length === keys.length && node.getProperties().length === keys.length;
  return isAll ? values : undefined;
}

export function isFunction(node: Node): boolean {
  return Node.isFunctionLikeDeclaration(node) || Node.isFunctionExpression(node);
}

export function isJavaScript(node: Node): boolean {
  return /\.[cm]?jsx?$/.test(node.getSourceFile().getFilePath());
}

export function mentionsThis(node: Node): boolean {
  const all = [node, ...node.getDescendants()];
  return all.some((each) => each.isKind(SyntaxKind.ThisKeyword));
}

/** `name`, or else `name2` and so on: the first that no identifier in the scope spells. */
export function freeName(
  name: string,
  scope: Node,
  taken: ReadonlySet<string> = new Set(),
): string {
  const names = scope
    .getDescendantsOfKind(SyntaxKind.Identifier)
    .filter((each) => receiverOf(each.getParent()) === each || !memberOf(each.getParent()))
    .map((each) => each.getText());
  let free = name;
  for (let number = 2; names.includes(free) || taken.has(free); number += 1) free = name + number;
  return free;
}

/** The name of the variable or the property that a value is put into. */
export function nameGivenTo(value: Node): string | undefined {
  const parent = value.getParent();
  if (Node.isVariableDeclaration(parent) || Node.isPropertyDeclaration(parent)) {
    return /^#?([\w$]+)$/.exec(parent.getName())?.[1];
  }
  return Node.isBinaryExpression(parent) && parent.getRight() === value
    ? /[\w$]+$/.exec(parent.getLeft().getText())?.[0]
    : undefined;
}

export function pascalCase(text: string): string {
  const words = text
    .split(/[^a-z\d]+/i)
    .map((word) => word.charAt(0).toUpperCase() + word.slice(1));
  return words.join("").replace(/^\d+/, "");
}

export function joined(pieces: readonly Piece[], separator: string, { code }: Tools): Piece {
  const [first = "", ...rest] = pieces;
  return rest.reduce<Piece>((all, piece) => code`${all}${separator}${piece}`, first);
}
