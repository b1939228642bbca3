import { ts } from "../../base/compiler/typescript.js";
import { slotsOf } from "../3-surface/signatures.js";
import { isCallable } from "../3-surface/types.js";
import { type Code, focus } from "./code/snippets.js";
import type { Site, Source } from "./prover/site.js";

/** An interface has no implicit index signature, which matters if its entry also takes records. */
export function passAsRecord(site: Site, type: ts.Type, source: Source): void {
  const { prover } = site;
  const isData = !type
    .getProperties()
    .some((each) => isCallable(prover.checkers.old.getTypeOfSymbol(each)));
  if (!isData) return;
  const says = "is now an interface, so it no longer fits where the API takes a record";
  prover.attempt(
    site,
    { rule: "index-signature-lost", says, optional: true },
    callsWithRecord(site, source),
  );
}

function* callsWithRecord({ prover, root }: Site, source: Source): Generator<Code> {
  const { checkers, naming, samples, comparison } = prover;
  for (const [symbol, names] of comparison.surface.names) {
    const found = names.find(
      (each) => each.view === root.view && each.old?.value && each.new?.value,
    );
    const isFunction = found && symbol.flags & (ts.SymbolFlags.Function | ts.SymbolFlags.Variable);
    const [signature] = isFunction ? checkers.old.getTypeOfSymbol(symbol).getCallSignatures() : [];
    if (!found || !signature || signature.typeParameters) continue;
    const slots = slotsOf(checkers.old, signature);
    const position = slots.findIndex((slot) => slot.type.getNonNullableType().getStringIndexType());
    if (position < 0) continue;
    const used = slots.filter((slot, index) => index <= position || !slot.optional);
    const args = used.map((slot) => samples.old.typical(slot.type, slot.name));
    const call = (value: Code): Code =>
      `${naming.of(found)}(${args.with(position, value).join(", ")});`;
    if (prover.trial(call("{}")).holds) yield source.wrap(call(focus(source.expression)));
  }
}
