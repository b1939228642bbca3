import { Node } from "ts-morph";
import type { Tools } from "../../index.js";
import { callsOf, declarationOf, isFunction, receiverOf } from "../syntax.js";

/** Reports a `start` that ran only sometimes, for an actor that was made in any case. */
export default function reportConditionalStarts(tools: Tools): void {
  const creations = callsOf("actorOf", tools);
  for (const call of callsOf("ActorRef.start", tools)) {
    const branch = call.getFirstAncestor((each) => isBranching(each) || isFunction(each));
    if (!branch || isFunction(branch)) continue;
    const ref = receiverOf(call);
    const origins = [...creations, ref && Node.isIdentifier(ref) ? declarationOf(ref) : undefined];
    if (origins.some((origin) => origin?.getAncestors().includes(branch))) continue;
    tools.report(call, "The actor now starts when it is made. Make it only where it is to start.");
  }
}

function isBranching(node: Node): boolean {
  return Node.isIfStatement(node) || Node.isCaseClause(node) || Node.isConditionalExpression(node);
}
