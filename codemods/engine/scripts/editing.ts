// The edits that a script can ask for, made with the parts that the declarative rules use.

import { ts } from "../../../base/compiler/typescript.js";
import { commentsIn } from "../edits/comments.js";
import { type Edit, type Part, insertion } from "../edits/edit.js";
import { ownRange, removeStatement } from "../edits/removal.js";
import { indentAt, styleOf } from "../edits/style.js";
import { hazardIn } from "../patterns/effects.js";
import { type Rewrite, partsOf, rewrite } from "../patterns/rewrite.js";
import { holeName, holesOf, leavesOf } from "../patterns/snippet.js";
import { type RuleOrigin, advise } from "../rules/rule.js";
import type { TypedContext } from "../rules/typed-context.js";
import { isCall } from "../syntax/nodes.js";
import { descendants } from "../syntax/occurrences.js";
import type { Piece } from "./api.js";
import { type Filled, Fragment, fill } from "./pieces.js";

export function replaceNode(
  node: ts.Node,
  code: Piece,
  origin: RuleOrigin,
  context: TypedContext,
): boolean {
  const site = filled(code, node, context);
  const hazard = ts.isExpression(node) ? hazardOf(node, site, context) : undefined;
  if (hazard !== undefined) {
    context.report(node, origin.id, advise(origin, hazard, "Rewrite it by hand."));
    return false;
  }
  if (ts.isStatement(node) && site.template.text.includes("\n")) {
    context.edit(node, writtenAnew({ ...site, rule: origin.id, node, isHygienic: false }));
    return true;
  }
  const wraps = [...site.holes.values()].some(([each]) => each === node);
  const edits = rewrite({ ...site, rule: origin.id, node, isHygienic: false });
  context.edit(
    node,
    ...edits.map((edit): Edit =>
      wraps && edit.start < edit.end ? { ...edit, manner: "wraps" } : edit,
    ),
  );
  return true;
}

/** Several lines for a statement keep their own layout. Comments that they lack go above them. */
function writtenAnew(site: Rewrite): Edit {
  const { node, rule, holes } = site;
  const file = node.getSourceFile();
  const kept = [...holes.values()].flat();
  const separator = styleOf(file).newline + indentAt(file.text, node.getStart());
  const comments = leavesOf(node, (each) => kept.includes(each))
    .slice(1)
    .flatMap((leaf) => commentsIn(file.text.slice(leaf.pos, leaf.getStart())))
    .filter((comment) => !site.template.text.includes(comment));
  const parts = [...comments.map((comment) => comment + separator), ...partsOf(site)];
  return { ...ownRange(node), rule, parts };
}

/** Code that is to stand at a site, in the parts of an edit. */
export function partsOfCode(
  code: Piece,
  node: ts.Node,
  rule: string,
  context: TypedContext,
): readonly Part[] {
  return partsOf({ ...filled(code, node, context), rule, node, isHygienic: false });
}

export function insertCode(
  where: "before" | "after",
  node: ts.Node,
  code: Piece,
  rule: string,
  context: TypedContext,
): void {
  const file = node.getSourceFile();
  const isLine = ts.isStatement(node) || ts.isClassElement(node);
  const parsed = (piece: Piece): readonly Part[] => partsOfCode(piece, node, rule, context);
  // Text such as `, txn` is no code of its own, so only the nodes and names in it are parsed.
  const loose = (piece: Piece): readonly Part[] => {
    if (typeof piece === "string") return [piece];
    return piece instanceof Fragment ? piece.pieces.flatMap(loose) : parsed(piece);
  };
  const parts = isLine ? parsed(code) : loose(code);
  const breaks = new Fragment([code]).toString().endsWith("\n") ? 2 : 1;
  const gap = isLine
    ? styleOf(file).newline.repeat(breaks) + indentAt(file.text, node.getStart())
    : "";
  const isOwnComment = ({ end }: ts.CommentRange): boolean =>
    !/\n\s*\n/.test(file.text.slice(end, node.getStart()));
  const comment = isLine
    ? ts.getLeadingCommentRanges(file.text, node.pos)?.find(isOwnComment)
    : undefined;
  context.edit(
    node,
    where === "before"
      ? insertion(comment?.pos ?? node.getStart(), rule, ...parts, gap)
      : insertion(ownRange(node).end, rule, gap, ...parts),
  );
}

export function removeNode(node: ts.Node, rule: string, context: TypedContext): void {
  const list = ts.forEachChild(
    node.parent,
    () => undefined,
    (nodes) => (nodes.includes(node) ? nodes : undefined),
  );
  const isLine = ts.isStatement(node) || ts.isClassElement(node) || ts.isTypeElement(node);
  if (list && (!isLine || ts.isObjectLiteralExpression(node.parent))) {
    context.editsOf(node, rule).removeItem(list, node, rule);
  } else context.edit(node, removeStatement(node, rule));
}

function filled(code: Piece, site: ts.Node, context: TypedContext): Filled {
  const result = fill(code, site, context);
  if (typeof result !== "string") return result;
  throw new Error(`its code \`${String(new Fragment([code]))}\` does not parse: ${result}`);
}

/** The holes' own hazards, and arguments with side effects that no hole keeps. */
function hazardOf(
  node: ts.Node,
  { holes, template }: Filled,
  context: TypedContext,
): string | undefined {
  const kept = [...holes.values()].flat();
  const overlaps = (each: ts.Node): boolean =>
    kept.some(({ pos, end }) => pos < each.end && each.pos < end);
  const isPackageCall = (each: ts.Node): boolean => {
    const declaration = isCall(each)
      ? context.checker.getResolvedSignature(each)?.declaration
      : undefined;
    return declaration !== undefined && context.library.declares(declaration);
  };
  const dropped = descendants(node)
    .flatMap((each) => (isCall(each) ? [...(each.arguments ?? [])] : []))
    .filter((each) => !overlaps(each) && !isPackageCall(each));
  const runsHere = (each: ts.Node): boolean =>
    ts.isExpression(each) &&
    ts.findAncestor(each.parent, (up) => up === node.parent || ts.isFunctionLike(up)) ===
      node.parent;
  const flows = [...holes].flatMap(([name, nodes]) =>
    nodes.every(runsHere)
      ? { nodes, places: holesOf(template).filter((hole) => holeName(hole) === name) }
      : [],
  );
  return hazardIn(
    [...flows, ...dropped.map((each) => ({ nodes: [each], places: [] }))],
    context.checker,
  );
}
