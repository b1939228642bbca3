// Questions that the syntax alone answers.

import { ts } from "../../../base/compiler/typescript.js";
import { isJavaScriptSource } from "../../../base/files/extensions.js";

type Wrapper =
  | ts.ParenthesizedExpression
  | ts.NonNullExpression
  | ts.AssertionExpression
  | ts.SatisfiesExpression;

function isWrapper(node: ts.Node): node is Wrapper {
  return (
    ts.isParenthesizedExpression(node) ||
    ts.isNonNullExpression(node) ||
    ts.isAssertionExpression(node) ||
    ts.isSatisfiesExpression(node)
  );
}

/** The expression without the parentheses and assertions around it. */
export function inner(node: ts.Node): ts.Node {
  return isWrapper(node) ? inner(node.expression) : node;
}

/** The expression with them. */
export function outer(node: ts.Node): ts.Node {
  return isWrapper(node.parent) && node.parent.expression === node ? outer(node.parent) : node;
}

export type Call = ts.CallExpression | ts.NewExpression;

export function isCall(node: ts.Node): node is Call {
  return ts.isCallExpression(node) || ts.isNewExpression(node);
}

export function callOf(callee: ts.Node): Call | undefined {
  const whole = outer(callee);
  return isCall(whole.parent) && whole.parent.expression === whole ? whole.parent : undefined;
}

/** The last name of a callee: `spyOn` for `vi.spyOn(...)`. */
export function calleeName({ expression }: Call): string {
  if (ts.isPropertyAccessExpression(expression)) return expression.name.text;
  return ts.isIdentifier(expression) ? expression.text : "";
}

/** For the name in `a.name`, `a["name"]` or `A["name"]`: the whole access, and what it reads from. */
export function accessAt(token: ts.Node): { whole: ts.Node; receiver: ts.Node } | undefined {
  const { parent } = token;
  if (ts.isPropertyAccessExpression(parent) && parent.name === token) {
    return { whole: parent, receiver: parent.expression };
  }
  if ((ts.isQualifiedName(parent) || ts.isJSDocMemberName(parent)) && parent.right === token) {
    return { whole: parent, receiver: parent.left };
  }
  if (!ts.isStringLiteralLike(token)) return undefined;
  if (ts.isElementAccessExpression(parent) && parent.argumentExpression === token) {
    return { whole: parent, receiver: parent.expression };
  }
  const whole = parent.parent;
  return ts.isLiteralTypeNode(parent) && ts.isIndexedAccessTypeNode(whole)
    ? { whole, receiver: whole.objectType }
    : undefined;
}

/** The object whose member the string names in `spyOn(object, "name")` and its kin. */
export function spiedAt(token: ts.Node): ts.Node | undefined {
  const call = token.parent;
  if (!ts.isStringLiteralLike(token) || !ts.isCallExpression(call)) return undefined;
  const { expression: callee } = call;
  if (ts.isPropertyAccessExpression(callee) && callee.name.text === "hasOwnProperty") {
    return callee.expression;
  }
  const takesKey =
    /^(?:spyOn|spyOnProperty|stub|spy|replaceProperty|replace|hasOwn|defineProperty)$/.test(
      calleeName(call),
    ) ||
    /(?:\bReflect\.\w+|\bmock\.(?:method|getter|setter)|\.hasOwnProperty\.call)$/.test(
      callee.getText(),
    );
  return takesKey && call.arguments[1] === token ? call.arguments[0] : undefined;
}

/** The node that a token is the name or the key of, also as `["name"]`. */
export function namedBy(token: ts.Node): ts.Node | undefined {
  const isComputed = ts.isComputedPropertyName(token.parent) && ts.isStringLiteralLike(token);
  const key = isComputed ? token.parent : token;
  const holder = key.parent;
  const name: unknown = Reflect.get(holder, "propertyName") ?? Reflect.get(holder, "name");
  return name === key && !ts.isPropertyAccessExpression(holder) ? holder : undefined;
}

export function keyOf({ name }: ts.Node & { readonly name?: ts.Node }): string | undefined {
  return textOfKey(name);
}

export function textOfKey(name: ts.Node | undefined): string | undefined {
  if (name && ts.isComputedPropertyName(name)) {
    return ts.isStringLiteralLike(name.expression) ? name.expression.text : undefined;
  }
  return name && (ts.isIdentifier(name) || ts.isStringLiteralLike(name)) ? name.text : undefined;
}

/** Whether an identifier reads a variable or a type from its scope. */
export function isReference(node: ts.Node): node is ts.Identifier {
  if (!ts.isIdentifier(node) || accessAt(node) || importTypeOf(node)) return false;
  const { parent } = node;
  if (ts.isShorthandPropertyAssignment(parent)) return true;
  if (ts.isExportSpecifier(parent)) {
    return !parent.parent.parent.moduleSpecifier && (parent.propertyName ?? parent.name) === node;
  }
  if (ts.isJSDocLinkLike(parent) || ts.isJSDocNameReference(parent)) return true;
  if (isTagName(node)) return !/^[a-z]/.test(node.text);
  return !["name", "propertyName", "label", "tagName"].some(
    (field) => Reflect.get(parent, field) === node,
  );
}

export function isTagName(node: ts.Node): boolean {
  const { parent } = node;
  return (
    (ts.isJsxOpeningLikeElement(parent) || ts.isJsxClosingElement(parent)) &&
    parent.tagName === node
  );
}

/** For the first name in `import("lib").Name`, that type. */
export function importTypeOf(node: ts.Node): ts.ImportTypeNode | undefined {
  const { parent } = node;
  if (ts.isQualifiedName(parent)) return parent.left === node ? importTypeOf(parent) : undefined;
  return ts.isImportTypeNode(parent) && parent.qualifier === node ? parent : undefined;
}

/** Whether a name stands where a type does. The operand of `typeof` is a value. */
export function namesType(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isQualifiedName(parent) || ts.isPropertyAccessExpression(parent)) return namesType(parent);
  if (ts.isImportTypeNode(parent)) return !parent.isTypeOf;
  if (ts.isExpressionWithTypeArguments(parent)) return ts.isPartOfTypeNode(parent);
  return ts.isTypeReferenceNode(parent);
}

/** Whether the node is gone when the code runs. */
export function isErased(node: ts.Node): boolean {
  const isTypeOnly = (each: ts.Node): boolean =>
    ts.isPartOfTypeNode(each) || ts.isJSDoc(each) || ts.isTypeOnlyImportOrExportDeclaration(each);
  return ts.findAncestor(node, isTypeOnly) !== undefined;
}

export function isInDocLink(node: ts.Node): boolean {
  return (
    ts.findAncestor(node, (each) => ts.isJSDocLinkLike(each) || ts.isJSDocNameReference(each)) !==
    undefined
  );
}

export function isAssignment(node: ts.Node): node is ts.BinaryExpression {
  if (!ts.isBinaryExpression(node)) return false;
  const { kind } = node.operatorToken;
  return kind >= ts.SyntaxKind.FirstAssignment && kind <= ts.SyntaxKind.LastAssignment;
}

/** Whether the expression is assigned to, as a whole or as a part of a destructuring. */
export function isWritten(node: ts.Node): boolean {
  const whole = outer(node);
  const { parent } = whole;
  if (isAssignment(parent)) return parent.left === whole;
  if (ts.isForOfStatement(parent) || ts.isForInStatement(parent)) {
    return parent.initializer === whole;
  }
  if (ts.isPropertyAssignment(parent)) {
    return parent.initializer === whole && isWritten(parent.parent);
  }
  if (ts.isArrayLiteralExpression(parent)) return isWritten(parent);
  return isUpdate(parent) || ts.isDeleteExpression(parent);
}

export function isUpdate(node: ts.Node): boolean {
  const { PlusPlusToken, MinusMinusToken } = ts.SyntaxKind;
  return (
    (ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node)) &&
    (node.operator === PlusPlusToken || node.operator === MinusMinusToken)
  );
}

export function isJavaScript(file: ts.SourceFile): boolean {
  return isJavaScriptSource(file.fileName);
}

/** A piece of code, short enough to quote in a message. */
export function quoted(node: ts.Node): string {
  const text = node.getText().replaceAll(/\s+/g, " ");
  return `\`${text.length > 50 ? `${text.slice(0, 47)}...` : text}\``;
}
