import { ts } from "../../base/compiler/typescript.js";
import { isOptionsName } from "../3-surface/options.js";
import { typeParametersOf } from "../3-surface/signatures.js";
import * as kinds from "../3-surface/types.js";
import { type Pair, mapPair } from "../pair.js";
import { type ProbeCode, focus } from "./code/snippets.js";
import { type Site, contrive } from "./prover/site.js";
import { narrowAndWide, written } from "./prover/type-arguments.js";

/**
 * An instance may stop fitting one with other type arguments: by an `in` or `out`, when a method
 * becomes a property, or when a new function property takes what the type only gave.
 */
export function probeVariance(site: Site, symbols: Pair<ts.Symbol>, name: ProbeCode): void {
  const { prover } = site;
  const parameters = mapPair(symbols, typeParametersOf);
  if (parameters.old.length === 0 || parameters.old.length !== parameters.new.length) return;
  const marks = mapPair(parameters, (list) => list.map((node) => node.modifiers?.length).join());
  const isMarked = marks.old !== marks.new;
  if (!isMarked && !gainsFunctionProperty(site, symbols)) return;
  const probes = narrowAndWide(site, parameters.old)
    .flatMap((lists) => [lists, lists.toReversed()])
    .map(([from = [], to = []]) => {
      const value = prover.snippets.constant("value", name + written(from));
      return `const ${focus(prover.snippets.local("other"))}: ${name}${written(to)} = ${value};`;
    });
  const says = "is no longer assignable to itself with other type arguments";
  const isMixed = isMarked || isPassedAround(site, symbols.old);
  const at = isMixed ? site : contrive(site, "variance");
  // A member whose own change is a finding explains this too.
  prover.context.queue.last(at, () => {
    if (!isMarked && site.cause.old && prover.collector.hasBreakIn(site.cause.old, at)) return;
    prover.attempt(at, { rule: "type-parameters-changed", says, optional: true }, probes);
  });
}

function gainsFunctionProperty({ prover }: Site, symbols: Pair<ts.Symbol>): boolean {
  const { checkers } = prover;
  const members = mapPair(symbols, (symbol, age) =>
    checkers[age].getDeclaredTypeOfSymbol(symbol).getProperties(),
  );
  const had = new Map(members.old.map((member) => [member.escapedName, member]));
  return members.new.some((member) => {
    const old = had.get(member.escapedName);
    const isNewProperty = !kinds.isMethod(member) && (!old || kinds.isMethod(old));
    return (
      isNewProperty && kinds.isCallable(checkers.new.getTypeOfSymbol(member).getNonNullableType())
    );
  });
}

/** Consumers write their options for one call, and keep in variables what they are handed and pass on. */
function isPassedAround({ prover }: Site, symbol: ts.Symbol): boolean {
  const direction = prover.context.directions.of(symbol);
  if (symbol.flags & ts.SymbolFlags.Class) return true;
  return !isOptionsName(symbol.name) && direction?.in !== false;
}
