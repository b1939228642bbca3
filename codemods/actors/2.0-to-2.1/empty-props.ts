import { Node } from "ts-morph";
import type { Tools } from "../../index.js";
import { callOf, callsOf, memberOf, valueOf } from "../syntax.js";

/** A router over existing routees never makes an actor from its props. */
export default function emptyProps(tools: Tools): void {
  for (const call of [...callsOf("Props.create", tools), ...callsOf("Props.from", tools)]) {
    if (hasRoutees(call)) tools.replace(call, tools.code`${tools.importName("Props")}.empty()`);
  }
}

function hasRoutees(props: Node): boolean {
  const next = callOf(props.getParentOrThrow());
  if (!next) return false;
  if (memberOf(next) !== "withRouter") return hasRoutees(next);
  const [router] = next.getArguments().map(valueOf);
  const [options] = Node.isNewExpression(router) ? router.getArguments().map(valueOf) : [];
  return Node.isObjectLiteralExpression(options) && options.getProperty("routees") !== undefined;
}
