// A pattern written with dots also matches `?.`, and the rewritten code must cut short as it did.

import { ts } from "../../../base/compiler/typescript.js";
import { descendants } from "../syntax/occurrences.js";
import type { Match } from "./match.js";
import { type Snippet, holeName, holesOf } from "./snippet.js";

export interface Chain {
  /** The dots of the template that become `?.`, and the opening parentheses that get one. */
  readonly optional: ReadonlySet<ts.Node>;
  /** The hole that the chain starts in, which must get no parentheses. */
  readonly start: string | undefined;
}

/** Nothing if the template cannot cut short where the old code does. */
export function carryChain({ node, holes }: Match, template: Snippet): Chain | undefined {
  const held = new Set([...holes.values()].flat());
  const isClaimed = (each: ts.Node): boolean =>
    ts.findAncestor(each, (up) => held.has(up) || up === node) === node;
  const links = descendants(node).filter(ts.isOptionalChain).filter(isClaimed);
  if (links.length === 0) return { optional: new Set(), start: undefined };

  const spine = spineOf(template.root);
  const [first] = spine;
  const start = first && holeName(first);
  const [receiver] = holes.get(start ?? "") ?? [];
  const isOnce = holesOf(template).filter((each) => holeName(each) === start).length === 1;
  const old = spineOf(node);
  const from = receiver ? old.indexOf(receiver) : -1;
  if (from < 0 || !isOnce || spine.length < 2 || !links.every((link) => old.includes(link))) {
    return undefined;
  }

  const optional = new Set<ts.Node>();
  for (const [index, link] of old.slice(from + 1).entries()) {
    if (!("questionDotToken" in link) || !link.questionDotToken) continue;
    const counterpart = spine[index + 1];
    const token = counterpart?.getChildAt(1);
    if (!counterpart || !token || (index > 0 && counterpart.kind !== link.kind)) return undefined;
    optional.add(token);
  }
  return { optional, start };
}

/** `a`, `a.b` and `a.b()` for `a.b()`. */
function spineOf(node: ts.Node | undefined): ts.Node[] {
  if (!node) return [];
  const isLink =
    ts.isPropertyAccessExpression(node) ||
    ts.isElementAccessExpression(node) ||
    ts.isCallExpression(node) ||
    ts.isNonNullExpression(node);
  return isLink ? [...spineOf(node.expression), node] : [node];
}
