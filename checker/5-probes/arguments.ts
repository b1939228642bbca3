// Writes calls that the old version takes.

import type { ts } from "../../base/compiler/typescript.js";
import { type CallParameter, requiredCount, callParametersOf } from "../3-surface/signatures.js";
import { partsOf } from "../3-surface/types.js";
import type { ProbeCode } from "./code/snippets.js";
import type { Invocation } from "./invoke.js";
import type { Site, ValueSource } from "./prover/site.js";
import type { Trial } from "./prover/trial.js";

/** A call that the old version takes. */
export interface ValidCall {
  readonly args: readonly ProbeCode[];
  readonly source: ValueSource;
  readonly trial: Trial;
}

function callWith(
  site: Site,
  { callee, typeArguments }: Invocation,
  args: readonly ProbeCode[],
): ValidCall {
  const source = callee.call(typeArguments, args.join(", "));
  return { args, source, trial: site.prover.observe(source) };
}

/** Tries arguments from the most natural to the most obliging, until the old version takes them. */
export function writeCall(
  site: Site,
  invocation: Invocation,
  parameters: readonly CallParameter[],
): ValidCall | undefined {
  const { samples, snippets, checkers } = site.prover;
  const present = (parameter: CallParameter): ts.Type =>
    parameter.optional ? checkers.old.getNonNullableType(parameter.type) : parameter.type;
  const styles: ((parameter: CallParameter) => ProbeCode)[] = [
    (parameter) => samples.old.typical(parameter.type, parameter.name),
    (parameter) => samples.old.declared(present(parameter), parameter.name),
    (parameter) => snippets.constant(parameter.name, "any"),
  ];
  // A literal would have the call infer one member of a union, and not the whole.
  const infersUnion =
    invocation.typeArguments === "" && invocation.samples.some((each) => each.includes("|"));
  let fallback: ValidCall | undefined;
  for (const style of infersUnion ? styles.slice(1) : styles) {
    const call = callWith(site, invocation, parameters.map(style));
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
  parameters: readonly CallParameter[],
  base: ValidCall,
): ValidCall[] {
  const { samples, checkers } = site.prover;
  const { overload, typeArguments } = invocation;
  const infers =
    typeArguments === "" &&
    (overload.old.typeParameters ?? overload.next?.typeParameters) !== undefined;
  if (!infers && !overload.overloaded && overload.next) return [];
  const given = parameters.slice(0, base.args.length);
  const lists = [given.map((parameter) => samples.old.complete(parameter.type, parameter.name))];
  for (const [index, parameter] of given.entries()) {
    const parts =
      infers && !overload.overloaded
        ? [parameter.type]
        : [...partsOf(parameter.type).slice(0, 8), parameter.type];
    lists.push(
      ...parts.map((part) => base.args.with(index, samples.old.declared(part, parameter.name))),
    );
  }
  const declared = callParametersOf(checkers.old, overload.old);
  for (const [index, { type }] of given.entries()) {
    const bound = checkers.old.getBaseConstraintOfType(declared[index]?.type ?? type) ?? type;
    lists.push(...callbacksFor(site, [type, bound]).map((each) => base.args.with(index, each)));
  }
  for (const index of infers && given.length > 1 ? given.keys() : []) {
    // Arguments that disagree show which of them a type parameter is inferred from.
    lists.push(base.args.with(index, '"other"'));
  }
  for (const rival of overload.rivals) {
    const theirs = callParametersOf(checkers.new, rival);
    for (const count of new Set([requiredCount(theirs), theirs.length])) {
      lists.push(
        theirs
          .slice(0, count)
          .map((parameter) => samples.new.typical(parameter.type, parameter.name)),
      );
    }
  }
  const isOurs = ({ trial }: ValidCall): boolean =>
    trial.valid &&
    (trial.signature("old")?.declaration ?? overload.old.declaration) === overload.old.declaration;
  return lists.map((args) => callWith(site, invocation, args)).filter(isOurs);
}

/** The usual call with too few arguments for the successor may find another overload, and these may not. */
export function shorterVariants(
  site: Site,
  invocation: Invocation,
  parameters: readonly CallParameter[],
  shortest: ValidCall,
): ValidCall[] {
  const { next } = invocation.overload;
  const needed = next ? requiredCount(callParametersOf(site.prover.checkers.new, next)) : 0;
  return shortest.args.length < needed ? variantsOf(site, invocation, parameters, shortest) : [];
}

/** The parameters of a callback have types only as long as the overload and inference give them. */
function callbacksFor({ prover }: Site, types: readonly ts.Type[]): ProbeCode[] {
  const signatures = [...new Set(types.flatMap(partsOf))].flatMap(
    (part) => part.getCallSignatures()[0] ?? [],
  );
  return signatures
    .slice(0, 8)
    .map((each) => prover.samples.old.callback(each, each.parameters.length, 1));
}

/** The call that spreads an array into a rest parameter, if there is one. */
export function spreadCalls(
  site: Site,
  invocation: Invocation,
  parameters: readonly CallParameter[],
  base: ValidCall,
): ValidCall[] {
  const { printer, snippets } = site.prover;
  const last = parameters.at(-1);
  if (!last?.rest || base.args.length !== parameters.length) return [];
  const list = snippets.constant(last.name, `Array<${printer.type(last.type)}>`);
  const call = callWith(site, invocation, [...base.args.slice(0, -1), `...${list}`]);
  return call.trial.valid ? [call] : [];
}
