import type { ts } from "../../base/compiler/typescript.js";
import * as kinds from "../3-surface/types.js";
import type { Types } from "../4-changes/equality.js";
import type { Builder } from "./builder.js";
import { UNFINISHED_STATEMENT, objectLiteral } from "./code/samples.js";
import { type ProbeCode, isIdentifier } from "./code/snippets.js";
import { type Site, type ValueSink, type ValueSource, into } from "./prover/site.js";
import { read } from "./read.js";

/** A place in an object literal where a method can be written. */
interface Slot {
  readonly name: string;
  readonly sink: ValueSink;
  readonly blocked: boolean;
}

/** Writes a method that uses the `this` which a `ThisType` marker gives it. */
export function giveThis(builder: Builder, types: Types): void {
  const { prover } = builder.site;
  const isMarked = kinds.thisMarkerOf(prover.checkers.old, types.old) !== undefined;
  if (!isMarked || prover.equality.sameFrom(types, kinds.thisMarkerOf)) return;
  const { name, sink, blocked } = slotIn(builder, types.old);
  const sources = ["", `\n${UNFINISHED_STATEMENT}`].map((ending): ValueSource => ({
    expression: "this",
    wrap: (statements: ProbeCode) => sink(`${name}() {\n${statements}${ending}\n}`),
  }));
  for (const source of sources) {
    const receivers = prover.typesOf(prover.observe(source));
    if (!receivers) continue;
    const site = into(builder.site, "callback", "`this` in a method");
    return read({ ...site, blocked, pinned: true }, receivers, source);
  }
}

/** The marker holds for the literals inside the one that it is on, as in `{ methods: { … } }`. */
function slotIn(builder: Builder, type: ts.Type): Slot {
  const { site } = builder;
  const own = methodOf(site, type);
  for (const holder of own ? [] : type.getProperties()) {
    const inner = presentTypeOf(site, holder);
    const method = kinds.hasMembers(inner) ? methodOf(site, inner) : undefined;
    const others = method && site.prover.samples.old.requiredEntries(inner, method);
    if (!others || !isIdentifier(holder.name)) continue;
    const { sink, blocked } = builder.around(holder);
    const nested: ValueSink = (entry) =>
      sink(`${holder.name}: ${objectLiteral([...others, entry])}`);
    return { name: method.name, sink: nested, blocked };
  }
  return { name: own?.name ?? "run", ...builder.around(own) };
}

function methodOf(site: Site, type: ts.Type): ts.Symbol | undefined {
  return type
    .getProperties()
    .find((member) => isIdentifier(member.name) && kinds.isCallable(presentTypeOf(site, member)));
}

function presentTypeOf({ prover }: Site, member: ts.Symbol): ts.Type {
  return prover.checkers.old.getTypeOfSymbol(member).getNonNullableType();
}
