import { INPUT_ARGUMENTS, type InputArgument } from "../3-surface/platform.js";
import * as kinds from "../3-surface/types.js";
import type { Types } from "../4-changes/equality.js";
import { mapPair, whole, zip } from "../pair.js";
import { type ProbeCode, focus } from "./code/snippets.js";
import { give } from "./give.js";
import {
  type ValueSink,
  type Site,
  type ValueSource,
  contrive,
  derive,
  into,
} from "./prover/site.js";
import { read, readWhole } from "./read.js";

/** Gets at what a standard container holds. `items` are its type arguments. */
type Reader = (site: Site, items: readonly Types[], source: ValueSource) => void;

const READERS: readonly (readonly [RegExp, Reader])[] = [
  [/^Promise(?:Like)?$/, readPromise],
  [/^(?:Readonly|Weak)?Map$/, readMap],
  [/^(?:Readonly)?Set$/, readSet],
  [/^Async(?:Iterable|IterableIterator|Generator)$/, readAsyncItems],
  [/^(?:Iterable|Generator|(?!Async)\w+Iterator)$/, readItems],
];

/**
 * Reads what an array, a tuple, a promise, a map or an iterable holds, the way consumers get at it.
 * Returns false if the two types are not containers of one kind.
 */
export function readContainer(site: Site, types: Types, source: ValueSource): boolean {
  const { equality, checkers } = site.prover;
  const isList = mapPair(
    types,
    (type, age) => kinds.isTuple(type) || checkers[age].isArrayType(type),
  );
  if (isList.old && isList.new) {
    readList(site, types, source);
    return true;
  }
  const name = kinds.standardName(types.old);
  if (name === undefined || name !== kinds.standardName(types.new)) return false;
  const items = zip(equality.argumentsOf(types)) ?? [];
  feed(site, INPUT_ARGUMENTS.get(name), items, source);
  const reader = READERS.find(([pattern]) => pattern.test(name))?.[1];
  reader?.(site, items, source);
  // What an iterator returns at its end is no item of it.
  const returned = reader === readItems || reader === readAsyncItems ? items[1] : undefined;
  if (returned && !equality.same(returned)) readWhole(site, types, source);
  return reader !== undefined;
}

function inside(site: Site, step: string): Site {
  return into(site, site.role, step);
}

function feed(
  site: Site,
  inlet: InputArgument | undefined,
  items: readonly Types[],
  source: ValueSource,
): void {
  const taken = inlet && items[inlet.argument];
  if (taken) give(inside(site, "the input"), taken, passingTo(source, inlet.method));
}

/** Whether the API holds the collection. One that a call returns is more likely a copy, whose items may get sharper. */
export function isHeld({ steps, role, opened }: Site): boolean {
  return steps.length === 0 && (role === "property" || opened === undefined);
}

/** Adds to a collection that the API holds, as `router.guards.push(guard)` does. */
function fill(site: Site, step: string, item: Types, sink: ValueSink): void {
  const sample = site.prover.snippets.constant("item", "never");
  if (!isHeld(site) || site.pinned || !site.prover.trial(sink(sample)).valid) return;
  const isObject = kinds.hasMembers(item.old) && !kinds.isCallable(item.old);
  give({ ...inside(site, step), use: isObject ? "hand-built" : "assignment" }, item, sink);
}

function passingTo({ expression, wrap }: ValueSource, method: string): ValueSink {
  return (value) => wrap(`${expression}.${method}(${value});`);
}

function readPromise(site: Site, [value]: readonly Types[], source: ValueSource): void {
  const callback: Block = (name, body) => `${source.expression}.then((${name}) => {\n${body}\n});`;
  if (value) read(inside(site, "the value"), value, within(site, source, "value", callback));
}

function readMap(site: Site, [key, value]: readonly Types[], source: ValueSource): void {
  if (!key || !value) return;
  const sample = site.prover.samples.old.typical(key.old, "key");
  const found = derive(source, `${source.expression}.get(${sample})!`);
  fill(site, "a value", value, (code) => passingTo(source, "set")(`${sample}, ${code}`));
  give(inside(site, "a key"), key, passingTo(source, "get"));
  read(inside(site, "a value"), value, found);
  const keys = itemOf(site, derive(source, `${source.expression}.keys()`));
  // A weak map does not list its keys.
  if (site.prover.observe(keys).valid) read(inside(site, "a key"), key, keys);
}

function readSet(site: Site, items: readonly Types[], source: ValueSource): void {
  if (items[0]) give(inside(site, "an item"), items[0], passingTo(source, "has"));
  readItems(site, items, source);
}

function readItems(site: Site, [item]: readonly Types[], source: ValueSource): void {
  if (item) read(inside(site, "an item"), item, itemOf(site, source));
}

function readAsyncItems(site: Site, [item]: readonly Types[], source: ValueSource): void {
  const loop: Block = (name, body) =>
    `void (async () => {\nfor await (const ${name} of ${source.expression}) {\n${body}\n}\n})();`;
  if (item) read(inside(site, "an item"), item, within(site, source, "item", loop));
}

function readList(site: Site, types: Types, source: ValueSource): void {
  const { prover } = site;
  const { expression, wrap } = source;
  const isMutable = mapPair(types, (type) => type.getProperty("sort") !== undefined);
  if (isMutable.old && !isMutable.new) {
    const claim = { rule: "member-readonly", says: "is now a read-only array" } as const;
    prover.attempt(site, claim, [wrap(`${expression}.${focus("sort")}();`)]);
  }
  if (!kinds.isTuple(types.old)) {
    const items = whole(mapPair(types, (type) => type.getNumberIndexType()));
    if (!items) return;
    read(inside(site, "an item"), items, derive(source, `${expression}[0]`));
    return fill(site, "an item", items, passingTo(source, "push"));
  }
  const shapes = mapPair(types, (type) => kinds.isTuple(type) && type.target.elementFlags.join());
  const byPosition = isGrownList(site, types) ? contrive(site, "position") : site;
  if (shapes.old !== shapes.new && readWhole(byPosition, types, source) === "broke") return;
  for (const index of types.old.target.elementFlags.keys()) {
    const item = derive(source, `${expression}[${index}]`);
    const items = prover.typesOf(prover.observe(item));
    if (items) read(inside(byPosition, `item ${index}`), items, item);
  }
}

/** `as const` makes a tuple of a list. One that a call returns is more likely there to be taken apart. */
function isGrownList({ role, prover }: Site, { old, new: next }: Types): boolean {
  const isKept = role === "type" || role === "property";
  if (!isKept || !kinds.isTuple(old) || !kinds.isTuple(next)) return false;
  const isConstant =
    old.target.readonly ||
    kinds.argumentsOf(prover.checkers.old, old).every((item) => item.isLiteral());
  const isPlain = isConstant && !old.target.labeledElementDeclarations?.some(Boolean);
  return isPlain && next.target.fixedLength > old.target.fixedLength;
}

function itemOf(site: Site, source: ValueSource): ValueSource {
  return within(
    site,
    source,
    "item",
    (name, body) => `for (const ${name} of ${source.expression}) {\n${body}\n}`,
  );
}

type Block = (name: ProbeCode, body: ProbeCode) => ProbeCode;

/** A value that is named inside a block, such as a loop's or a callback's. */
function within(site: Site, outer: ValueSource, name: string, block: Block): ValueSource {
  const local = site.prover.snippets.local(name);
  return { expression: local, wrap: (statements) => outer.wrap(block(local, statements)) };
}
