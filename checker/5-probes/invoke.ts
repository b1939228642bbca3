// Probes one overload with one list of type arguments.

import { ts } from "../../base/compiler/typescript.js";
import {
  type CallParameter,
  requiredCount,
  parameterAt,
  callParametersOf,
  thisTypeOf,
} from "../3-surface/signatures.js";
import { isMarkedExempt } from "../3-surface/tags.js";
import { declarationsOf } from "../4-changes/same-computation.js";
import { type Age, type Pair, mapPair } from "../pair.js";
import {
  type ValidCall,
  shorterVariants,
  spreadCalls,
  variantsOf,
  writeCall,
} from "./arguments.js";
import type { Callee, Overload } from "./call.js";
import { type ProbeCode, focus } from "./code/snippets.js";
import { give } from "./give.js";
import { probeGuard } from "./guard.js";
import type { Claim } from "./prover/prover.js";
import { type Site, blame, contrive, hasBroken, into } from "./prover/site.js";
import { named, read } from "./read.js";

export interface Invocation {
  readonly overload: Overload;
  readonly callee: Callee;
  /** The old overload, with concrete types in place of its type parameters. */
  readonly signature: ts.Signature;
  /** Those types. */
  readonly samples: readonly ProbeCode[];
  /** As written in the call. Empty where they are inferred, or there are none. */
  readonly typeArguments: ProbeCode;
  /** Whether to try other arguments than the typical ones, too. */
  readonly thorough: boolean;
}

/** Returns whether any call could be written that the old version takes. */
export function invoke(site: Site, invocation: Invocation): boolean {
  const { checkers } = site.prover;
  const parameters = callParametersOf(checkers.old, invocation.signature);
  const rest = invocation.thorough ? parameters.filter((parameter) => parameter.rest) : [];
  const lists = new Map(
    [
      parameters.slice(0, requiredCount(parameters)),
      parameters,
      [...parameters, ...rest, ...rest],
    ].map((list) => [list.length, list]),
  );
  const calls = [...lists.values()].flatMap((list) => writeCall(site, invocation, list) ?? []);
  const fullest = calls.findLast((call) => call.args.length <= parameters.length);
  if (!fullest) return false;
  if (!calls.some((call) => breaksArity(site, invocation, call))) {
    for (const index of fullest.args.keys()) probeParameter(site, invocation, fullest, index);
  }
  const variants = invocation.thorough
    ? [
        ...variantsOf(site, invocation, parameters, fullest),
        ...shorterVariants(site, invocation, parameters, calls[0] ?? fullest),
        ...spreadCalls(site, invocation, parameters, fullest),
      ]
    : [];
  for (const call of [...calls, ...variants]) {
    if (!call.trial.holds) blameLast(site, invocation, call);
    // A callback that leaves its parameters untyped lets a type parameter fall to its default.
    else if (variants.includes(call) && changesDefault(invocation.overload)) {
      for (const index of call.args.keys()) probeParameter(site, invocation, call, index);
    }
    if (!call.trial.holds && invocation.overload.overloaded) continue;
    const isAdrift = variants.includes(call) && infersLess(site, call, fullest);
    probeResult(isAdrift ? contrive(site, "uninferred") : site, invocation, call);
  }
  if (!invocation.overload.next && calls.some((call) => fallsToExempt(site, call))) {
    const says = "lost a stable overload, whose calls only an exempt one now takes";
    site.prover.collector.record(site, "made-exempt", says);
  }
  probeGuard(site, invocation, fullest.args);
  return true;
}

/** Whether the call leaves `unknown` a type parameter that the usual one infers. Real code has a context for it. */
function infersLess({ prover }: Site, call: ValidCall, usual: ValidCall): boolean {
  const unknowns = ({ trial }: ValidCall): number => {
    const signature = trial.signature("old");
    const inferred =
      signature && prover.checkers.old.getTypeArgumentsForResolvedSignature(signature);
    return (inferred ?? []).filter(({ flags }) => flags & ts.TypeFlags.Unknown).length;
  };
  return unknowns(call) > unknowns(usual);
}

function fallsToExempt({ prover, exempt, pinned }: Site, { trial }: ValidCall): boolean {
  const isMarked = (age: Age): boolean => {
    const node = trial.signature(age)?.declaration;
    return node !== undefined && isMarkedExempt(node, prover.context.exempt);
  };
  return !exempt && !pinned && trial.holds && isMarked("new") && !isMarked("old");
}

function changesDefault({ old, next }: Overload): boolean {
  const defaults = mapPair({ old, new: next }, (each) =>
    declarationsOf(each?.typeParameters).map((node) => node.default?.getText()),
  );
  return defaults.old.some((text, index) => text !== defaults.new[index]);
}

function breaksArity(
  site: Site,
  { overload }: Invocation,
  { args, source, trial }: ValidCall,
): boolean {
  if (trial.holds || !overload.next) return false;
  const parameters = mapPair({ old: overload.old, new: overload.next }, (each, age) =>
    callParametersOf(site.prover.checkers[age], each),
  );
  const missing =
    args.length < requiredCount(parameters.new) ? parameters.new[args.length] : undefined;
  const extra =
    args.length > 0 && !parameterAt(parameters.new, args.length - 1)
      ? parameterAt(parameters.old, parameters.new.length)
      : undefined;
  const parameter = missing ?? extra;
  if (!parameter) return false;
  const position = missing ? args.length : parameters.new.length;
  const wasThere = parameters.old[position] !== undefined;
  const claim: Claim = missing
    ? {
        rule: "parameter-required",
        says: wasThere ? "is now required" : "was added, and is required",
      }
    : { rule: "parameter-removed", says: "was removed" };
  const at = parameterSite(
    site,
    mapPair(parameters, (list) => list[position]),
    parameter.name,
  );
  return site.prover.attempt(at, claim, [source.wrap(`${focus(source.expression)};`)]) === "broke";
}

function parameterSite(
  site: Site,
  parameters: Pair<CallParameter | undefined>,
  name: string,
): Site {
  const blamed = blame(
    site,
    mapPair(parameters, (parameter) => parameter?.declaration),
  );
  return into(blamed, "parameter", `parameter \`${name}\``);
}

function probeParameter(
  site: Site,
  invocation: Invocation,
  call: ValidCall,
  position: number,
): void {
  const { prover } = site;
  const { overload, signature, typeArguments } = invocation;
  const resolves = call.trial.holds || !overload.overloaded;
  const next =
    (resolves && (overload.old.typeParameters ?? overload.next?.typeParameters)
      ? call.trial.signature("new")
      : undefined) ?? overload.next;
  const infers = overload.old.typeParameters !== undefined && typeArguments === "";
  // What an inferred parameter takes follows the arguments, so the written form speaks for it.
  const own = infers ? call.trial.signature("old") : signature;
  const parameters = mapPair({ old: own, new: next }, (each, age) =>
    each ? callParametersOf(prover.checkers[age], each) : [],
  );
  const typesAt = (index: number): Pair<ts.Type> | undefined => {
    const { old, new: after } = mapPair(parameters, (list) => parameterAt(list, index)?.type);
    return old && after && !prover.equality.same({ old, new: after })
      ? { old, new: after }
      : undefined;
  };
  const types = typesAt(position);
  const parameter = parameterAt(parameters.old, position);
  if (!types || !parameter || (next?.typeParameters && overload.overloaded)) return;
  const count = Math.max(
    position + 1,
    requiredCount(parameters.old),
    requiredCount(parameters.new),
  );
  const neutral = (index: number): ProbeCode =>
    prover.snippets.constant(parameterAt(parameters.old, index)?.name ?? "other", "any");
  // Another parameter that changed must not take the blame for this one, nor hide it.
  const others = call.args
    .slice(0, count)
    .map((arg, index) => (!call.trial.holds && typesAt(index) ? neutral(index) : arg));
  const sink = (value: ProbeCode): ProbeCode => {
    const source = invocation.callee.call(typeArguments, others.with(position, value).join(", "));
    return source.wrap(`${source.expression};`);
  };
  const blocked = site.blocked || !prover.trial(sink(neutral(position))).holds;
  const declared = mapPair(
    { old: overload.old, new: overload.next },
    (each, age) => each && parameterAt(callParametersOf(prover.checkers[age], each), position),
  );
  give({ ...parameterSite(site, declared, parameter.name), blocked }, types, sink);
}

/** A call that fails is a finding of the signature's own, unless a parameter turns out to explain it. */
function blameLast(site: Site, invocation: Invocation, { source }: ValidCall): void {
  site.prover.context.queue.last(site, () => {
    if (hasBroken(site.trail)) return;
    site.prover.attempt(site, claimFor(site, invocation), [
      source.wrap(`${focus(source.expression)};`),
    ]);
  });
}

function claimFor({ prover }: Site, { overload, callee }: Invocation): Claim {
  const { old, next } = overload;
  if (!next) {
    const verb = callee.kind === ts.SignatureKind.Call ? "called" : "constructed";
    return {
      rule: "signature-removed",
      says: `can no longer be ${verb} as \`${prover.checkers.old.signatureToString(old).replace(/\): [^]*$/, ")")}\``,
    };
  }
  const signatures = { old, new: next };
  const parameters = mapPair(signatures, (each) => declarationsOf(each.typeParameters));
  if (!prover.equality.sameTypeParameters(parameters)) {
    return { rule: "type-parameters-changed", says: "changed its type parameters" };
  }
  if (!prover.equality.sameFrom(signatures, thisTypeOf)) {
    return { rule: "parameter-narrowed", says: "now demands another `this`" };
  }
  return { rule: "parameter-narrowed", says: "no longer takes arguments that it took" };
}

function probeResult(
  site: Site,
  { overload, typeArguments }: Invocation,
  { args, source, trial }: ValidCall,
): void {
  const { prover } = site;
  const types = prover.typesOf(trial);
  const isGeneric = (overload.old.typeParameters ?? overload.next?.typeParameters) !== undefined;
  if (!types || (!trial.holds && (isGeneric || !overload.next))) return;
  if (typeArguments === "" && fellBackOnBound(overload, args.length)) return;
  // The type that a result is assigned to would otherwise take part in inference.
  const result = isGeneric || overload.overloaded ? named(site, source, "result") : source;
  read(
    { ...into(site, "result", "the result"), blocked: site.blocked || !trial.holds },
    types,
    result,
  );
}

/** With nothing to infer from, a type parameter becomes its bound, and a bound may be loosened. */
function fellBackOnBound({ old, next }: Overload, count: number): boolean {
  const bounds = mapPair({ old, new: next }, (each) =>
    declarationsOf(each?.typeParameters).map((node) => node.constraint?.getText()),
  );
  const isArgued = (name: string): boolean =>
    old.parameters
      .slice(0, count)
      .some((each) => each.valueDeclaration?.getText().match(/\w+/g)?.includes(name));
  return (old.typeParameters ?? []).some(
    (each, index) =>
      bounds.old[index] !== bounds.new[index] && !each.getDefault() && !isArgued(each.symbol.name),
  );
}
