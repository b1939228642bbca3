import type { ts } from "../../base/compiler/typescript.js";
import * as kinds from "../3-surface/types.js";
import type { Types } from "../4-changes/equality.js";
import type { Builder } from "./builder.js";
import { UNFINISHED_STATEMENT } from "./code/samples.js";
import { type ProbeCode, isIdentifier } from "./code/snippets.js";
import { type ValueSource, into } from "./prover/site.js";
import { read } from "./read.js";

/** Writes a method that uses the `this` which a `ThisType` marker gives it. */
export function giveThis(builder: Builder, types: Types): void {
  const { prover } = builder.site;
  const isMarked = kinds.thisMarkerOf(prover.checkers.old, types.old) !== undefined;
  if (!isMarked || prover.equality.sameFrom(types, kinds.thisMarkerOf)) return;
  const holdsFunction = (member: ts.Symbol): boolean =>
    isIdentifier(member.name) &&
    kinds.isCallable(prover.checkers.old.getTypeOfSymbol(member).getNonNullableType());
  const method = types.old.getProperties().find(holdsFunction);
  const { sink, blocked } = builder.around(method);
  const sources = ["", `\n${UNFINISHED_STATEMENT}`].map((ending): ValueSource => ({
    expression: "this",
    wrap: (statements: ProbeCode) =>
      sink(`${method?.name ?? "run"}() {\n${statements}${ending}\n}`),
  }));
  for (const source of sources) {
    const receivers = prover.typesOf(prover.observe(source));
    if (!receivers) continue;
    const site = into(builder.site, "callback", "`this` in a method");
    return read({ ...site, blocked, pinned: true }, receivers, source);
  }
}
