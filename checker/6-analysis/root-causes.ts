import { ts } from "../../base/compiler/typescript.js";
import { groupBy } from "../../base/lists.js";
import { isExemptSymbol } from "../3-surface/tags.js";
import { type SiteFinding, weight } from "../5-probes/prover/collector.js";
import type { ProbeContext } from "../5-probes/prover/prover.js";
import { whole } from "../pair.js";
import { traitsOf } from "../rules/catalog.js";

/** An entry that stands for a change of its own. */
export interface RootCause extends SiteFinding {
  /** The edited declaration, where the site's own reads as it did. */
  readonly through: ts.Symbol | undefined;
  /** What was found elsewhere that only follows from it. */
  readonly effects?: readonly RootCause[];
}

/** Keeps one entry for each change, however many declarations show its effect. */
export function keepRootCauses(
  entries: readonly SiteFinding[],
  context: ProbeContext,
): RootCause[] {
  const editsOf = new Map(entries.map((entry) => [entry, editsBehind(entry, context)]));
  const direct = entries.filter((entry) => !editsOf.get(entry)?.length);
  const worst = new Map<ts.Node, SiteFinding>();
  for (const entry of direct) {
    for (const node of enclosing(entry)) {
      const known = worst.get(node);
      if (!known || weight(entry) > weight(known)) worst.set(node, entry);
    }
  }
  const followers = new Map<SiteFinding, RootCause[]>();
  const effects = entries.flatMap((entry): RootCause | [] => {
    const edits = editsOf.get(entry) ?? [];
    if (edits.length === 0 || entry.severity === "compatible") return [];
    const exempt =
      entry.site.exempt || edits.every((symbol) => isExemptSymbol(symbol, context.exempt));
    const effect = { ...entry, site: { ...entry.site, exempt }, through: edits[0] };
    const causes = edits
      .flatMap((symbol) => symbol.declarations ?? [])
      .flatMap((node) => worst.get(node) ?? []);
    const cause = causes.find((each) => weight(each) >= weight(effect));
    if (cause && effect.witness) followers.set(cause, [...(followers.get(cause) ?? []), effect]);
    return cause ? [] : effect;
  });
  const ids = new Map(
    [...new Set(effects.map((effect) => effect.through))].map((symbol, id) => [symbol, id]),
  );
  const shortest = groupBy(effects, (effect) => `${ids.get(effect.through)}`).flatMap((group) => {
    const [best, ...others] = group.toSorted(
      (a, b) => weight(b) - weight(a) || a.site.depth - b.site.depth,
    );
    return best ? { ...best, effects: others.filter(({ witness }) => witness) } : [];
  });
  const explained = new Set(
    [...direct, ...shortest].flatMap((entry) =>
      enclosing(entry).filter((node) => !isCauseOf(entry, node)),
    ),
  );
  const isIdle = ({ rule, site }: SiteFinding): boolean =>
    rule === "compatible-change" &&
    [site.cause.old, site.cause.new].some((node) => node && explained.has(node));
  return [
    ...direct
      .filter((entry) => !isIdle(entry))
      .map((entry) => ({ ...entry, through: undefined, effects: followers.get(entry) })),
    ...shortest,
  ];
}

function editsBehind(
  { site, rule }: SiteFinding,
  { declarations }: ProbeContext,
): ts.Symbol[] | undefined {
  // Findings about names and tags need no edit to the declaration's own text.
  const nodes = traitsOf(rule).scope === "name" ? undefined : whole(site.cause);
  return nodes && declarations.editsBehind(nodes)?.map((symbols) => symbols.old);
}

function isCauseOf({ site }: SiteFinding, node: ts.Node): boolean {
  return node === site.cause.old || node === site.cause.new;
}

/** The entry's cause, and the declarations that it lies in, in both versions. */
function enclosing({ site: { cause } }: SiteFinding): ts.Node[] {
  const nodes: ts.Node[] = [];
  for (let node of [cause.within, cause.new]) {
    for (; node && !ts.isSourceFile(node) && !ts.isModuleBlock(node); node = node.parent) {
      nodes.push(node);
    }
  }
  return nodes;
}
