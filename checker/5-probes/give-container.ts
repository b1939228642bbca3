import * as kinds from "../3-surface/types.js";
import type { Types } from "../4-changes/equality.js";
import { mapPair, zip } from "../pair.js";
import type { ProbeCode } from "./code/snippets.js";
import { give, giveWhole } from "./give.js";
import { type ValueSink, type Site, into } from "./prover/site.js";
import { read } from "./read.js";

/** For each type argument of a standard container: what it is, and a container that holds `value`. */
type Container = readonly [step: string, hold: (value: ProbeCode, other: ProbeCode) => ProbeCode];

const LIST: readonly Container[] = [["an item", (item) => `[${item}]`]];
const SET: readonly Container[] = [["an item", (item) => `new Set([${item}])`]];
const PROMISE: readonly Container[] = [["the value", (value) => `Promise.resolve(${value})`]];
const MAP: readonly Container[] = [
  ["a key", (key, value) => `new Map([[${key}, ${value}]])`],
  ["a value", (value, key) => `new Map([[${key}, ${value}]])`],
];

const CONTAINERS: ReadonlyMap<string | undefined, readonly Container[]> = new Map([
  ["Array", LIST],
  ["ReadonlyArray", LIST],
  ["Iterable", LIST],
  ["Set", SET],
  ["ReadonlySet", SET],
  ["Promise", PROMISE],
  ["PromiseLike", PROMISE],
  ["Map", MAP],
  ["ReadonlyMap", MAP],
]);

/** Passes a tuple or a standard container by what it holds. Returns false for other types. */
export function giveContainer(site: Site, types: Types, sink: ValueSink): boolean {
  const { equality, samples } = site.prover;
  const items = zip(equality.argumentsOf(types)) ?? [];
  if (kinds.isTuple(types.old)) {
    giveTuple(site, types, items, sink);
    return true;
  }
  const names = mapPair(types, kinds.standardName);
  if (names.old === "Generator" && names.new === "Generator") receiveSent(site, items, sink);
  const containers = CONTAINERS.get(names.old);
  const areArrays = [names.old, names.new].every((name) => name?.endsWith("Array"));
  if (!containers || items.length === 0 || (names.old !== names.new && !areArrays)) return false;
  if (names.old === "ReadonlyArray" && names.new === "Array") giveWhole(site, types, sink);
  for (const [index, [step, hold]] of containers.entries()) {
    const [item, other] = [items[index], items[1 - index]];
    const filler = other && containers.length > 1 ? samples.old.typical(other.old, "entry") : "";
    if (item) give(into(site, site.role, step), item, (value) => sink(hold(value, filler)));
  }
  return true;
}

function giveTuple(site: Site, types: Types, items: readonly Types[], sink: ValueSink): void {
  const shapes = mapPair(types, kinds.tupleShape);
  if (shapes.old !== shapes.new && giveWhole(site, types, sink) === "broke") return;
  if (shapes.new === undefined) return;
  const fillers = items.map((item) => site.prover.samples.old.typical(item.old, "item"));
  for (const [index, item] of items.entries()) {
    const inTuple: ValueSink = (value) => sink(`[${fillers.with(index, value).join(", ")}]`);
    give(into(site, site.role, `item ${index}`), item, inTuple);
  }
}

/** A consumer's generator is handed what the API sends into it. */
function receiveSent(site: Site, [yielded, , sent]: readonly Types[], sink: ValueSink): void {
  if (!yielded || !sent) return;
  const { snippets, samples } = site.prover;
  const name = snippets.local("sent");
  const first = `const ${name} = yield ${samples.old.typical(yielded.old, "item")};`;
  const wrap = (statements: ProbeCode): ProbeCode =>
    sink(`(function* () {\n${first}\n${statements}\nthrow new Error("done");\n})()`);
  read(into(site, site.role, "the input"), sent, { expression: name, wrap });
}
