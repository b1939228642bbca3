import type { ts } from "../../base/compiler/typescript.js";
import { listed } from "../../base/lists.js";
import * as kinds from "../3-surface/types.js";
import type { Types } from "../4-changes/equality.js";
import { diffUnion, discriminantOf, isCase, propertyType } from "../4-changes/unions.js";
import { mapPair } from "../pair.js";
import { focus, isIdentifier, member } from "./code/snippets.js";
import { recordsOverdraft } from "./enter.js";
import { isUnwieldy } from "./expansion.js";
import { eliminate, narrow } from "./narrowing.js";
import type { Claim, ProbeOutcome } from "./prover/prover.js";
import type { Site, ValueSource } from "./prover/site.js";
import { readObject } from "./read-object.js";
import { guarded, named, read, readWhole } from "./read.js";

/** A witness lists the cases of a union only up to this many. */
const MAX_SWITCH_CASES = 12;

export function readUnion(site: Site, types: Types, source: ValueSource): void {
  const { equality } = site.prover;
  const { lost, gained, changed } = diffUnion(equality, types);
  const cases = gained.filter((part) => isCase(equality, types.old, part));
  const isReplaced = !types.old.isUnion() && lost.length > 0;
  if (cases.length < gained.length || (isReplaced && gained.length > 0)) {
    const outcome = readWhole(site, types, source);
    const wasSplit = kinds.hasMembers(types.old) && changed.length === 0;
    if (outcome === "held" && wasSplit) readObject({ ...site, pinned: true }, types, source);
  } else if (cases.length > 0) {
    readExhaustively(site, types, cases, source);
  }
  if (gained.length === 0 && kinds.partsOf(types.new).every(kinds.isNullish)) {
    readPresent(site, types, source);
  }
  if (cases.length === 0 && changed.length + lost.length > 0) readCommon(site, types, source);
  for (const variants of changed) {
    if (recordsOverdraft(site)) return;
    // `Array.isArray` does not tell a read-only array from the other variants.
    if (types.old.isUnion() && turnsReadOnly(variants) && !readPastArrays(site, types, source)) {
      readWhole(site, types, source);
    }
    const narrowed = types.old.isUnion() ? narrow(site, types, variants.old, source) : source;
    if (narrowed) readVariant(site, variants, narrowed);
    else if (extendsSibling(types.old, variants.old)) continue;
    else readWhole(site, types, source);
  }
}

/** A value that is now always absent is no sharper: no use of it is left. */
function readPresent(site: Site, types: Types, given: ValueSource): void {
  const source = named(site, given, "value");
  const value = source.expression;
  const [first] = types.old
    .getNonNullableType()
    .getApparentProperties()
    .filter(({ name }) => isIdentifier(name));
  const probe = guarded(source, value).wrap(
    `console.log(${value}.${focus(first?.name ?? "toString")});`,
  );
  const says = site.prover.describe(types);
  site.prover.attempt(site, { rule: "member-removed", says, optional: true }, [probe]);
}

/** Uses the value as what is left of its union once `Array.isArray` has said no. Says whether that breaks. */
function readPastArrays(site: Site, types: Types, given: ValueSource): boolean {
  const { checkers, printer, snippets } = site.prover;
  const source = named(site, given, "value");
  const others = kinds.partsOf(types.old).filter((part) => !checkers.old.isArrayType(part));
  const rest = others
    .map((part) => (kinds.isCallable(part) ? "Function" : printer.type(part)))
    .join(" | ");
  if (rest === "" || isUnwieldy(site, rest)) return false;
  const use = `const ${focus(snippets.local("other"))}: ${rest} = ${source.expression};`;
  const probe = guarded(source, `!Array.isArray(${source.expression})`).wrap(use);
  const says = "may now be a read-only array, which `Array.isArray` does not rule out";
  return (
    site.prover.attempt(site, { rule: "member-readonly", says, optional: true }, [probe]) ===
    "broke"
  );
}

function turnsReadOnly({ old, new: next }: Types): boolean {
  return kinds.standardName(old) === "Array" && kinds.standardName(next) === "ReadonlyArray";
}

/** How many variants, and how many members of each, are tried for a use that fails. */
const MAX_TRIED = 4;

/** Uses members of the old variants, for a natural witness of a value that may now be another object. */
export function readVariants(
  site: Site,
  types: Types,
  source: ValueSource,
  claim: Claim,
): ProbeOutcome {
  const { prover } = site;
  if (!types.old.isUnion() && !types.new.isUnion()) return "held";
  const objects = kinds.partsOf(types.old).filter(kinds.hasMembers);
  const ways = objects.length > MAX_TRIED ? [narrow] : [narrow, eliminate];
  const uses = ways.flatMap((way) =>
    objects.slice(0, MAX_TRIED).map((variant) => ({ way, variant })),
  );
  const probes = uses.flatMap(({ way, variant }) => {
    const value = types.old.isUnion() ? way(site, types, variant, source) : source;
    if (!value) return [];
    const isGone = ({ name }: ts.Symbol): boolean =>
      !prover.checkers.new.getPropertyOfType(types.new.getNonNullableType(), name);
    const members = variant.getProperties().filter(({ name }) => isIdentifier(name));
    return [...members.filter(isGone), ...members].slice(0, MAX_TRIED).map((each) => {
      const type = prover.printer.type(prover.checkers.old.getTypeOfSymbol(each));
      const use = `${value.expression}.${each.name}`;
      const isPlain = !prover.printer.holdsCopy(type) && !/[{]|=>/.test(type);
      const local = prover.snippets.local(each.name);
      return value.wrap(`const ${focus(local)}${isPlain ? `: ${type}` : ""} = ${use};`);
    });
  });
  return prover.attempt(site, { ...claim, optional: true }, probes) === "broke" ? "broke" : "held";
}

/** What every old variant has can be read without narrowing, as destructuring does. */
function readCommon(site: Site, types: Types, source: ValueSource): void {
  const { checkers } = site.prover;
  const present = mapPair(types, (type) => type.getNonNullableType());
  if (!present.old.isUnion()) return;
  const isKept = (name: string): boolean =>
    kinds.partsOf(present.new).some((part) => part.getProperty(name));
  const lost = checkers.old
    .getPropertiesOfType(present.old)
    .filter(({ name }) => isIdentifier(name) && isKept(name))
    .filter(({ name }) => !checkers.new.getPropertyOfType(present.new, name));
  const value = source.expression + (present.old === types.old ? "" : "!");
  for (const { name } of lost.slice(0, 1)) {
    const says = `no longer has \`${name}\` in each of its variants`;
    const probe = source.wrap(
      `const { ${focus(name)}: ${site.prover.snippets.local(name)} } = ${value};`,
    );
    site.prover.attempt(site, { rule: "member-removed", says, optional: true }, [probe]);
  }
}

/** No test tells `A & B` from `A`, so what the union offers is what `A` does. */
function extendsSibling(union: ts.Type, variant: ts.Type): boolean {
  return (
    variant.isIntersection() && variant.types.some((part) => kinds.partsOf(union).includes(part))
  );
}

function readVariant(site: Site, variants: Types, source: ValueSource): void {
  const blocked = site.blocked || !site.prover.observe(source).holds;
  read({ ...site, blocked }, variants, source);
}

/** Handles each old case, and lets the compiler confirm that none is left. */
export function readExhaustively(
  site: Site,
  types: Types,
  cases: readonly ts.Type[],
  given: ValueSource,
): void {
  const { prover } = site;
  const { checkers, snippets, printer } = prover;
  const { expression, wrap } = named(site, given, "value");
  const parts = kinds.partsOf(types.old);
  const tag = cases.some(kinds.hasMembers) ? discriminantOf(checkers.old, types.old) : undefined;
  const tagOf = (checker: ts.TypeChecker, part: ts.Type): ts.Type =>
    (tag === undefined ? undefined : propertyType(checker, part, tag)) ?? part;
  const handled = parts.flatMap((part) => kinds.partsOf(tagOf(checkers.old, part)));
  const labels = handled.map((part) => `case ${prover.samples.old.typical(part, "other")}:`);
  const subject = expression + (tag === undefined ? "" : member(tag));
  const rest = parts.length > 1 || tag === undefined ? expression : subject;
  const unhandled = `const ${focus(snippets.local("unhandled"))}: never = ${rest};`;
  const bySwitch = `switch (${subject}) {\n${labels.join("\n")} break;\ndefault: ${unhandled}\n}`;
  const spelled = parts.map((part) => printer.type(part));
  const known = spelled.map((code) => (code.includes("=>") ? `(${code})` : code)).join(" | ");
  const byType = `const ${focus(snippets.local("handled"))}: ${known} = ${expression};`;
  const names = cases.map((part) => checkers.new.typeToString(tagOf(checkers.new, part)));
  const says = `gained ${names.length > 1 ? "the cases" : "the case"} ${listed(names)}`;
  const tags = [...new Set(handled.map((part) => printer.type(part)))].join(" | ");
  const byTag = `const ${focus(snippets.local("handled"))}: ${tags} = ${subject};`;
  const short = labels.length <= MAX_SWITCH_CASES ? [bySwitch] : [];
  const probes = [...short, ...(tag === undefined ? [] : [byTag]), byType];
  prover.attempt(site, { rule: "case-added", says, alternatives: true }, probes.map(wrap));
}
