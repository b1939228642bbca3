import { isStandard } from "../../../base/compiler/standard-library.js";
import { ts } from "../../../base/compiler/typescript.js";
import { groupBy, listed } from "../../../base/lists.js";
import type { LoadedVersion } from "../../3-surface/loaded-version.js";
import * as kinds from "../../3-surface/types.js";
import { plainName } from "../../4-changes/declarations.js";
import { mapPair } from "../../pair.js";
import { type RawFinding, rawFinding } from "../../raw-finding.js";
import { locate } from "../locate.js";
import type { ConsumerCheck } from "./check.js";
import { proved } from "./proofs.js";
import { type Output, candidateOf, usesOf } from "./uses.js";

/** How many values are tried that mention the same hidden types, and how many in all. */
const MAX_ALIKE = 4;
const MAX_TRIED = 120;

/** How many types are looked at, of those that one value's type is written with. */
const MAX_PARTS = 200;

export const checkDeclarationEmit: ConsumerCheck = (compared) => {
  const { surface, versions } = compared.context;
  const { outputs, isPartial } = usesOf(compared.context);
  const exported = mapPair(
    versions,
    (_, age) => new Set(surface.exports.map((each) => each[age]?.symbol)),
  );
  const suspects = outputs.filter(isKept).flatMap((output) => {
    const hidden = mapPair(output.types, (type, age) =>
      hiddenIn(type, versions[age], exported[age]),
    );
    // A type that stopped being exported is a finding already.
    const known = new Set([...hidden.old, ...hiddenIn(output.types.old, versions.old, new Set())]);
    const names = hidden.new.filter((name) => !known.has(name));
    return names.length > 0 ? { output, names } : [];
  });
  const alike = groupBy(suspects, ({ output, names }) => `${output.exempt} ${names.join()}`);
  const tried = alike.flatMap((group) => group.slice(0, MAX_ALIKE));
  const suspected = tried
    .slice(0, MAX_TRIED)
    .flatMap(({ output, names }) => describe(output, names) ?? []);
  const groups = groupBy(
    proved(compared, suspected),
    ({ causes, waived }) => `${waived} ${causes?.[0]}`,
  );
  return {
    findings: groups.flatMap((group) => group.slice(0, 1)),
    isPartial: isPartial || tried.length > MAX_TRIED,
  };
};

/** Consumers export results and constants. They call functions, and do not pass them on. */
function isKept({ kind, types }: Output): boolean {
  const isFunction = kinds.isCallable(types.old) || types.old.getConstructSignatures().length > 0;
  return kind === "result" || (kind !== "instance" && !isFunction);
}

/** The names that the compiler would write for the type, of those that no entry exports. */
function hiddenIn(
  start: ts.Type,
  { checker }: LoadedVersion,
  exported: ReadonlySet<unknown>,
): string[] {
  const names = new Set<string>();
  const types = new Set([start]);
  for (const type of types) {
    const isUnique = type.flags & (ts.TypeFlags.UniqueESSymbol | ts.TypeFlags.EnumLike);
    const symbol =
      kinds.namedSymbolOf(type) ??
      (isUnique ? (kinds.enumOf(checker, type) ?? type.symbol) : undefined);
    const isHidden = symbol && !exported.has(symbol) && !isStandard(symbol.declarations?.[0]);
    if (isHidden) names.add(plainName(symbol));
    // The compiler writes out an alias that it cannot name.
    const isOpened = !symbol || (isHidden && !kinds.interfaceOf(type));
    const parts = [
      ...kinds.argumentsOf(checker, type),
      ...(isOpened ? partsInside(checker, type) : []),
    ];
    for (const part of parts) if (types.size < MAX_PARTS) types.add(part);
  }
  return [...names];
}

function partsInside(checker: ts.TypeChecker, type: ts.Type): readonly ts.Type[] {
  if (type.isUnionOrIntersection()) return type.types;
  if (!kinds.isObject(type) || kinds.isTuple(type)) return [];
  const signatures = type.getCallSignatures();
  const keys = type.getProperties().flatMap((each) => kinds.symbolKeyOf(each) ?? []);
  return [
    ...[...type.getProperties(), ...signatures.flatMap((each) => each.parameters)].map((each) =>
      checker.getTypeOfSymbol(each),
    ),
    ...signatures.map((each) => each.getReturnType()),
    ...checker.getIndexInfosOfType(type).map((each) => each.type),
    ...keys.map((key) => checker.getTypeAtLocation(key)),
  ];
}

function describe(output: Output, names: readonly string[]): RawFinding | undefined {
  const { prover, root, symbol, kind, node, exempt } = output;
  const candidate = candidateOf(output, `export const kept = ${output.code()};`, {
    declaration: true,
  });
  if (!candidate || !node) return undefined;
  const subject = kind === "result" ? `${symbol}: the type of the result` : `${symbol}: its type`;
  const message = `${subject} now involves ${listed(names)}, and can no longer be written in a consumer's declarations`;
  return rawFinding("type-unnameable", message, locate(prover.context.versions.new, node), {
    entry: root.request.entry,
    symbol,
    waived: exempt ? "exempt" : null,
    outcome: names.toSorted().join(),
    causes: [`that \`${names[0]}\` is not exported`],
    candidate,
  });
}
