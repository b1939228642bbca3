import type { ts } from "../../base/compiler/typescript.js";
import { requiredCount, callParametersOf } from "../3-surface/signatures.js";
import type { ProbeCode } from "./code/snippets.js";
import type { Site } from "./prover/site.js";

/** Statements that need nothing but that a value exists: a call if it is a function, or a read. */
export function usesOf(site: Site, symbol: ts.Symbol, expression: ProbeCode): ProbeCode[] {
  const [signature] = site.prover.checkers.old.getTypeOfSymbol(symbol).getCallSignatures();
  const calls =
    signature && !signature.typeParameters
      ? [`${expression}(${leastArguments(site, signature)});`]
      : [];
  return [...calls, `console.log(${expression});`];
}

/** Arguments for the required parameters of an old signature. */
export function leastArguments({ prover }: Site, signature: ts.Signature): ProbeCode {
  const parameters = callParametersOf(prover.checkers.old, signature);
  const args = parameters
    .slice(0, requiredCount(parameters))
    .map(({ name, type }) =>
      signature.typeParameters
        ? prover.snippets.constant(name, "any")
        : prover.samples.old.typical(type, name),
    );
  return args.join(", ");
}
