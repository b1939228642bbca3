import { ts } from "../../base/compiler/typescript.js";
import { isBuildable, isHandle, isVast } from "../3-surface/buildable.js";
import * as kinds from "../3-surface/types.js";
import type { Types } from "../4-changes/equality.js";
import { sameSignatures } from "../4-changes/same-object.js";
import { mapPair } from "../pair.js";
import { Builder } from "./builder.js";
import { focus } from "./code/snippets.js";
import { giveCallback } from "./give-callback.js";
import { giveContainer } from "./give-container.js";
import { giveMember } from "./give-member.js";
import { giveThis } from "./give-this.js";
import { give, giveWhole } from "./give.js";
import { changedIndexes } from "./indexes.js";
import { areRelated, changedMembers, isPublic } from "./members.js";
import { type ValueSink, type Site, hasBroken } from "./prover/site.js";

export function giveObject(site: Site, types: Types, sink: ValueSink): void {
  if (giveContainer(site, types, sink)) return;
  const buildable = canBuild(site, types.old);
  const isReplaced = goesAsWhole(site, types, buildable);
  // To put one of the package's own objects into another is to build an output by hand.
  const whole: Site =
    site.use === "assignment" && !buildable ? { ...site, use: "hand-built" } : site;
  if (isReplaced && (giveWhole(whole, types, sink) === "broke" || site.pinned)) return;
  // An object that is assigned to a property of an output is itself a hand-built output.
  if (!buildable || (site.use === "assignment" && !kinds.isCallable(types.old))) return;
  const isMock = isHandedOutHandle(site, types.old) || isVast(types.old);
  if (isMock && isReplaced) return;
  const use = isMock ? "hand-built" : site.use;
  giveParts({ ...site, use, pinned: site.pinned || isReplaced }, types, sink);
}

function canBuild({ prover, opened }: Site, type: ts.Type): boolean {
  return isBuildable(prover.checkers.old, type) && (type === opened || !kinds.standardName(type));
}

/** Whether consumers have values of the old type at hand, which the new one may not take. */
function goesAsWhole(site: Site, types: Types, buildable: boolean): boolean {
  if (types.old === site.opened) return false;
  const symbol = kinds.interfaceOf(types.old);
  if (!areRelated(site, types) || isPublic(site, symbol)) return true;
  // What only the package can make changes along with it, unless its type arguments differ.
  const isGeneric = kinds.argumentsOf(site.prover.checkers.old, types.old).length > 0;
  return !buildable && (isGeneric || !symbol);
}

function isHandedOutHandle({ prover }: Site, type: ts.Type): boolean {
  if (!isHandle(type)) return false;
  const written = kinds.declarationOf(type.getSymbol());
  const isResult = written && ts.isTypeLiteralNode(written) && ts.isFunctionLike(written.parent);
  if (isResult) return true;
  const symbol = kinds.namedSymbolOf(type);
  return symbol !== undefined && (prover.context.directions.of(symbol)?.out ?? true);
}

function giveParts(site: Site, types: Types, sink: ValueSink): void {
  giveSignatures(site, types, sink);
  if (types.old.getConstructSignatures().length > 0) return;
  const builder = new Builder(site, types, sink);
  if (kinds.isNominal(types.new)) buildNominal(builder);
  for (const member of changedMembers(site, types, "give")) giveMember(member, builder);
  giveIndexes(builder, types, sink);
  giveThis(builder, types);
  if (becameWeak(site, types)) giveUnrelated(site, sink);
}

/** An empty type takes any object. One whose members are all optional wants at least one of them. */
function becameWeak({ prover }: Site, types: Types): boolean {
  const isPlain = mapPair(
    types,
    (type, age) =>
      prover.checkers[age].getIndexInfosOfType(type).length === 0 && !kinds.isCallable(type),
  );
  const members = mapPair(types, (type) => type.getProperties());
  const isWeak = members.new.length > 0 && members.new.every(kinds.isOptional);
  return isPlain.old && isPlain.new && members.old.length === 0 && isWeak;
}

function giveUnrelated(site: Site, sink: ValueSink): void {
  const own = site.prover.snippets.constant("own", "{ myOwnKey: string }");
  const says = "was empty and took any object, and now wants one of its optional members";
  site.prover.attempt(site, { rule: "type-narrowed", says, optional: true }, [sink(focus(own))]);
}

function giveSignatures(site: Site, types: Types, sink: ValueSink): void {
  const isSame = (kind: ts.SignatureKind): boolean =>
    sameSignatures(site.prover.equality, types, kind);
  if (isSame(ts.SignatureKind.Call) && isSame(ts.SignatureKind.Construct)) return;
  const isPlainFunction =
    kinds.isCallable(types.old) && types.old.getProperties().every(kinds.isOptional);
  if (isPlainFunction) giveCallback(site, types, sink);
  else giveWhole(site, types, sink);
}

/** This goes last, since a member that consumers can see may explain the failure better. */
function buildNominal(builder: Builder): void {
  const { site } = builder;
  const says = "gained a private member or a brand, so that only the package can make one";
  site.prover.context.queue.last(site, () => {
    if (hasBroken(site.trail)) return;
    site.prover.attempt(
      site,
      { rule: "member-required", says, alternatives: true },
      builder.minimal(),
    );
  });
}

function giveIndexes(builder: Builder, types: Types, sink: ValueSink): void {
  const { prover } = builder.site;
  for (const { site: own, key, infos } of changedIndexes(builder.site, types)) {
    const { sink: withEntry, blocked } = builder.around(undefined);
    const site = { ...own, blocked };
    const name = key.startsWith('"') ? key : `[${key}]`;
    if (infos.new) {
      give(site, { old: infos.old.type, new: infos.new.type }, (value) =>
        withEntry(`${name}: ${value}`),
      );
    } else {
      const entry = focus(`${name}: ${prover.samples.old.typical(infos.old.type, "value")}`);
      prover.attempt(
        site,
        { rule: "member-removed", says: "was removed" },
        builder.fresh(undefined, entry),
      );
    }
  }
  const counts = mapPair(
    types,
    (type, age) => prover.checkers[age].getIndexInfosOfType(type).length,
  );
  if (counts.new > counts.old && !kinds.isCallable(types.old) && builder.holds) {
    giveWhole(builder.site, types, sink);
  }
}
