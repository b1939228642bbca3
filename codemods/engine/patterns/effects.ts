// Whether a rewrite would change when, or how often, the code in its holes runs.

import { ts } from "../../../base/compiler/typescript.js";
import {
  inner,
  isAssignment,
  isCall,
  isReference,
  isUpdate,
  isWritten,
  quoted,
} from "../syntax/nodes.js";
import { occurrences } from "../syntax/occurrences.js";
import { isConstant, symbolAt } from "../uses/scope.js";

/** From harmless to not: a fixed value, a new object, one that may change, and a side effect. */
const [FIXED, FRESH, READ, EFFECT] = [0, 1, 2, 3];

export interface HoleFlow {
  /** The code that one hole stands for. */
  readonly nodes: readonly ts.Node[];
  /** Where the pattern has the hole, if it may run later or not at all there. */
  readonly origin?: ts.Node | undefined;
  /** Where the replacement has it. */
  readonly places: readonly ts.Node[];
}

/** Why the holes cannot go where the replacement has them; nothing if they can. */
export function hazardIn(flows: readonly HoleFlow[], checker: ts.TypeChecker): string | undefined {
  const weighed = flows.flatMap((flow) => {
    const weights = flow.nodes.map((node) => weigh(node, checker));
    const weight = Math.max(FIXED, ...weights);
    const node = flow.nodes[weights.indexOf(weight)];
    return node && weight > FIXED ? { ...flow, node, weight } : [];
  });
  for (const { node, weight, places, origin } of weighed) {
    const timings = places
      .map(timingOf)
      .filter((each) => each !== (origin ? timingOf(origin) : "now"));
    if (weight === EFFECT && places.length === 0) return `${quoted(node)} would no longer run`;
    if (weight !== READ && places.length > 1) return `${quoted(node)} would run more than once`;
    if (weight >= READ && timings.includes("later")) return `${quoted(node)} would run later`;
    if (weight === EFFECT && timings.length > 0) return `${quoted(node)} would run only sometimes`;
  }
  const ordered = weighed
    .filter(({ weight }) => weight >= READ)
    .toSorted((a, b) => a.node.pos - b.node.pos);
  for (const [index, first] of ordered.entries()) {
    const overtaking = ordered
      .slice(index + 1)
      .find(
        (second) =>
          Math.max(first.weight, second.weight) === EFFECT &&
          first.places.some((place) => second.places.some((other) => other.pos < place.pos)),
      );
    if (overtaking) return `${quoted(overtaking.node)} would run before ${quoted(first.node)}`;
  }
  return undefined;
}

export function hasEffect(node: ts.Node, checker: ts.TypeChecker): boolean {
  return weigh(node, checker) === EFFECT;
}

function weigh(node: ts.Node, checker: ts.TypeChecker): number {
  if (ts.isFunctionLike(node)) return FRESH;
  if (ts.isPartOfTypeNode(node)) return FIXED;
  let weight = ownWeight(node, checker);
  ts.forEachChild(node, (child) => {
    weight = Math.max(weight, weigh(child, checker));
    return weight === EFFECT;
  });
  return weight;
}

function ownWeight(node: ts.Node, checker: ts.TypeChecker): number {
  const acts =
    isCall(node) ||
    isAssignment(node) ||
    isUpdate(node) ||
    ts.isAwaitExpression(node) ||
    ts.isYieldExpression(node) ||
    ts.isDeleteExpression(node) ||
    ts.isTaggedTemplateExpression(node);
  if (acts) return EFFECT;
  if (ts.isSpreadElement(node)) {
    // Spreading runs an iterator, which only an array survives.
    return checker.isArrayLikeType(checker.getTypeAtLocation(node.expression)) ? READ : EFFECT;
  }
  if (ts.isPropertyAccessExpression(node)) return weighMember(node.name, checker);
  if (ts.isElementAccessExpression(node)) {
    const key = node.argumentExpression;
    return ts.isStringLiteralLike(key) ? weighMember(key, checker) : READ;
  }
  if (ts.isSpreadAssignment(node)) return READ;
  if (isReference(node)) return mayChange(node, checker) ? READ : FIXED;
  const bare = inner(node);
  return ts.isObjectLiteralExpression(bare) ||
    ts.isArrayLiteralExpression(bare) ||
    ts.isRegularExpressionLiteral(bare)
    ? FRESH
    : FIXED;
}

function weighMember(name: ts.Node, checker: ts.TypeChecker): number {
  const symbol = checker.getSymbolAtLocation(name);
  const declaration = symbol?.valueDeclaration;
  if (!symbol || !declaration) return READ;
  if (ts.isAccessor(declaration) && declaration.body) return EFFECT;
  if (ts.isEnumMember(declaration)) return FIXED;
  if (!(ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Readonly)) return READ;
  // In a declaration file or an interface, `readonly` also marks what changes by itself: a size.
  const isField = !ts.isTypeElement(declaration) && !declaration.getSourceFile().isDeclarationFile;
  return isField || checker.getTypeOfSymbol(symbol).isLiteral() ? FIXED : READ;
}

function mayChange(name: ts.Identifier, checker: ts.TypeChecker): boolean {
  const symbol = symbolAt(name, checker);
  const isImport = symbol !== undefined && Boolean(symbol.flags & ts.SymbolFlags.Alias);
  const declaration = (isImport ? checker.getAliasedSymbol(symbol) : symbol)?.valueDeclaration;
  if (!declaration || isConstant(declaration)) return false;
  return isImport || isReassigned(name);
}

/** By spelling, which errs on the safe side. */
function isReassigned(name: ts.Identifier): boolean {
  return occurrences(name.getSourceFile(), name.text).some(
    (token) =>
      isReference(token) &&
      (isWritten(token) ||
        (ts.isShorthandPropertyAssignment(token.parent) && isWritten(token.parent.parent))),
  );
}

/** When the code in a place runs, seen from the snippet around it. */
function timingOf(place: ts.Node): "now" | "maybe" | "later" {
  let timing: "now" | "maybe" = "now";
  for (let node = place; node.parent.parent; node = node.parent) {
    const { parent } = node;
    // The outermost function is only there for the snippet to be parsed in.
    if (ts.isFunctionLike(parent) && !ts.isSourceFile(parent.parent)) return "later";
    const isBranch =
      (ts.isConditionalExpression(parent) && parent.condition !== node) ||
      (ts.isBinaryExpression(parent) &&
        parent.right === node &&
        /^(?:&&|\|\||\?\?)/.test(parent.operatorToken.getText())) ||
      (ts.isOptionalChain(parent) && parent.expression !== node);
    if (isBranch) timing = "maybe";
  }
  return timing;
}
