import { Node } from "ts-morph";
import type { Piece, Tools } from "../../index.js";
import { memberOf, receiverOf } from "../syntax.js";

/** The dispatcher of the context or the system whose scheduler is called, unless one is named. */
export function dispatcher(site: Node, tools: Tools): Piece | undefined {
  if (!Node.isCallExpression(site)) return undefined;
  const [first, ...rest] = site.getArguments().slice(memberOf(site) === "schedule" ? 2 : 1);
  const isSpread = site.getArguments().some((each) => Node.isSpreadElement(each));
  if (!first || isSpread || rest.length !== (tools.is(first, "function") ? 0 : 1)) return undefined;
  const scheduler = receiverOf(site);
  const system = memberOf(scheduler) === "scheduler" ? receiverOf(scheduler) : undefined;
  if (!system || tools.hasEffect(system) || first.getType().isAny()) return undefined;
  const context = memberOf(system) === "system" ? receiverOf(system) : undefined;
  const owner = context && tools.is(context, "ActorContext") ? context : system;
  return `${owner.getText()}.dispatcher`;
}
