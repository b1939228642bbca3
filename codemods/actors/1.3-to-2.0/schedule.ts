import { Node } from "ts-morph";
import type { Piece, Tools } from "../../index.js";
import { constantOf } from "../syntax.js";

/** By the value of each `TimeUnit`, which is its length in milliseconds. */
const FUNCTIONS = new Map<unknown, string>([
  [1, "millis"],
  [1000, "seconds"],
  [60_000, "minutes"],
]);

/** The duration function for the unit that a call ends in, if that is a constant. */
export function unit(site: Node, tools: Tools): Piece | undefined {
  const last = Node.isCallExpression(site) ? site.getArguments().at(-1) : undefined;
  const name = FUNCTIONS.get(constantOf(last));
  return name && tools.importName(name);
}
