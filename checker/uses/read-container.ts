import type { Types } from "../changes/equality.js";
import { mapPair, whole, zip } from "../pair.js";
import { type Site, type Source, derive, into } from "../proofs/site.js";
import { type Code, focus } from "../proofs/snippets.js";
import { INLETS } from "../surface/platform.js";
import * as kinds from "../surface/types.js";
import { give } from "./give.js";
import { read, readWhole } from "./read.js";

/**
 * Reads what an array, a tuple, a promise, a map or an iterable holds, the way consumers get at it.
 * Returns false if the two types are not containers of one kind.
 */
export function readContainer(site: Site, types: Types, source: Source): boolean {
  const { equality, checkers } = site.prover;
  const isList = mapPair(
    types,
    (type, age) => kinds.isTuple(type) || checkers[age].isArrayType(type),
  );
  if (isList.old && isList.new) {
    readList(site, types, source);
    return true;
  }
  const names = mapPair(types, kinds.standardName);
  const [first, second] = zip(equality.argumentsOf(types)) ?? [];
  if (names.old !== names.new || names.old === undefined || !first) return false;
  const { expression } = source;
  const inside = (step: string): Site => into(site, site.role, step);
  const inlet = INLETS.get(names.old);
  const taken = inlet && zip(equality.argumentsOf(types))?.[inlet.argument];
  if (taken)
    give(inside("the input"), taken, (value) =>
      source.wrap(`${expression}.${inlet.method}(${value});`),
    );
  if (/^Promise(?:Like)?$/.test(names.old)) {
    read(
      inside("the value"),
      first,
      within(
        site,
        source,
        "value",
        (name, body) => `${expression}.then((${name}) => {\n${body}\n});`,
      ),
    );
  } else if (/^(?:Readonly|Weak)?Map$/.test(names.old) && second) {
    give(inside("a key"), first, (key) => source.wrap(`${expression}.get(${key});`));
    const key = site.prover.samples.old.typical(first.old, "key");
    read(inside("a value"), second, derive(source, `${expression}.get(${key})!`));
    if (names.old !== "WeakMap")
      read(inside("a key"), first, itemOf(site, derive(source, `${expression}.keys()`)));
  } else if (
    /^(?:ReadonlySet|Set|Iterable|IterableIterator|Generator|\w+Iterator)$/.test(names.old) &&
    !names.old.startsWith("Async")
  ) {
    if (names.old.endsWith("Set"))
      give(inside("an item"), first, (item) => source.wrap(`${expression}.has(${item});`));
    read(inside("an item"), first, itemOf(site, source));
    if (second && !equality.same(second)) readWhole(site, types, source);
  } else if (/^Async(?:Iterable|IterableIterator|Generator)$/.test(names.old)) {
    const loop = (name: Code, body: Code): Code =>
      `void (async () => {\nfor await (const ${name} of ${expression}) {\n${body}\n}\n})();`;
    read(inside("an item"), first, within(site, source, "item", loop));
    if (second && !equality.same(second)) readWhole(site, types, source);
  } else return false;
  return true;
}

function readList(site: Site, types: Types, source: Source): void {
  const { prover } = site;
  const { expression, wrap } = source;
  const isMutable = mapPair(types, (type) => type.getProperty("sort") !== undefined);
  if (isMutable.old && !isMutable.new) {
    const claim = { rule: "member-readonly", says: "is now a read-only array" } as const;
    prover.attempt(site, claim, [wrap(`${expression}.${focus("sort")}();`)]);
  }
  if (!kinds.isTuple(types.old)) {
    const items = whole(mapPair(types, (type) => type.getNumberIndexType()));
    if (items) read(into(site, site.role, "an item"), items, derive(source, `${expression}[0]`));
    return;
  }
  const shapes = mapPair(types, (type) => kinds.isTuple(type) && type.target.elementFlags.join());
  if (shapes.old !== shapes.new && readWhole(site, types, source) === "broke") return;
  for (const index of types.old.target.elementFlags.keys()) {
    const item = derive(source, `${expression}[${index}]`);
    const items = prover.typesOf(prover.observe(item));
    if (items) read(into(site, site.role, `item ${index}`), items, item);
  }
}

function itemOf(site: Site, source: Source): Source {
  return within(
    site,
    source,
    "item",
    (name, body) => `for (const ${name} of ${source.expression}) {\n${body}\n}`,
  );
}

/** A value that is named inside a block, such as a loop's or a callback's. */
function within(
  site: Site,
  outer: Source,
  name: string,
  block: (name: Code, body: Code) => Code,
): Source {
  const local = site.prover.snippets.local(name);
  return { expression: local, wrap: (statements) => outer.wrap(block(local, statements)) };
}
