// Decides which overloads need probing, and with which type arguments.

import { ts } from "../../base/compiler/typescript.js";
import { callParametersOf, thisTypeOf } from "../3-surface/signatures.js";
import { isInsideExempt, isMarkedExempt } from "../3-surface/tags.js";
import { declarationsOf } from "../4-changes/same-computation.js";
import { sameSignature } from "../4-changes/same-object.js";
import { type Pair, mapPair } from "../pair.js";
import { type ProbeCode, focus, inferable, withoutInferable } from "./code/snippets.js";
import { MADE_EXEMPT } from "./enter.js";
import { probeWrapper } from "./generic-consumer.js";
import { type Invocation, invoke } from "./invoke.js";
import {
  type Site,
  type ValueSource,
  blame,
  contrive,
  derive,
  hasBroken,
  instantiated,
  tracked,
} from "./prover/site.js";
import { typeArgumentsFor, written } from "./prover/type-arguments.js";

/** Something that consumer code can call. */
export interface Callee {
  /** The function or the class itself. */
  readonly value: ValueSource;
  readonly kind: ts.SignatureKind;
  call(typeArguments: ProbeCode, args: ProbeCode): ValueSource;
}

export function callerOf(value: ValueSource): Callee {
  return {
    value,
    kind: ts.SignatureKind.Call,
    call: (typeArguments, args) => derive(value, `${value.expression}${typeArguments}(${args})`),
  };
}

export function constructorOf(value: ValueSource): Callee {
  const target = /[()]/.test(value.expression) ? `(${value.expression})` : value.expression;
  return {
    value,
    kind: ts.SignatureKind.Construct,
    call: (typeArguments, args) => derive(value, `new ${target}${typeArguments}(${args})`),
  };
}

/** Calls each old overload that changed, or that another one may now get ahead of. */
export function probeCalls(site: Site, lists: Pair<readonly ts.Signature[]>, callee: Callee): void {
  const { equality, collector } = site.prover;
  const twins = lists.old.map((old, index) => {
    const isTwin = (next: ts.Signature | undefined): boolean =>
      next !== undefined && sameSignature(equality, { old, new: next });
    return isTwin(lists.new[index]) ? lists.new[index] : lists.new.find(isTwin);
  });
  const unclaimed = lists.new.filter((next) => !twins.includes(next));
  const orphans = lists.old.filter((_, index) => !twins[index]);
  for (const [index, old] of lists.old.entries()) {
    const next = twins[index] ?? successorOf(site, old, orphans, unclaimed);
    const ahead = lists.new.slice(0, next ? lists.new.indexOf(next) : undefined);
    const rivals = ahead.filter((each) => !twins.slice(0, index).includes(each));
    // A builder's result has the same methods again, and they would be followed for ever.
    if ((twins[index] && rivals.length === 0) || site.passed.includes(old.declaration)) continue;
    const own = overloadSite(
      site,
      old,
      next,
      lists.old.length + lists.new.length > 2 && !twins[index],
    );
    if (!twins[index]) collector.note(own);
    // Where only type arguments differ, the type as a whole has been probed already.
    const isCovered = site.pinned && old.typeParameters && !takesNothing(site, next);
    if (site.prover.isExplained(own) || isCovered) continue;
    probeOverload(own, { old, next, rivals, overloaded: lists.new.length > 1 }, callee);
  }
  if (unclaimed.length > orphans.length && !site.pinned) {
    collector.record(
      site,
      "member-added",
      lists.old.length > 0 ? "gained an overload" : "can now be called",
    );
  }
}

/** Assignability overlooks a parameter of a method that has become `never`. */
function takesNothing({ prover }: Site, next: ts.Signature | undefined): boolean {
  const parameters = next ? callParametersOf(prover.checkers.new, next) : [];
  return parameters.some(({ type }) => type.flags & ts.TypeFlags.Never);
}

/** The new overload that most likely took the place of an old one. */
function successorOf(
  site: Site,
  old: ts.Signature,
  orphans: readonly ts.Signature[],
  unclaimed: readonly ts.Signature[],
): ts.Signature | undefined {
  if (orphans.length === unclaimed.length) return unclaimed[orphans.indexOf(old)];
  const { equality, checkers } = site.prover;
  const before = callParametersOf(checkers.old, old);
  const likeness = (next: ts.Signature): number => {
    const after = callParametersOf(checkers.new, next);
    const alike = before.filter((parameter, index) => {
      const type = after[index]?.type;
      return type !== undefined && equality.same({ old: parameter.type, new: type });
    });
    return alike.length * 2 - Math.abs(before.length - after.length);
  };
  return unclaimed.toSorted((a, b) => likeness(b) - likeness(a))[0];
}

function overloadSite(
  owner: Site,
  old: ts.Signature,
  next: ts.Signature | undefined,
  isOverload: boolean,
): Site {
  const { exempt } = owner.prover.context;
  const nodes = { old: old.declaration, new: next?.declaration };
  // A function type is known by the property or the parameter that it is written in.
  const isMember =
    nodes.old && !ts.isFunctionTypeNode(nodes.old) && !ts.isConstructorTypeNode(nodes.old);
  const isOwnCause = isMember && (isOverload || (owner.cause.old !== nodes.old && nodes.new));
  const isExempt = nodes.old !== undefined && isInsideExempt(nodes.old, exempt);
  const site = { ...(isOwnCause ? blame(owner, nodes) : owner), exempt: owner.exempt || isExempt };
  if (!site.exempt && nodes.new && isMarkedExempt(nodes.new, exempt) && !site.pinned) {
    site.prover.collector.record(site, "made-exempt", MADE_EXEMPT);
  }
  return site;
}

/** An old overload, and what became of it. */
export interface Overload {
  readonly old: ts.Signature;
  readonly next: ts.Signature | undefined;
  /** New overloads that are tried before its successor, and were not before. */
  readonly rivals: readonly ts.Signature[];
  readonly overloaded: boolean;
}

function probeOverload(owner: Site, overload: Overload, given: Callee): void {
  const site = tracked({ ...owner, passed: [...owner.passed, overload.old.declaration] });
  const callee = withReceiver(site, overload.old, given);
  let probed = false;
  for (const invocation of invocationsOf(site, overload, callee)) {
    const inside = instantiated(site, invocation.samples);
    const isNeedless = withoutInferable(invocation.typeArguments) !== invocation.typeArguments;
    probed = invoke(isNeedless ? contrive(inside, "type-arguments") : inside, invocation) || probed;
    if (hasBroken(site.trail) || site.prover.collector.isSettled(site, "member-removed")) return;
  }
  probeWrapper(site, overload.old, callee);
  if (probed) site.prover.collector.cover(site, "call");
  else site.prover.collector.recordUndecided(site, "call", "changed its signature");
}

/** A function that demands a `this` is called with one, unless it is a method of such a value. */
function withReceiver(site: Site, signature: ts.Signature, callee: Callee): Callee {
  const { checkers, samples } = site.prover;
  const receiver = thisTypeOf(checkers.old, signature);
  const isIgnored = ts.TypeFlags.Void | ts.TypeFlags.Any | ts.TypeFlags.Unknown;
  if (
    !receiver ||
    receiver.flags & isIgnored ||
    callee.value.receiver ||
    signature.typeParameters
  ) {
    return callee;
  }
  const self = samples.old.declared(receiver, "receiver");
  const { value } = callee;
  return {
    ...callee,
    call: (_, args) =>
      derive(value, `${value.expression}.call(${[self, args].filter(Boolean).join(", ")})`),
  };
}

/** A generic overload is called with each list of type arguments, both written out and inferred. */
function* invocationsOf(site: Site, overload: Overload, callee: Callee): Generator<Invocation> {
  const { prover } = site;
  const parameters = overload.old.typeParameters;
  if (!parameters) {
    const plain = { signature: overload.old, samples: [], typeArguments: "" };
    const thorough = site.generics === 0 || prover.context.budget.remains(site);
    return yield { overload, callee, ...plain, thorough };
  }
  const users = mapPair({ old: overload.old, new: overload.next }, (each) =>
    each?.declaration ? [each.declaration] : [],
  );
  const required = parameters.findLastIndex((each) => !each.getDefault()) + 1;
  const instantiate = (typeArguments: ProbeCode): ts.Signature | undefined => {
    const trial = prover.trial(
      callee.value.wrap(`void ${focus(`(${callee.value.expression}${typeArguments})`)};`),
    );
    const type = trial.type("old");
    const found = type ? prover.checkers.old.getSignaturesOfType(type, callee.kind) : [];
    return found.find(
      (each) => each.declaration === overload.old.declaration && !each.typeParameters,
    );
  };
  const sameParameters = prover.equality.sameTypeParameters({
    old: declarationsOf(parameters),
    new: declarationsOf(overload.next?.typeParameters),
  });
  const areInferred =
    (isTakenOver(site, overload) || keepsTypeParameters(overload)) && infersAll(overload.old);
  let isFirst = true;
  for (const list of typeArgumentsFor(site, parameters, users)) {
    const lists =
      isFirst && required > 0 && required < list.length ? [list, list.slice(0, required)] : [list];
    for (const each of lists) {
      const signature = instantiate(written(each));
      if (!signature) continue;
      const remains = prover.context.budget.remains(site);
      const common = { overload, callee, signature, samples: list };
      yield { ...common, typeArguments: "", thorough: isFirst && remains };
      if (remains || !sameParameters) {
        const typeArguments = areInferred ? inferable(written(each)) : written(each);
        yield { ...common, typeArguments, thorough: false };
      }
      isFirst = false;
    }
  }
}

/** Whether the package now declares what it inherited, as an emitter does to type its own `on`. */
function isTakenOver({ prover }: Site, { old, next }: Overload): boolean {
  const isOwn = mapPair(
    { old, new: next },
    (each, age) => each?.declaration && prover.context.versions[age].owns(each.declaration),
  );
  return isOwn.old === false && isOwn.new === true;
}

function keepsTypeParameters({ old, next }: Overload): boolean {
  const texts = mapPair({ old, new: next }, (each) =>
    declarationsOf(each?.typeParameters).map((node) => node.getText().replaceAll(/\s+/g, "")),
  );
  return next === undefined || texts.old.join() === texts.new.join();
}

/** Whether each type parameter shows in an argument that every call has. */
function infersAll({ typeParameters = [], parameters }: ts.Signature): boolean {
  const words = parameters.flatMap(({ valueDeclaration: node }) =>
    node && ts.isParameter(node) && !node.questionToken
      ? (node.type?.getText().match(/[\w$]+/g) ?? [])
      : [],
  );
  return typeParameters.every(({ symbol }) => words.includes(symbol.name));
}
