import { Node, SyntaxKind } from "ts-morph";
import type { Tools } from "../../index.js";
import { actorAround, memberAround } from "../scope.js";
import { callsOf, memberOf, receiverOf } from "../syntax.js";

const ON_RESTART =
  "This actor is now a child, and stops when its parent restarts. " +
  "To keep it, override `preRestart` in the parent.";
const ON_STOP =
  "This actor is now a child, and stops with its parent. " +
  "To keep it, start it with `this.context.system.actorOf`.";

/** Reports the actors that become children, where the code shows that they outlived their maker. */
export default function reportChildren(tools: Tools): void {
  const ownStops = callsOf("ActorRef.stop", tools).filter((call) =>
    ["self", "getContext"].includes(memberOf(receiverOf(call)) ?? ""),
  );
  for (const call of callsOf("actorOf", tools)) {
    const [actor, member] = [actorAround(call, tools), memberAround(call)];
    if (!Node.isClassDeclaration(actor) && !Node.isClassExpression(actor)) continue;
    const runsAtStart = Node.isMethodDeclaration(member) && member.getName() === "preStart";
    const isMadeAgain =
      Node.isConstructorDeclaration(member) ||
      Node.isPropertyDeclaration(member) ||
      (runsAtStart && !actor.getMethod("postRestart"));
    const expectsRestart =
      actor.getMethod("postRestart") ?? actor.getFirstDescendantByKind(SyntaxKind.ThrowStatement);
    if (expectsRestart && !isMadeAgain && !actor.getMethod("preRestart")) {
      tools.report(call, ON_RESTART);
    } else if (ownStops.some((stop) => memberAround(stop) === member)) tools.report(call, ON_STOP);
  }
}
