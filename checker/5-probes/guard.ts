import { ts } from "../../base/compiler/typescript.js";
import { callParametersOf } from "../3-surface/signatures.js";
import { isAny } from "../3-surface/types.js";
import type { ProbeCode } from "./code/snippets.js";
import type { Invocation } from "./invoke.js";
import { type Site, type ValueSource, into } from "./prover/site.js";
import { guarded, read } from "./read.js";

/** Narrows a value with a type guard or an assertion, and uses it as what it was narrowed to. */
export function probeGuard(site: Site, invocation: Invocation, args: readonly ProbeCode[]): void {
  const { prover } = site;
  const { signature, callee, typeArguments } = invocation;
  const predicate = prover.checkers.old.getTypePredicateOfSignature(signature);
  if (!predicate) return;
  const position = predicate.parameterIndex;
  const subject =
    position === undefined
      ? callee.value.receiver
      : subjectFor(site, signature, position, predicate);
  if (subject === undefined || (position ?? -1) >= args.length) return;
  const call = callee.call(
    typeArguments,
    (position === undefined ? args : args.with(position, subject)).join(", "),
  );
  const value: ValueSource = { expression: subject, wrap: call.wrap };
  const asserts =
    predicate.kind === ts.TypePredicateKind.AssertsIdentifier ||
    predicate.kind === ts.TypePredicateKind.AssertsThis;
  const branches: [string, ValueSource][] = asserts
    ? [
        [
          "the asserted value",
          { ...value, wrap: (statements) => call.wrap(`${call.expression};\n${statements}`) },
        ],
      ]
    : [
        ["the guarded value", guarded(value, call.expression)],
        ["the rejected value", guarded(value, `!${call.expression}`)],
      ];
  for (const [step, source] of branches) {
    const trial = prover.observe(source);
    const types = trial.holds ? prover.typesOf(trial) : undefined;
    if (types && !(types.old.flags & ts.TypeFlags.Never)) {
      read(into(site, "guard", step), types, source);
    }
  }
}

function subjectFor(
  site: Site,
  signature: ts.Signature,
  position: number,
  predicate: ts.TypePredicate,
): ProbeCode | undefined {
  const { checkers, snippets, samples } = site.prover;
  const parameter = callParametersOf(checkers.old, signature)[position];
  if (!parameter) return undefined;
  if (!predicate.type) return snippets.constant(parameter.name, "string | undefined");
  return isAny(parameter.type)
    ? snippets.constant(parameter.name, "unknown")
    : samples.old.declared(parameter.type, parameter.name);
}
