// Probes of a consumer that passes its own values to the API.

import { ts } from "../../base/compiler/typescript.js";
import { isBuildable } from "../3-surface/buildable.js";
import * as kinds from "../3-surface/types.js";
import type { Types } from "../4-changes/equality.js";
import { diffUnion, gainsCaseWithin } from "../4-changes/unions.js";
import { mapPair, zip } from "../pair.js";
import type { RuleId } from "../rules/catalog.js";
import { ANYTHING, isBoxed } from "./code/samples.js";
import { type ProbeCode, focus } from "./code/snippets.js";
import { enter, recordsOverdraft, recordsUnresolved } from "./enter.js";
import { keepContext } from "./give-callback.js";
import { giveObject } from "./give-object.js";
import type { ProbeOutcome } from "./prover/prover.js";
import { type Role, type ValueSink, type Site, contrive, hasBroken } from "./prover/site.js";

const RULES: Record<Role, RuleId> = {
  type: "type-narrowed",
  property: "property-narrowed",
  parameter: "parameter-narrowed",
  result: "property-narrowed",
  callback: "callback-changed",
  guard: "property-narrowed",
};

export function give(site: Site, types: Types, sink: ValueSink): void {
  if (!site.prover.equality.same(types)) giveInside(site, types, sink);
}

/** Like `give`, for two types that are known to differ though they may have one name. */
export function giveInside(given: Site, types: Types, sink: ValueSink): void {
  const site = withUse(given, types.old);
  if (recordsUnresolved(site, types)) return;
  if (kinds.isTop(types.new)) return keepContext(site, types, sink);
  if (kinds.isTop(types.old)) {
    // An output's `any`, or a name that could not be found, took anything but was never meant to.
    const isOutput = site.use === "assignment" && kinds.isAny(types.old);
    const wasLoose = isOutput || kinds.isUnresolved(site.prover.checkers.old, types.old);
    giveValues(wasLoose ? contrive(site, "was-any") : site, types, ANYTHING, sink);
    return;
  }
  if (isBoxed(types.old.getNonNullableType())) return giveBoxed(site, types, sink);
  enter(site, types, `give ${site.use}`, (inside) => {
    giveLookalikes(inside, types, sink);
    if (kinds.hasMembers(types.old) && kinds.hasMembers(types.new)) giveObject(inside, types, sink);
    else giveUnion(inside, types, sink);
  });
}

function giveBoxed(site: Site, types: Types, sink: ValueSink): void {
  const { old: samples } = site.prover.samples;
  const values = kinds.partsOf(types.old).map((part) => samples.typical(part, "value"));
  if (giveValues(site, types, values, sink) === "broke") return;
  giveValues(contrive(site, "boxed"), types, [samples.declared(types.old, "value")], sink);
}

/** That a type which nothing reaches is taken to be an input does not spread to known outputs. */
function withUse(site: Site, type: ts.Type): Site {
  const symbol = type === site.opened ? undefined : kinds.namedSymbolOf(type);
  const { counterparts, directions } = site.prover.context;
  if (!site.assumed || !symbol || counterparts.isNamed(symbol)) return site;
  return directions.of(symbol)?.in === false ? { ...site, use: "hand-built" } : site;
}

/** A wide type also takes values that look nothing like it: primitives, and any interface's. */
function giveLookalikes(site: Site, types: Types, sink: ValueSink): void {
  const { prover } = site;
  const { checkers, snippets, samples } = prover;
  const old = types.old.getNonNullableType();
  const isObject = Boolean(old.flags & ts.TypeFlags.NonPrimitive);
  if (site.use !== "ordinary" || (!kinds.hasMembers(old) && !isObject)) return;
  const takesText = checkers.old.isTypeAssignableTo(checkers.old.getStringType(), old);
  // An empty options type that gains its first option was never meant for primitives.
  const hasOptions = [old, types.new.getNonNullableType()].some((type) =>
    type.getProperties().some(kinds.isOptional),
  );
  const values = takesText && !hasOptions && site.role === "parameter" ? ['"text"', "1"] : [];
  if (isObject) values.push("{ key: 1 }");
  const indexes = mapPair(types, (type) => type.getNonNullableType().getStringIndexType());
  const demandsIndex =
    indexes.new && !kinds.isAny(indexes.new) && (!indexes.old || kinds.isAny(indexes.old));
  if (demandsIndex && isBuildable(checkers.old, old)) {
    const members = old
      .getProperties()
      .map(
        (each) =>
          `${samples.old.key(each)}: ${prover.printer.type(checkers.old.getTypeOfSymbol(each))};`,
      );
    const own = snippets.declared(
      "Own",
      (name) => `interface ${name} { ${members.join(" ") || "id: number;"} }`,
    );
    values.push(snippets.constant("own", own));
  }
  const claim = { rule: RULES[site.role], says: prover.describe(types), optional: true };
  prover.attempt(
    site,
    claim,
    values.map((value) => sink(focus(value))),
  );
}

function giveUnion(site: Site, types: Types, sink: ValueSink): void {
  const { lost, gained, changed } = diffUnion(site.prover.equality, types);
  for (const part of lost) {
    if (recordsOverdraft(site)) return;
    giveWhole(site, { old: part, new: types.new }, sink, types);
  }
  for (const variants of changed) {
    const isRoot = variants.old === site.opened;
    if (isRoot) giveObject(site, variants, sink);
    else give(site, variants, sink);
  }
  // Each member may still fit one variant of a type that was split, though no variant takes them all.
  const isSplit = kinds.hasMembers(types.old) && lost.length === 0 && gained.some(kinds.hasMembers);
  if (isSplit && !hasBroken(site.trail)) giveWhole(site, types, sink);
  if (gained.length > 0) keepContext(site, types, sink);
}

/** Passes values of the old type. `shown` are the types that the finding speaks of. */
export function giveWhole(
  site: Site,
  types: Types,
  sink: ValueSink,
  shown: Types = types,
): ProbeOutcome {
  const { samples, snippets, printer } = site.prover;
  const { old } = types;
  const spelled = old === site.opened ? printer.expanded(old) : printer.type(old);
  const name =
    kinds.namedSymbolOf(old)?.name.replace(/^\w/, (first) => first.toLowerCase()) ?? "value";
  const entries =
    kinds.hasMembers(old) && old === site.opened ? samples.old.requiredEntries(old) : undefined;
  const spellings =
    old.flags & ts.TypeFlags.Unit ? [] : [spelled, ...instancesOf(site, types, spelled)];
  const own = spellings.map((type) => snippets.constant(name, type));
  const samplesOfIt = [
    ...(entries ? [`{ ${entries.join(", ")} }`] : []),
    ...(entries && kinds.partsOf(types.new).length > 1 ? samples.old.filled(old) : []),
    // A sample of the root's own type would go by its name.
    ...(old === site.opened && kinds.hasMembers(old)
      ? []
      : [samples.old.typical(old, name), samples.old.complete(old, name)]),
  ];
  // No consumer keeps a long copy of the package's types.
  const values = [...samplesOfIt, ...own].filter(
    (value) => !site.prover.trial(sink(focus(value))).isLong,
  );
  if (values.length === 0 && site.prover.printer.holdsCopy(spelled)) return "unproved";
  const isCaseOnly =
    site.use !== "hand-built" &&
    kinds.hasMembers(old) &&
    gainsCaseWithin(site.prover.equality, types);
  const outcome = giveValues(
    isCaseOnly ? { ...site, use: "hand-built" } : site,
    shown,
    values,
    sink,
  );
  if (outcome === "held" && spelled.includes(printer.unknown)) {
    site.prover.collector.recordUndecided(site, "unnamed", site.prover.describe(shown));
  }
  return outcome;
}

/** `Box<any>` fits every `Box`, so what is lost with that `any` shows only by one of the others. */
function instancesOf({ prover }: Site, types: Types, spelled: ProbeCode): ProbeCode[] {
  const lists = zip(prover.equality.argumentsOf(types)) ?? [];
  if (!lists.some((each) => kinds.isAny(each.old) && !kinds.isTop(each.new))) return [];
  return [spelled.replaceAll(/(?<=[<,] ?)any(?=[,>])/g, "{ id: number }")];
}

export function giveValues(
  site: Site,
  types: Types,
  values: readonly ProbeCode[],
  sink: ValueSink,
): ProbeOutcome {
  const claim = { rule: RULES[site.role], says: site.prover.describe(types) };
  return site.prover.attempt(
    site,
    claim,
    values.map((value) => sink(focus(value))),
  );
}
