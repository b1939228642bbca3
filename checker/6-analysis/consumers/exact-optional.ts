import { ts } from "../../../base/compiler/typescript.js";
import type { LoadedVersion } from "../../3-surface/loaded-version.js";
import * as kinds from "../../3-surface/types.js";
import { type ProbeCode, member } from "../../5-probes/code/snippets.js";
import { type Age, mapPair } from "../../pair.js";
import { type RawFinding, rawFinding } from "../../raw-finding.js";
import { excerpt, locate } from "../locate.js";
import type { ConsumerCheck } from "./check.js";
import { proved } from "./proofs.js";
import {
  type ChangedProperty,
  type Output,
  type Place,
  candidateOf,
  literalWith,
  present,
  propertiesOf,
  usesOf,
} from "./uses.js";

interface Suspicion {
  readonly property: ChangedProperty;
  readonly says: string;
  readonly code: () => ProbeCode;
}

/** A release that does this wholesale is shown by its first few. */
const MAX_SUSPECTED = 40;

export const checkExactOptional: ConsumerCheck = (compared) => {
  const { inputs, outputs, isPartial } = usesOf(compared.context);
  const narrowed = inputs.flatMap((input) =>
    flipped(input, "old").map((property) => ({
      property,
      says: "no longer takes `undefined`",
      code: () => input.code(literalWith(input, property.symbols.old, "undefined")),
    })),
  );
  const assigned = outputs.filter(isClassInstance).flatMap((output) =>
    flipped(output, "old").map((property) => ({
      property,
      says: "no longer takes `undefined`",
      code: () => `${present(output)}${member(property.symbols.old.name)} = undefined;`,
    })),
  );
  const taken = new Set(inputs.flatMap((input) => flipped(input, "new").map(({ node }) => node)));
  // To let an option take `undefined` is a favour to these consumers, even if it is handed back.
  const widened = outputs.flatMap((output) =>
    flipped(output, "new")
      .filter(({ node }) => !taken.has(node))
      .map((property) => ({
        property,
        says: "may now hold `undefined`",
        code: () => keeping(output, property),
      })),
  );
  const suspected = new Map<ts.Node | undefined, RawFinding>();
  const all = [...narrowed, ...assigned, ...widened].toSorted(
    (a, b) => Number(a.property.exempt) - Number(b.property.exempt),
  );
  for (const suspicion of all) {
    if (suspected.has(suspicion.property.node) || suspected.size >= MAX_SUSPECTED) continue;
    const finding = describe(suspicion);
    if (finding) suspected.set(suspicion.property.node, finding);
  }
  return { findings: proved(compared, [...suspected.values()]), isPartial };
};

function isClassInstance({ kind, types }: Output): boolean {
  return (
    kind === "instance" &&
    Boolean((kinds.interfaceOf(types.old)?.flags ?? 0) & ts.SymbolFlags.Class)
  );
}

/** The properties that are optional in both versions, and say `undefined` in the given one alone. */
function flipped(place: Place, age: Age): ChangedProperty[] {
  const { versions } = place.prover.context;
  return propertiesOf(place).filter(({ symbols }) => {
    if (!kinds.isOptional(symbols.old) || !kinds.isOptional(symbols.new)) return false;
    const says = mapPair(symbols, (symbol, each) => saysUndefined(versions[each], symbol));
    return says[age] && says.old !== says.new;
  });
}

/** Without the option, the type of every optional property has `undefined`. So this asks its text. */
function saysUndefined({ checker }: LoadedVersion, property: ts.Symbol): boolean {
  const node = kinds.declarationOf(property);
  const isProperty = node && (ts.isPropertySignature(node) || ts.isPropertyDeclaration(node));
  const type = isProperty && node.type ? checker.getTypeFromTypeNode(node.type) : undefined;
  const flags = ts.TypeFlags.Undefined | ts.TypeFlags.Any | ts.TypeFlags.Unknown;
  return type !== undefined && kinds.partsOf(type).some((part) => part.flags & flags);
}

/** A consumer keeps the value under a type of its own, whose property is merely optional. */
function keeping(output: Output, { prover, symbols, types }: ChangedProperty): ProbeCode {
  const type = prover.printer.type(types.old.getNonNullableType());
  const nullable = kinds.partsOf(types.old).some((part) => part.flags & ts.TypeFlags.Null);
  const entry = `${prover.samples.old.key(symbols.old)}?: ${type}${nullable ? " | null" : ""}`;
  return `const kept: { ${entry} } = ${present(output)};`;
}

function describe({ property, says, code }: Suspicion): RawFinding | undefined {
  const { prover, root, symbol, symbols, node, exempt } = property;
  const candidate = candidateOf(property, code(), { exactOptionalPropertyTypes: true });
  if (!candidate || !node) return undefined;
  const message = `${symbol} ${says}, under \`exactOptionalPropertyTypes\``;
  return rawFinding("exact-optional-changed", message, locate(prover.context.versions.new, node), {
    entry: root.request.entry,
    symbol,
    waived: exempt ? "exempt" : null,
    before: excerpt(kinds.declarationOf(symbols.old)),
    after: excerpt(node),
    outcome: says,
    causes: [`that an optional property ${says}`],
    candidate,
  });
}
