import { isReadonly } from "../../base/compiler/internals.js";
import { ts } from "../../base/compiler/typescript.js";
import { isHandlerName } from "../3-surface/buildable.js";
import { isExemptSymbol } from "../3-surface/tags.js";
import * as kinds from "../3-surface/types.js";
import type { Types } from "../4-changes/equality.js";
import { lostImplicitIndex, sameSignatures } from "../4-changes/same-object.js";
import { mapPair, whole } from "../pair.js";
import { callerOf, constructorOf, probeCalls } from "./call.js";
import { type ProbeCode, focus, member } from "./code/snippets.js";
import { give } from "./give.js";
import { changedIndexes } from "./indexes.js";
import { type ChangedMember, areRelated, changedMembers, isPublic } from "./members.js";
import { usesOf } from "./mention.js";
import { type Site, type ValueSource, contrive, derive } from "./prover/site.js";
import { isHeld, readContainer } from "./read-container.js";
import { read, readWhole } from "./read.js";
import { passAsRecord } from "./record.js";

export function readObject(given: Site, types: Types, source: ValueSource): void {
  if (types.old !== given.opened && readContainer(given, types, source)) return;
  const related = areRelated(given, types);
  const site = related ? given : { ...given, pinned: true };
  const isReplaced =
    !related ||
    isPublic(site, kinds.interfaceOf(types.old)) ||
    kinds.standardName(types.new) !== undefined;
  if (types.old !== site.opened && isReplaced) {
    // Assignability settles most of it, but overlooks `any`, `readonly` and method parameters.
    if (readWhole(site, types, source) === "broke" || given.pinned) return;
    // Of the platform's types, only other type arguments can make a member differ.
    if (
      kinds.standardName(types.old) &&
      (!related || kinds.interfaceOf(types.old)?.name !== kinds.interfaceOf(types.new)?.name)
    ) {
      return;
    }
    return readMembers({ ...site, pinned: true }, types, source);
  }
  if (kinds.isTuple(types.old) || site.prover.checkers.old.isArrayType(types.old)) {
    readContainer(site, types, source);
    return;
  }
  readMembers(site, types, source);
  if (lostImplicitIndex(types)) passAsRecord(site, types.old, source);
}

function readMembers(site: Site, types: Types, source: ValueSource): void {
  for (const changed of changedMembers(site, types, "read")) {
    const visibility = kinds.visibilityOf(kinds.declarationOf(changed.old ?? changed.new));
    if (visibility !== "public") continue;
    const isReadBack = site.prover.context.directions.isTheirs(kinds.declarationOf(changed.old));
    const own = isReadBack ? contrive(changed.site, "read-back") : changed.site;
    readMember({ ...changed, site: own }, source);
  }
  readIndexes(site, types, source);
  const { equality, checkers } = site.prover;
  const kindsOfCall = [
    [ts.SignatureKind.Call, callerOf],
    [ts.SignatureKind.Construct, constructorOf],
  ] as const;
  for (const [kind, calleeOf] of kindsOfCall) {
    if (sameSignatures(equality, types, kind)) continue;
    const signatures = mapPair(types, (type, age) => checkers[age].getSignaturesOfType(type, kind));
    probeCalls(site, signatures, calleeOf(source));
  }
}

export function readMember({ site, ...members }: ChangedMember, owner: ValueSource): void {
  const { prover } = site;
  if (!members.old) return noteAddition(site, members.new);
  const key = prover.samples.old.key(members.old);
  // A member whose key no consumer can write is out of their reach.
  if (key === undefined) return;
  const access = key.startsWith("[") ? key : member(members.old.name);
  const source = { ...derive(owner, owner.expression + access), receiver: owner.expression };
  const both = whole(members);
  const visibility = mapPair(members, (each) => kinds.visibilityOf(kinds.declarationOf(each)));
  if (!both || (visibility.old === "public" && visibility.new !== "public")) {
    const says = both ? "is no longer public" : "was removed";
    const marked =
      owner.expression + (access.startsWith(".") ? `.${focus(access.slice(1))}` : focus(access));
    const uses = usesOf(site, members.old, marked).map(owner.wrap);
    if (
      prover.attempt(site, { rule: "member-removed", says, alternatives: true }, uses) !== "held"
    ) {
      return;
    }
  }
  const declared = both && mapPair(both, (each, age) => prover.checkers[age].getTypeOfSymbol(each));
  const types = declared ?? prover.typesOf(prover.observe(source));
  if (types) read(site, types, source);
  if (both) assign(site, both, source);
}

export function noteAddition(site: Site, added: ts.Symbol | undefined): void {
  const { collector, context } = site.prover;
  if (site.pinned || site.cause.old || !added) return;
  const exempt = site.exempt || isExemptSymbol(added, context.exempt);
  collector.record({ ...site, exempt }, "member-added", "was added");
}

export function assign(
  site: Site,
  members: { old: ts.Symbol; new: ts.Symbol },
  source: ValueSource,
): void {
  const { prover } = site;
  const types = mapPair(members, (each, age) => kinds.writeTypeOf(prover.checkers[age], each));
  if (isReadonly(members.old) || !isAssignable(members.old, types.old)) return;
  const sink = (value: ProbeCode): ProbeCode => source.wrap(`${source.expression} = ${value};`);
  if (isReadonly(members.new)) forbidWriting(site, types.old, source);
  // Where a result became one of its subtypes, that it takes fewer values is part of being sharper.
  else if (!site.pinned) give({ ...site, use: "assignment" }, types, sink);
}

export function forbidWriting(site: Site, type: ts.Type, target: ValueSource): void {
  const { samples } = site.prover;
  const values = [samples.old.typical(type, "value"), target.expression];
  const probes = values.map((value) => target.wrap(`${focus(target.expression)} = ${value};`));
  site.prover.attempt(
    site,
    { rule: "member-readonly", says: "is now read-only", alternatives: true },
    probes,
  );
}

/** Consumers call a function property like a method, unless it holds their own handler. */
function isAssignable(property: ts.Symbol, type: ts.Type): boolean {
  if (kinds.isMethod(property)) return false;
  const isFunction = kinds.isCallable(type) || type.getConstructSignatures().length > 0;
  return !isFunction || isHandlerName(property.name);
}

function readIndexes(owner: Site, types: Types, source: ValueSource): void {
  const { prover } = owner;
  for (const { site, key, infos } of changedIndexes(owner, types)) {
    const element = derive(source, `${source.expression}[${key}]`);
    const use = element.wrap(`${focus(element.expression)};`);
    if (prover.attempt(site, { rule: "member-removed", says: "was removed" }, [use]) !== "held") {
      continue;
    }
    const found = prover.typesOf(prover.observe(element));
    if (found) read(site, found, element);
    if (!infos.new || infos.old.isReadonly) continue;
    if (infos.new.isReadonly) forbidWriting(site, infos.old.type, element);
    else if (found && !site.pinned && (!kinds.isMapped(types.old) || isHeld(owner))) {
      give({ ...site, use: "assignment" }, found, (value) =>
        element.wrap(`${element.expression} = ${value};`),
      );
    }
  }
}
