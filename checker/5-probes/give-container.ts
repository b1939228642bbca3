import * as kinds from "../3-surface/types.js";
import type { Types } from "../4-changes/equality.js";
import { mapPair, zip } from "../pair.js";
import type { Code } from "./code/snippets.js";
import { give, giveWhole } from "./give.js";
import { type Sink, type Site, into } from "./prover/site.js";
import { read } from "./read.js";

/** For each type argument of a standard container: what it is, and a container that holds `value`. */
type Holder = readonly [step: string, hold: (value: Code, other: Code) => Code];

const LIST: readonly Holder[] = [["an item", (item) => `[${item}]`]];
const SET: readonly Holder[] = [["an item", (item) => `new Set([${item}])`]];
const PROMISE: readonly Holder[] = [["the value", (value) => `Promise.resolve(${value})`]];
const MAP: readonly Holder[] = [
  ["a key", (key, value) => `new Map([[${key}, ${value}]])`],
  ["a value", (value, key) => `new Map([[${key}, ${value}]])`],
];

const HOLDERS: ReadonlyMap<string | undefined, readonly Holder[]> = new Map([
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
export function giveContainer(site: Site, types: Types, sink: Sink): boolean {
  const { equality, samples } = site.prover;
  const items = zip(equality.argumentsOf(types)) ?? [];
  if (kinds.isTuple(types.old)) {
    giveTuple(site, types, items, sink);
    return true;
  }
  const names = mapPair(types, kinds.standardName);
  if (names.old === "Generator" && names.new === "Generator") receiveSent(site, items, sink);
  const holders = HOLDERS.get(names.old);
  const areArrays = [names.old, names.new].every((name) => name?.endsWith("Array"));
  if (!holders || items.length === 0 || (names.old !== names.new && !areArrays)) return false;
  if (names.old === "ReadonlyArray" && names.new === "Array") giveWhole(site, types, sink);
  for (const [index, [step, hold]] of holders.entries()) {
    const [item, other] = [items[index], items[1 - index]];
    const filler = other && holders.length > 1 ? samples.old.typical(other.old, "entry") : "";
    if (item) give(into(site, site.role, step), item, (value) => sink(hold(value, filler)));
  }
  return true;
}

function giveTuple(site: Site, types: Types, items: readonly Types[], sink: Sink): void {
  const shapes = mapPair(types, kinds.tupleShape);
  if (shapes.old !== shapes.new && giveWhole(site, types, sink) === "broke") return;
  if (shapes.new === undefined) return;
  const fillers = items.map((item) => site.prover.samples.old.typical(item.old, "item"));
  for (const [index, item] of items.entries()) {
    const inTuple: Sink = (value) => sink(`[${fillers.with(index, value).join(", ")}]`);
    give(into(site, site.role, `item ${index}`), item, inTuple);
  }
}

/** A consumer's generator is handed what the API sends into it. */
function receiveSent(site: Site, [yielded, , sent]: readonly Types[], sink: Sink): void {
  if (!yielded || !sent) return;
  const { snippets, samples } = site.prover;
  const name = snippets.local("sent");
  const first = `const ${name} = yield ${samples.old.typical(yielded.old, "item")};`;
  const wrap = (statements: Code): Code =>
    sink(`(function* () {\n${first}\n${statements}\nthrow new Error("done");\n})()`);
  read(into(site, site.role, "the input"), sent, { expression: name, wrap });
}
