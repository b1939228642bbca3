import type { Types } from "../changes/equality.js";
import { sameSignatures } from "../changes/same-object.js";
import { mapPair, whole, zip } from "../pair.js";
import { type Sink, type Site, blame, hasBroken, into } from "../proofs/site.js";
import { type Code, focus, member } from "../proofs/snippets.js";
import { isBuildable, isHandle } from "../surface/buildable.js";
import { ts } from "../surface/compiler.js";
import { isReadonly } from "../surface/internals.js";
import * as kinds from "../surface/types.js";
import { Builder } from "./builder.js";
import { giveCallback, specialize } from "./give-callback.js";
import { give, giveWhole } from "./give.js";
import { indexSamples } from "./indexes.js";
import { type ChangedMember, areRelated, changedMembers, isPublic } from "./members.js";
import { forbidWriting, noteAddition } from "./read-object.js";
import { read } from "./read.js";

export function giveObject(given: Site, types: Types, sink: Sink): void {
  if (giveContainer(given, types, sink)) return;
  const { checkers, comparison } = given.prover;
  const related = areRelated(given, types);
  const symbol = kinds.namedSymbolOf(types.old);
  const isRoot = types.old === given.opened;
  const isNamed = !isRoot && isPublic(given, kinds.interfaceOf(types.old));
  const buildable =
    isBuildable(checkers.old, types.old) && (isRoot || !kinds.standardName(types.old));
  const isInstance = kinds.argumentsOf(checkers.old, types.old).length > 0;
  if (!buildable && related && !isNamed && !isInstance && kinds.interfaceOf(types.old)) return;
  const isReplaced = !related || isNamed || (!buildable && !isRoot);
  if (isReplaced && (giveWhole(given, types, sink) === "broke" || given.pinned)) return;
  if (!buildable) return;
  if (given.use === "assignment" && !kinds.isCallable(types.old)) return;
  const isHandedOut =
    symbol !== undefined &&
    isHandle(checkers.old, types.old) &&
    comparison.directions.of(symbol)?.out;
  if (isHandedOut && isReplaced) return;
  const use = isHandedOut ? "hand-built" : given.use;
  giveMembers({ ...given, use, pinned: given.pinned || isReplaced }, types, sink);
}

/** Passes an array, a tuple or a promise by what it holds. Returns false for other types. */
function giveContainer(site: Site, types: Types, sink: Sink): boolean {
  const { checkers, equality, samples } = site.prover;
  const items = zip(equality.argumentsOf(types));
  const [first, second] = items ?? [];
  const names = mapPair(types, (type, age) =>
    checkers[age].isArrayType(type) ? "Array" : kinds.standardName(type),
  );
  const inside = (step: string): Site => into(site, site.role, step);
  if (kinds.isTuple(types.old)) {
    const shapes = mapPair(
      types,
      (type) => kinds.isTuple(type) && `${type.target.readonly} ${type.target.elementFlags.join()}`,
    );
    if (shapes.old !== shapes.new && giveWhole(site, types, sink) === "broke") return true;
    for (const [index, item] of kinds.isTuple(types.new) ? (items ?? []).entries() : []) {
      const others = (items ?? []).map((each) => samples.old.typical(each.old, "item"));
      give(inside(`item ${index}`), item, (value) =>
        sink(`[${others.with(index, value).join(", ")}]`),
      );
    }
    return true;
  }
  if (!first || names.old === undefined || names.old !== names.new) return false;
  if (names.old === "Array") {
    const wasReadonly =
      kinds.standardName(types.old) === "ReadonlyArray" &&
      kinds.standardName(types.new) === "Array";
    if (wasReadonly) giveWhole(site, types, sink);
    give(inside("an item"), first, (value) => sink(`[${value}]`));
  } else if (/^Promise(?:Like)?$/.test(names.old)) {
    give(inside("the value"), first, (value) => sink(`Promise.resolve(${value})`));
  } else if (names.old === "Generator" && items?.[2] && !equality.same(items[2])) {
    const sent = site.prover.snippets.local("sent");
    const generator = (statements: Code): Code =>
      `(function* () {\nconst ${sent} = yield ${samples.old.typical(first.old, "item")};\n${statements}\nthrow new Error("done");\n})()`;
    read(inside("the input"), items[2], {
      expression: sent,
      wrap: (statements) => sink(generator(statements)),
    });
    return false;
  } else if (names.old === "Iterable") {
    give(inside("an item"), first, (value) => sink(`[${value}]`));
  } else if (/^(?:Readonly)?Set$/.test(names.old)) {
    give(inside("an item"), first, (value) => sink(`new Set([${value}])`));
  } else if (/^(?:Readonly)?Map$/.test(names.old) && second) {
    const [key, value] = [first, second].map((each) => samples.old.typical(each.old, "entry"));
    give(inside("a key"), first, (given) => sink(`new Map([[${given}, ${value}]])`));
    give(inside("a value"), second, (given) => sink(`new Map([[${key}, ${given}]])`));
  } else return false;
  return true;
}

function giveMembers(site: Site, types: Types, sink: Sink): void {
  const { prover } = site;
  const { equality } = prover;
  const isFunction = kinds.isCallable(types.old);
  const isConstructor = types.old.getConstructSignatures().length > 0;
  const signaturesDiffer = [ts.SignatureKind.Call, ts.SignatureKind.Construct].some(
    (kind) => !sameSignatures(equality, types, kind),
  );
  const isPlainFunction = isFunction && types.old.getProperties().every(kinds.isOptional);
  if (signaturesDiffer && isPlainFunction) giveCallback(site, types, sink);
  else if (signaturesDiffer) giveWhole(site, types, sink);
  if (isConstructor) return;
  const builder = new Builder(site, types, sink);
  if (kinds.isNominal(types.new)) {
    const says = "gained a private member or a brand, so that only the package can make one";
    prover.comparison.agenda.last(site, () => {
      if (!hasBroken(site.trail))
        prover.attempt(
          site,
          { rule: "member-required", says, alternatives: true },
          builder.minimal(),
        );
    });
  }
  for (const each of changedMembers(site, types, "give")) giveMember(each, builder);
  for (const { key, infos } of indexSamples(prover, types)) {
    const index = into(
      blame(
        site,
        mapPair(infos, (info) => info?.declaration),
      ),
      "property",
      "the index signature",
    );
    const { sink: entrySink, blocked } = builder.around(undefined);
    const name = key.startsWith('"') ? key : `[${key}]`;
    const valueSink: Sink = (value) => entrySink(`${name}: ${value}`);
    if (infos.new)
      give({ ...index, blocked }, { old: infos.old.type, new: infos.new.type }, valueSink);
    else {
      const entry = focus(`${name}: ${prover.samples.old.typical(infos.old.type, "value")}`);
      prover.attempt(
        { ...index, blocked },
        { rule: "member-removed", says: "was removed" },
        builder.fresh(undefined, entry),
      );
    }
  }
  const gainedIndex =
    prover.checkers.new.getIndexInfosOfType(types.new).length >
    prover.checkers.old.getIndexInfosOfType(types.old).length;
  if (gainedIndex && !isFunction && builder.holds) giveWhole(site, types, sink);
}

function giveMember({ site: reached, ...members }: ChangedMember, builder: Builder): void {
  const { prover } = reached;
  const { checkers, samples } = prover;
  const site: Site = reached.use === "parts" ? { ...reached, use: "ordinary" } : reached;
  const isRequired = members.new !== undefined && !kinds.isOptional(members.new);
  if (isRequired && (!members.old || kinds.isOptional(members.old))) {
    const says = members.old ? "is now required" : "was added, and is required";
    const claim = { rule: "member-required", says, alternatives: true } as const;
    // Even an exempt member, once it is required, breaks those who never used it.
    const demanding: Site = reached.use === "parts" ? { ...reached, use: "hand-built" } : reached;
    prover.attempt(
      { ...demanding, blocked: builder.site.blocked, exempt: builder.site.exempt },
      claim,
      builder.minimal(),
    );
  }
  if (!members.old) return noteAddition(site, members.new);
  const key = samples.old.key(members.old);
  if (key === undefined) return;
  const old = checkers.old.getTypeOfSymbol(members.old);
  const both = whole(members);
  if (!both) {
    // Where the type is read too, that makes the better witness.
    if (old.flags & ts.TypeFlags.Undefined || builder.isRead) return;
    const entry = `${focus(key)}: ${samples.old.typical(old, members.key)}`;
    const claim = { rule: "member-removed", says: "was removed", alternatives: true } as const;
    prover.attempt(site, claim, builder.fresh(members.old, entry));
    return;
  }
  const types = mapPair(both, (each, age) => {
    const type = checkers[age].getTypeOfSymbol(each);
    // Leaving a property out was tried above; writing `undefined` into it is the same to a consumer.
    return isRequired && kinds.isOptional(both.old) ? type.getNonNullableType() : type;
  });
  if (!prover.equality.same(types)) {
    const { sink, blocked } = builder.around(members.old);
    give({ ...site, blocked }, types, (value) => sink(`${key}: ${value}`));
  }
  if (site.use === "ordinary" && kinds.isMethod(both.old) && !kinds.isMethod(both.new)) {
    specialize(site, old, (value) => builder.around(members.old).sink(`${focus(key)}: ${value}`));
  }
  if (
    site.use !== "hand-built" &&
    isReadonly(both.new) &&
    !isReadonly(both.old) &&
    !kinds.isCallable(old)
  ) {
    const own = builder.own();
    const access = key.startsWith("[") ? key : member(both.old.name);
    if (own)
      forbidWriting(site, old, { expression: own + access, wrap: (statements) => statements });
  }
}
