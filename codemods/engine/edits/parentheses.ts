import { ts } from "../../../base/compiler/typescript.js";

const Kind = ts.SyntaxKind;

/** From the loosest binding to the tightest. */
const OPERATORS: readonly (readonly string[])[] = [
  [","],
  [],
  [],
  ["??", "||"],
  ["&&"],
  ["|"],
  ["^"],
  ["&"],
  ["==", "!=", "===", "!=="],
  ["<", ">", "<=", ">=", "instanceof", "in"],
  ["<<", ">>", ">>>"],
  ["+", "-"],
  ["*", "/", "%"],
  ["**"],
];
const [ASSIGNMENT, CONDITIONAL, RELATIONAL, UNARY, POSTFIX, MEMBER] = [1, 2, 9, 14, 15, 16];

/** Whether `node` must be put in parentheses to mean itself in the place of `place`. */
export function needsParentheses(node: ts.Node, place: ts.Node): boolean {
  if (ts.isTypeNode(node) && !ts.isExpression(node)) return typeLevel(node) < typeDemand(place);
  const { parent } = place;
  const isHead = ["expression", "tag"].some((field) => Reflect.get(parent, field) === place);
  if (isHead && isSuffixed(parent)) {
    const asserted = ts.isNonNullExpression(node) ? node.expression : node;
    if (ts.isOptionalChain(asserted) && !ts.isOptionalChain(place)) return true;
    if (ts.isNumericLiteral(node) || (ts.isNewExpression(node) && !node.arguments)) return true;
    return level(node) < MEMBER || (ts.isNewExpression(parent) && holdsCall(node));
  }
  if (ts.isBinaryExpression(parent) && mixesNullish(node, parent)) return true;
  if (ts.isPrefixUnaryExpression(parent) && ts.isPrefixUnaryExpression(node)) {
    return parent.operator !== Kind.ExclamationToken;
  }
  return level(node) < demand(place);
}

function isSuffixed(node: ts.Node): boolean {
  return (
    ts.isPropertyAccessExpression(node) ||
    ts.isElementAccessExpression(node) ||
    ts.isCallExpression(node) ||
    ts.isNewExpression(node) ||
    ts.isTaggedTemplateExpression(node) ||
    ts.isNonNullExpression(node) ||
    ts.isExpressionWithTypeArguments(node) ||
    ts.isDecorator(node)
  );
}

function holdsCall(node: ts.Node): boolean {
  const isAccess = ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);
  return ts.isCallExpression(node) || (isAccess && holdsCall(node.expression));
}

function operatorOf({ operatorToken }: ts.BinaryExpression): string {
  return ts.tokenToString(operatorToken.kind) ?? "";
}

function mixesNullish(node: ts.Node, parent: ts.BinaryExpression): boolean {
  const both = ts.isBinaryExpression(node) ? [operatorOf(node), operatorOf(parent)] : [];
  return both.includes("??") && (both.includes("||") || both.includes("&&"));
}

function level(node: ts.Node): number {
  if (ts.isBinaryExpression(node)) {
    const index = OPERATORS.findIndex((group) => group.includes(operatorOf(node)));
    return index < 0 ? ASSIGNMENT : index;
  }
  if (ts.isArrowFunction(node) || ts.isYieldExpression(node)) return ASSIGNMENT;
  if (ts.isConditionalExpression(node)) return CONDITIONAL;
  if (ts.isAsExpression(node) || ts.isSatisfiesExpression(node)) return RELATIONAL;
  if (isUnary(node)) return UNARY;
  return ts.isPostfixUnaryExpression(node) ? POSTFIX : MEMBER;
}

function isUnary(node: ts.Node): boolean {
  return (
    ts.isPrefixUnaryExpression(node) ||
    ts.isAwaitExpression(node) ||
    ts.isTypeOfExpression(node) ||
    ts.isVoidExpression(node) ||
    ts.isDeleteExpression(node) ||
    ts.isTypeAssertionExpression(node)
  );
}

/** The loosest level that may stand in a place. */
function demand(place: ts.Node): number {
  const { parent } = place;
  if (ts.isBinaryExpression(parent)) {
    const own = level(parent);
    const isLeft = parent.left === place;
    if (operatorOf(parent) === "**") return isLeft ? POSTFIX : own;
    if (own === ASSIGNMENT) return isLeft ? MEMBER : own;
    return isLeft ? own : own + 1;
  }
  if (ts.isConditionalExpression(parent) && parent.condition === place) return CONDITIONAL + 1;
  if (ts.isAsExpression(parent) || ts.isSatisfiesExpression(parent)) return RELATIONAL + 1;
  if (isUnary(parent)) return UNARY;
  if (ts.isPostfixUnaryExpression(parent)) return MEMBER;
  return ts.isParenthesizedExpression(parent) || ts.isStatement(parent) ? 0 : ASSIGNMENT;
}

function typeLevel(node: ts.Node): number {
  if (
    ts.isFunctionTypeNode(node) ||
    ts.isConstructorTypeNode(node) ||
    ts.isConditionalTypeNode(node)
  ) {
    return 0;
  }
  if (ts.isUnionTypeNode(node)) return 1;
  if (ts.isIntersectionTypeNode(node)) return 2;
  return ts.isTypeOperatorNode(node) || ts.isTypeQueryNode(node) ? 3 : 4;
}

function typeDemand(place: ts.Node): number {
  const { parent } = place;
  if (ts.isArrayTypeNode(parent) || ts.isOptionalTypeNode(parent)) return 4;
  if (ts.isIndexedAccessTypeNode(parent)) return parent.objectType === place ? 4 : 0;
  if (ts.isConditionalTypeNode(parent)) {
    return Number(parent.checkType === place || parent.extendsType === place);
  }
  const isOperand =
    ts.isUnionTypeNode(parent) ||
    ts.isIntersectionTypeNode(parent) ||
    ts.isTypeOperatorNode(parent);
  return isOperand ? typeLevel(parent) : 0;
}

/** The statement or arrow function that starts its expression with `node`. */
function opened(node: ts.Node): ts.Node | undefined {
  const { parent } = node;
  if (ts.isArrowFunction(parent)) return parent.body === node ? parent : undefined;
  if (ts.isExportAssignment(parent)) return parent;
  if (parent.getStart() !== node.getStart()) return undefined;
  if (ts.isExpressionStatement(parent)) return parent;
  return ts.isExpression(parent) ? opened(parent) : undefined;
}

/** Keeps the start of `text` from being read as a block, a declaration or the line before. */
export function guardStart(text: string, place: ts.Node): string {
  if (!ts.isExpression(place)) return text;
  const before = place.getSourceFile().text[place.getStart() - 1] ?? "";
  // Two signs would make one operator, and a keyword and a name one word.
  if (/^(?:\+\+|--|\/\/|\w[\w$])/.test(before + text.charAt(0))) return ` ${text}`;
  const context = /^(?:[{([`+\-/<]|(?:async\s+)?function\b|class\b)/.test(text)
    ? opened(place)
    : undefined;
  if (!context) return text;
  if (ts.isArrowFunction(context)) return text.startsWith("{") ? `(${text})` : text;
  const guarded =
    /^[{a-z]/.test(text) && !(ts.isExportAssignment(context) && text.startsWith("{"))
      ? `(${text})`
      : text;
  return ts.isExpressionStatement(context) && followsOpenStatement(context)
    ? `;${guarded}`
    : guarded;
}

export function siblingsOf(statement: ts.Node): readonly ts.Node[] | undefined {
  const { parent } = statement;
  const holdsList =
    ts.isSourceFile(parent) ||
    ts.isBlock(parent) ||
    ts.isModuleBlock(parent) ||
    ts.isCaseOrDefaultClause(parent);
  return holdsList ? parent.statements : undefined;
}

/** Whether the statement before this one could take it in, for want of a semicolon. */
export function followsOpenStatement(statement: ts.Node): boolean {
  const siblings = siblingsOf(statement) ?? [];
  const previous = siblings[siblings.indexOf(statement) - 1];
  const last = previous?.getLastToken();
  if (!previous || !last || last.kind === Kind.SemicolonToken) return false;
  const closesDeclaration =
    last.kind === Kind.CloseBraceToken &&
    ts.findAncestor(last.parent, (each) => each === previous.parent || ts.isExpression(each)) ===
      previous.parent;
  return !closesDeclaration;
}
