import { ts } from "../../../base/compiler/typescript.js";
import { type Edit, type Part, isSlice, rangeOf } from "../edits/edit.js";
import { removeStatement } from "../edits/removal.js";
import type { TypedContext } from "../rules/typed-context.js";
import type { Computed } from "../scripts/compute.js";
import { isCall, isWritten, outer } from "../syntax/nodes.js";
import { canAwait } from "../uses/awaiting.js";
import { type Chain, carryChain } from "./chains.js";
import { type HoleFlow, hazardIn } from "./effects.js";
import type { Match } from "./match.js";
import type { Pattern } from "./pattern.js";
import { type Rewrite, rewrite } from "./rewrite.js";
import { type Snippet, holeName, holesOf } from "./snippet.js";
import { type Template, nameWriterFor } from "./template.js";

/** The edits for one match, or why it is left alone. No template deletes the statement. */
export function replaceMatch(
  found: Match & { readonly computed?: Computed },
  pattern: Pattern,
  template: Template | undefined,
  rule: string,
  context: TypedContext,
): Edit[] | string {
  const { node, computed } = found;
  const holes = new Map([...found.holes].filter(([name]) => !computed?.has(name)));
  const places = template ? holesOf(template.snippet) : [];
  const flows = [...holes].map(([name, nodes]) => ({
    nodes,
    origin: holesOf(pattern.snippet).find((hole) => holeName(hole) === name),
    places: places.filter((place) => holeName(place) === name),
  }));
  const hazard = hazardIn(flows, context.checker);
  if (hazard !== undefined) return hazard;
  if (!template) return deleteStatement(node, rule);
  const { snippet } = template;
  const obstacle = obstacleTo(snippet, node, flows);
  if (obstacle !== undefined) return obstacle;
  const chain = carryChain(found, snippet);
  if (!chain) return "The optional chain would no longer cut it short";
  const spellName = nameWriterFor(template, found, pattern.entry, context);
  const spell = keepingMarks(
    node,
    snippet,
    chain,
    (leaf) => computed?.get(holeName(leaf) ?? "") ?? spellName(leaf),
  );
  const edits = rewrite({ ...found, holes, rule, template: snippet, isHygienic: true, spell });
  const [start] = holes.get(chain.start ?? "") ?? [];
  const typeArguments = (isCall(node) && node.typeArguments) || [];
  const dropped = [
    ...typeArguments.map(({ pos, end }) => ({ start: pos, end })),
    ...[...(computed?.keys() ?? [])].flatMap((name) => found.holes.get(name) ?? []).map(rangeOf),
  ];
  return edits.map((edit) => ({
    ...edit,
    drops: [...(edit.drops ?? []), ...dropped],
    parts: edit.parts.map((part) => inChain(part, start)),
  }));
}

export function isResultUsed(node: ts.Node): boolean {
  const { parent } = outer(node);
  if (ts.isAwaitExpression(parent)) return isResultUsed(parent);
  if (ts.isArrowFunction(parent)) return parent.type?.kind !== ts.SyntaxKind.VoidKeyword;
  return !ts.isExpressionStatement(parent) && !ts.isVoidExpression(parent);
}

function deleteStatement(node: ts.Node, rule: string): Edit[] | string {
  const holder = ts.findAncestor(node, (each) => ts.isStatement(each) || ts.isArrowFunction(each));
  const isAlone = holder && ts.isExpressionStatement(holder) && !isResultUsed(node);
  return isAlone ? [removeStatement(holder, rule)] : "It is not a statement of its own";
}

function obstacleTo(
  snippet: Snippet,
  node: ts.Node,
  flows: readonly HoleFlow[],
): string | undefined {
  if (isWritten(node) && !isAccess(snippet.root)) return "It is assigned to";
  if (snippet.leaves.some(awaitsAtOnce) && !canAwait(node)) return "It cannot be awaited here";
  const ofSuper = flows.find(({ nodes }) => nodes[0]?.kind === ts.SyntaxKind.SuperKeyword);
  const straysSuper = ofSuper?.places.some(({ parent }) => !isAccess(parent));
  return straysSuper ? "`super` cannot be handed on as a value" : undefined;
}

function isAccess(node: ts.Node | undefined): boolean {
  if (!node) return false;
  return ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);
}

function awaitsAtOnce(leaf: ts.Node): boolean {
  // The outermost function is only there for the snippet to be parsed in.
  const isOwn = (each: ts.Node): boolean =>
    ts.isFunctionLike(each) && !ts.isSourceFile(each.parent);
  return leaf.kind === ts.SyntaxKind.AwaitKeyword && !ts.findAncestor(leaf, isOwn);
}

/** Carries over what the old call has and no pattern spells: each `?.`, and type arguments. */
function keepingMarks(
  node: ts.Node,
  { root }: Snippet,
  chain: Chain,
  spellName: Rewrite["spell"],
): Rewrite["spell"] {
  const takesTypes = root !== undefined && isCall(root) && !root.typeArguments;
  const opening = takesTypes
    ? root.getChildren().find(({ kind }) => kind === ts.SyntaxKind.OpenParenToken)
    : undefined;
  const typeArguments = isCall(node) ? node.typeArguments : undefined;
  return (leaf) => {
    const dot = chain.optional.has(leaf) ? ["?."] : [];
    if (leaf === opening && typeArguments) {
      return [...dot, "<", { start: typeArguments.pos, end: typeArguments.end }, ">("];
    }
    if (dot.length === 0) return spellName(leaf);
    return leaf.getText() === "." ? dot : [...dot, leaf.getText()];
  };
}

/** Parentheses around the start of an optional chain would end the chain there. */
function inChain(part: Part, start: ts.Node | undefined): Part {
  const isStart = start && isSlice(part) && part.fit?.node === start && ts.isOptionalChain(start);
  return isStart ? { ...part, fit: undefined } : part;
}
