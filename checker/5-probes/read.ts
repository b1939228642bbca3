// Probes of a consumer that uses what the API hands out.

import { ts } from "../../base/compiler/typescript.js";
import { symbolHasTag } from "../3-surface/tags.js";
import * as kinds from "../3-surface/types.js";
import type { Types } from "../4-changes/equality.js";
import { gainsCaseWithin } from "../4-changes/unions.js";
import type { RuleId } from "../rules/catalog.js";
import { type ProbeCode, focus } from "./code/snippets.js";
import { recordsUnresolved, enter } from "./enter.js";
import { isExpansion, isUnwieldy } from "./expansion.js";
import type { ProbeOutcome } from "./prover/prover.js";
import { type Role, type Site, type ValueSource, contrive, isNatural } from "./prover/site.js";
import { readObject } from "./read-object.js";
import { readUnion, readVariants } from "./read-union.js";

const RULES: Record<Role, RuleId> = {
  type: "type-widened",
  property: "property-widened",
  parameter: "callback-changed",
  result: "result-widened",
  callback: "callback-changed",
  guard: "guard-weakened",
};

export function read(site: Site, types: Types, source: ValueSource): void {
  if (!site.prover.equality.same(types)) readInside(site, types, source);
}

/** Like `read`, for two types that are known to differ though they may have one name. */
export function readInside(site: Site, types: Types, source: ValueSource): void {
  if (recordsUnresolved(site, types)) return;
  const useless = ts.TypeFlags.Void | ts.TypeFlags.Unknown;
  if (types.old.flags & useless || kinds.isAny(types.new) || isOnlyTaken(site, types.old)) return;
  if (yieldsNothing(site, types)) return;
  if (kinds.isAny(types.old)) return readAny(site, types, source);
  enter(site, types, "read", (inside) => {
    if (types.old.isUnion() || types.new.isUnion()) readUnion(inside, types, source);
    else if (kinds.hasMembers(types.old) && kinds.hasMembers(types.new)) {
      readObject(inside, types, source);
    } else readWhole(inside, types, source);
  });
}

/** Whether no value ever came of it, and none does now, be it through a promise. */
function yieldsNothing({ prover }: Site, { old, new: next }: Types): boolean {
  const awaited = old.flags & ts.TypeFlags.Never && prover.checkers.new.getAwaitedType(next);
  return Boolean(awaited && awaited.flags & ts.TypeFlags.Never);
}

/** Reading back one's own value of a type that the API only takes is no use of the API. */
function isOnlyTaken(site: Site, type: ts.Type): boolean {
  const symbol = type === site.opened ? undefined : kinds.namedSymbolOf(type);
  if (!symbol || site.prover.context.counterparts.isNamed(symbol)) return false;
  if (symbolHasTag(symbol, "input")) return true;
  return site.assumed && site.prover.context.directions.of(symbol)?.out === false;
}

/**
 * Uses the value as its old type. Where only a contrived annotation fails, the outcome is "held", so
 * that the caller goes on to the members.
 */
export function readWhole(site: Site, types: Types, source: ValueSource): ProbeOutcome {
  const { prover } = site;
  const { printer, snippets, equality } = prover;
  const isOwnInterface = types.old === site.opened && kinds.interfaceOf(types.old) !== undefined;
  if (isOwnInterface) {
    readObject(site, types, source);
    return "held";
  }
  const old = types.old === site.opened ? printer.expanded(types.old) : printer.type(types.old);
  const rule = gainsCaseWithin(equality, types) ? "case-added" : RULES[site.role];
  const as = (type: ProbeCode): ProbeCode =>
    source.wrap(`const ${focus(snippets.local("value"))}: ${type} = ${source.expression};`);
  const says = prover.describe(types);
  const isContrived = isNatural(site) && isExpansion(site, types, old);
  const annotations =
    isUnwieldy(site, old) && !isContrived ? [outline(site, types.old), old] : [old];
  const at = isContrived ? contrive(site, "expansion") : site;
  const outcome = prover.attempt(at, { rule, says }, annotations.map(as));
  if (outcome === "held" && old.includes(printer.unknown)) {
    prover.collector.recordUndecided(site, "unnamed", says);
  }
  if (outcome === "held" || !isContrived) return outcome;
  return rule === "case-added" ? outcome : readVariants(site, types, source, { rule, says });
}

/** The type with `object` for each of its objects, which need not be spelled out to miss an `undefined`. */
function outline({ prover }: Site, type: ts.Type): ProbeCode {
  const parts = kinds
    .partsOf(type)
    .map((part) => (kinds.hasMembers(part) ? "object" : prover.printer.type(part)));
  return [...new Set(parts)].join(" | ");
}

/** Assignability sees nothing wrong with leaving `any`, so the value is put to concrete uses. */
function readAny(site: Site, types: Types, { expression, wrap }: ValueSource): void {
  const { prover } = site;
  // What turns out to be nothing was of no use to anyone.
  if ((prover.checkers.new.getAwaitedType(types.new)?.flags ?? 0) & ts.TypeFlags.Void) return;
  const as = (name: string, type: string): ProbeCode =>
    wrap(`const ${focus(prover.snippets.local(name))}: ${type} = ${expression};`);
  const probes = [as("text", "string"), as("count", "number")];
  // `unknown` is no true type: it breaks the code that was right, too.
  const wasLost = kinds.isUnresolved(prover.checkers.old, types.old);
  const isWithheld = kinds.isTop(types.new) && !site.sampledUnknown && !wasLost;
  const claim = { rule: RULES[site.role], says: prover.describe(types) };
  prover.attempt(isWithheld ? site : contrive(site, "was-any"), claim, probes);
}

/** Gives the value a name, so that it can be narrowed, and is not inferred from how it is used. */
export function named(site: Site, source: ValueSource, name: string): ValueSource {
  // A name is a lone mark.
  if (/^\p{Cc}\d+\p{Cc}$/u.test(source.expression)) return source;
  const local = site.prover.snippets.local(name);
  return {
    expression: local,
    wrap: (statements) => source.wrap(`const ${local} = ${source.expression};\n${statements}`),
  };
}

/** The source, where `condition` holds. */
export function guarded(source: ValueSource, condition: ProbeCode): ValueSource {
  return {
    expression: source.expression,
    wrap: (statements) => source.wrap(`if (${condition}) {\n${statements}\n}`),
  };
}
