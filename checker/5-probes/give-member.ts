import { isReadonly } from "../../base/compiler/internals.js";
import { ts } from "../../base/compiler/typescript.js";
import { isCallable, isMethod, isOptional } from "../3-surface/types.js";
import { type Pair, mapPair, whole } from "../pair.js";
import type { Builder } from "./builder.js";
import { type ProbeCode, focus, member } from "./code/snippets.js";
import { specialize } from "./give-callback.js";
import { give } from "./give.js";
import type { ChangedMember } from "./members.js";
import { type Site, sourceOf } from "./prover/site.js";
import { forbidWriting, noteAddition } from "./read-object.js";

/** Builds values of an object type that show what happened to one of its members. */
export function giveMember({ site: reached, ...members }: ChangedMember, builder: Builder): void {
  const site: Site = reached.use === "parts" ? { ...reached, use: "ordinary" } : reached;
  if (members.new && becameRequired(members)) {
    leaveOut(reached, members.new, members.old !== undefined, builder);
  }
  if (!members.old) return noteAddition(site, members.new);
  const key = site.prover.samples.old.key(members.old);
  const both = whole(members);
  if (key === undefined) return;
  if (!both) return setRemoved(site, members.old, key, builder);
  setChanged(site, both, key, builder);
  if (isReadonly(both.new) && !isReadonly(both.old)) assignOwn(site, both.old, key, builder);
}

function becameRequired(members: Pair<ts.Symbol | undefined>): boolean {
  return (
    members.new !== undefined &&
    !isOptional(members.new) &&
    (!members.old || isOptional(members.old))
  );
}

function leaveOut(site: Site, property: ts.Symbol, wasThere: boolean, builder: Builder): void {
  const says = wasThere ? "is now required" : "was added, and is required";
  const use = site.use === "parts" || builder.isOnlyMocked ? "hand-built" : site.use;
  // Even an exempt member, once it is required, breaks those who never used it.
  const { exempt, blocked } = builder.site;
  site.prover.attempt(
    { ...site, use, exempt, blocked },
    { rule: "member-required", says, alternatives: true },
    builder.without(property),
  );
}

function setRemoved(site: Site, property: ts.Symbol, key: ProbeCode, builder: Builder): void {
  const { checkers, samples } = site.prover;
  const type = checkers.old.getTypeOfSymbol(property);
  if (type.flags & ts.TypeFlags.Undefined) return;
  const claim = { rule: "member-removed", says: "was removed", alternatives: true } as const;
  // An index signature still takes the member, but gives a callback's parameters no types.
  const signature = builder.takesAnyKey
    ? type.getNonNullableType().getCallSignatures()[0]
    : undefined;
  const callback =
    signature && signature.parameters.length > 0 && samples.old.callback(signature, 1);
  // Where the type is read too, that makes the better witness.
  if (!callback && builder.isRead(property)) return;
  const entry = callback
    ? focus(`${key}: ${callback}`)
    : `${focus(key)}: ${samples.old.typical(type, property.name)}`;
  site.prover.attempt(site, claim, builder.fresh(property, entry));
}

function setChanged(site: Site, members: Pair<ts.Symbol>, key: ProbeCode, builder: Builder): void {
  const { checkers, equality } = site.prover;
  const declared = mapPair(members, (each, age) => checkers[age].getTypeOfSymbol(each));
  // Leaving the property out has been tried, and setting it to `undefined` is the same break.
  const types = becameRequired(members)
    ? mapPair(declared, (type) => type.getNonNullableType())
    : declared;
  if (!equality.same(types)) {
    const { sink, blocked } = builder.around(members.old);
    give({ ...site, blocked }, types, (value) => sink(`${key}: ${value}`));
  }
  if (site.use === "ordinary" && isMethod(members.old) && !isMethod(members.new)) {
    specialize(site, declared.old, (value) =>
      builder.around(members.old).sink(`${focus(key)}: ${value}`),
    );
  }
}

/** Consumers may fill in a value of their own step by step. */
function assignOwn(site: Site, property: ts.Symbol, key: ProbeCode, builder: Builder): void {
  const type = site.prover.checkers.old.getTypeOfSymbol(property);
  const own = site.use === "hand-built" || isCallable(type) ? undefined : builder.own();
  if (own) {
    forbidWriting(site, type, sourceOf(own + (key.startsWith("[") ? key : member(property.name))));
  }
}
