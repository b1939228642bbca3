// Writes calls that the old version takes.

import type { ts } from "../../base/compiler/typescript.js";
import { type Slot, requiredCount, slotsOf } from "../3-surface/signatures.js";
import { partsOf } from "../3-surface/types.js";
import type { Code } from "./code/snippets.js";
import type { Invocation } from "./invoke.js";
import type { Site, Source } from "./prover/site.js";
import type { Trial } from "./prover/trial.js";

/** A call that the old version takes. */
export interface Call {
  readonly args: readonly Code[];
  readonly source: Source;
  readonly trial: Trial;
}

function callWith(site: Site, { callee, typeArguments }: Invocation, args: readonly Code[]): Call {
  const source = callee.call(typeArguments, args.join(", "));
  return { args, source, trial: site.prover.observe(source) };
}

/** Tries arguments from the most natural to the most obliging, until the old version takes them. */
export function writeCall(
  site: Site,
  invocation: Invocation,
  slots: readonly Slot[],
): Call | undefined {
  const { samples, snippets, checkers } = site.prover;
  const present = (slot: Slot): ts.Type =>
    slot.optional ? checkers.old.getNonNullableType(slot.type) : slot.type;
  const styles: ((slot: Slot) => Code)[] = [
    (slot) => samples.old.typical(slot.type, slot.name),
    (slot) => samples.old.declared(present(slot), slot.name),
    (slot) => snippets.constant(slot.name, "any"),
  ];
  let fallback: Call | undefined;
  for (const style of styles) {
    const call = callWith(site, invocation, slots.map(style));
    if (!call.trial.valid) continue;
    const chosen = call.trial.signature("old")?.declaration;
    if (!chosen || chosen === invocation.signature.declaration) return call;
    fallback ??= call;
  }
  return fallback;
}

/** Other calls that the old version takes, and that could pick another overload or inference. */
export function variantsOf(
  site: Site,
  invocation: Invocation,
  slots: readonly Slot[],
  base: Call,
): Call[] {
  const { samples, checkers } = site.prover;
  const { overload, typeArguments } = invocation;
  const infers =
    typeArguments === "" &&
    (overload.old.typeParameters ?? overload.next?.typeParameters) !== undefined;
  if (!infers && !overload.overloaded && overload.next) return [];
  const given = slots.slice(0, base.args.length);
  const lists = [given.map((slot) => samples.old.complete(slot.type, slot.name))];
  for (const [index, slot] of given.entries()) {
    const parts =
      infers && !overload.overloaded ? [slot.type] : [...partsOf(slot.type).slice(0, 8), slot.type];
    lists.push(
      ...parts.map((part) => base.args.with(index, samples.old.declared(part, slot.name))),
    );
  }
  for (const index of infers && given.length > 1 ? given.keys() : []) {
    // Arguments that disagree show which of them a type parameter is inferred from.
    lists.push(base.args.with(index, '"other"'));
  }
  for (const rival of overload.rivals) {
    const theirs = slotsOf(checkers.new, rival);
    for (const count of new Set([requiredCount(theirs), theirs.length])) {
      lists.push(theirs.slice(0, count).map((slot) => samples.new.typical(slot.type, slot.name)));
    }
  }
  const isOurs = ({ trial }: Call): boolean =>
    trial.valid &&
    (trial.signature("old")?.declaration ?? overload.old.declaration) === overload.old.declaration;
  return lists.map((args) => callWith(site, invocation, args)).filter(isOurs);
}
