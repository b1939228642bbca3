import { ts } from "../../base/compiler/typescript.js";
import { callParametersOf } from "../3-surface/signatures.js";
import { isCallable } from "../3-surface/types.js";
import { type ProbeCode, focus } from "./code/snippets.js";
import type { Site, ValueSource } from "./prover/site.js";

/** An interface has no implicit index signature, which matters if its entry also takes records. */
export function passAsRecord(site: Site, type: ts.Type, source: ValueSource): void {
  const { prover } = site;
  const isData = !type
    .getProperties()
    .some((each) => isCallable(prover.checkers.old.getTypeOfSymbol(each)));
  if (!isData || type.getProperties().length === 0) return;
  const says = "is now an interface, so it no longer fits where the API takes a record";
  prover.attempt(
    site,
    { rule: "index-signature-lost", says, optional: true },
    callsWithRecord(site, source),
  );
}

function* callsWithRecord({ prover, root }: Site, source: ValueSource): Generator<ProbeCode> {
  const { checkers, naming, samples, context } = prover;
  for (const [symbol, names] of context.surface.names) {
    const found = names.find(
      (each) => each.request === root.request && each.old?.value && each.new?.value,
    );
    const isFunction = found && symbol.flags & (ts.SymbolFlags.Function | ts.SymbolFlags.Variable);
    const [signature] = isFunction ? checkers.old.getTypeOfSymbol(symbol).getCallSignatures() : [];
    if (!found || !signature || signature.typeParameters) continue;
    const parameters = callParametersOf(checkers.old, signature);
    const position = parameters.findIndex((parameter) =>
      parameter.type.getNonNullableType().getStringIndexType(),
    );
    if (position < 0) continue;
    const used = parameters.filter((parameter, index) => index <= position || !parameter.optional);
    const args = used.map((parameter) => samples.old.typical(parameter.type, parameter.name));
    const call = (value: ProbeCode): ProbeCode =>
      `${naming.of(found)}(${args.with(position, value).join(", ")});`;
    if (prover.trial(call("{}")).holds) yield source.wrap(call(focus(source.expression)));
  }
}
