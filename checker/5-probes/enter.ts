import { isStandard } from "../../base/compiler/standard-library.js";
import type { ts } from "../../base/compiler/typescript.js";
import {
  hadExemptOverload,
  isExemptSymbol,
  isInsideExempt,
  symbolHasTag,
} from "../3-surface/tags.js";
import { declarationOf, isUnresolved, namedSymbolOf } from "../3-surface/types.js";
import { plainName } from "../4-changes/declarations.js";
import type { Types } from "../4-changes/equality.js";
import { mapPair, whole } from "../pair.js";
import { UNRESOLVED } from "./prover/collector.js";
import { type Site, blame } from "./prover/site.js";

/** Types are followed this many members, parameters and results deep. */
const MAX_DEPTH = 14;

/** Generic code is followed this deep even when it has had its share of the budget. */
const ALWAYS_FOLLOWED = 2;

/**
 * Goes on into two differing types. An unexported type with a name is put in the queue, so that
 * it is visited once however many exports reach it. `kind` tells apart the uses that it is put to.
 */
export function enter(site: Site, types: Types, kind: string, visit: (site: Site) => void): void {
  const { context, collector } = site.prover;
  if (site.depth > MAX_DEPTH) {
    if (!site.pinned) {
      collector.recordUndecided(site, "depth", `changed more than ${MAX_DEPTH} levels deep`);
    }
    return;
  }
  if (recordsOverdraft(site)) return;
  const isDeep = site.depth > site.root.path.length + ALWAYS_FOLLOWED;
  if (
    (site.generics > 0 && !context.budget.remains(site) && isDeep) ||
    isVersionNumber(site, types)
  ) {
    return;
  }
  const symbol = namedSymbolOf(types.old);
  const isHidden =
    symbol && !context.counterparts.isNamed(symbol) && !isStandard(declarationOf(symbol));
  if (types.old === site.opened || !isHidden) return visit(site);
  context.queue.once(site, types, kind, (own) => visit(intoHidden(own, types, symbol)));
}

/** Whether the probes must stop here, for what they have cost. */
export function recordsOverdraft(site: Site): boolean {
  const { context, collector } = site.prover;
  const isOverdrawn = context.budget.isOverdrawn(site);
  if (isOverdrawn) {
    collector.recordUndecided(site, "effort", "changed, but its types are too costly to follow");
  }
  return isOverdrawn;
}

/** A literal that holds the package's version changes with each release, and no one relies on it. */
function isVersionNumber({ symbol, steps }: Site, types: Types): boolean {
  const isDotted = (type: ts.Type): boolean =>
    type.isStringLiteral() && /\b\d+\.\d+\.\d+/.test(type.value);
  if (!types.old.isLiteral() || types.old.flags !== types.new.flags) return false;
  if (steps.length > 0) {
    return steps.includes("property `version`") && steps.at(-1) !== "property `version`";
  }
  return /version/i.test(symbol) || (isDotted(types.old) && isDotted(types.new));
}

/** A name that cannot be found means `any`, which would let every probe pass. */
export function recordsUnresolved(site: Site, types: Types): boolean {
  const { checkers, collector } = site.prover;
  const isLost = isUnresolved(checkers.new, types.new);
  if (isLost) collector.recordUndecided(site, UNRESOLVED, "now has a type that cannot be found");
  return isLost;
}

function intoHidden(site: Site, types: Types, symbol: ts.Symbol): Site {
  const { exempt } = site.prover.context;
  const symbols = whole(mapPair(types, namedSymbolOf));
  const isExempt =
    isExemptSymbol(symbol, exempt) ||
    (symbol.declarations ?? []).every((node) => isInsideExempt(node, exempt));
  if (!symbols || plainName(symbols.old) !== plainName(symbols.new)) {
    return { ...site, hidden: plainName(symbol), exempt: site.exempt || isExempt };
  }
  const blamed = blame(
    site,
    mapPair(symbols, (each) => each.declarations?.[0]),
  );
  if (blamed.cause === site.cause) return site;
  const inside = { ...blamed, hidden: plainName(symbol), exempt: site.exempt || isExempt };
  checkTags(inside, symbols);
  return inside;
}

/** Reports a declaration that was stable and is now exempt, or that is newly deprecated. */
export function checkTags(site: Site, symbols: { old: ts.Symbol; new: ts.Symbol }): void {
  const { collector, context } = site.prover;
  const isMarked = !site.exempt && isExemptSymbol(symbols.new, context.exempt);
  if (isMarked && !hadExemptOverload(symbols.old, context.exempt)) {
    collector.record({ ...site, use: "ordinary" }, "made-exempt", MADE_EXEMPT);
  }
  const deprecated = mapPair(symbols, (symbol) => symbolHasTag(symbol, "deprecated"));
  if (deprecated.new && !deprecated.old) collector.record(site, "deprecated", "is now deprecated");
}

export const MADE_EXEMPT = "was stable, and is now marked as exempt from compatibility";
