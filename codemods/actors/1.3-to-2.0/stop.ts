import { Node } from "ts-morph";
import type { Tools } from "../../index.js";
import { parent } from "../scope.js";
import { callsOf, receiverOf } from "../syntax.js";

/** Turns `ref?.stop()` into an `if`, since an argument cannot cut a call short. */
export default function stopIfPresent(tools: Tools): void {
  for (const call of callsOf("ActorRef.stop", tools)) {
    const [access, statement, ref] = [call.getExpression(), call.getParent(), receiverOf(call)];
    const isOptional = Node.isPropertyAccessExpression(access) && access.hasQuestionDotToken();
    if (!isOptional || !Node.isExpressionStatement(statement) || !ref) continue;
    // In the branch of another `if`, the new one would take its `else`.
    if (Node.isIfStatement(statement.getParent()) || tools.hasEffect(ref)) continue;
    tools.replace(statement, tools.code`if (${ref}) ${parent(call, tools)}.stop(${ref});`);
  }
}
