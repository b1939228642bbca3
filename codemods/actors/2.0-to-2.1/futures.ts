import { Node, SyntaxKind } from "ts-morph";
import type { Tools } from "../../index.js";
import { callsOf, memberOf } from "../syntax.js";

/** Deals with the ways in which a promise behaves unlike a future. */
export default function futures(tools: Tools): void {
  for (const file of tools.sourceFiles()) {
    for (const statement of file.getDescendantsOfKind(SyntaxKind.ExpressionStatement)) {
      const whole = statement.getExpression();
      const call = Node.isVoidExpression(whole) ? whole.getExpression() : whole;
      // A future dropped its failure, and a promise would end the process with it.
      if (Node.isCallExpression(call) && memberOf(call) !== "recover" && tools.is(call, "Future")) {
        tools.replace(call, tools.code`${call}.catch(() => {})`);
      }
    }
    for (const wait of file.getDescendantsOfKind(SyntaxKind.AwaitExpression)) {
      if (!tools.is(wait, "Future")) continue;
      tools.report(wait, "This `await` gave a future. It now waits for it, and gives its value.");
    }
  }
  for (const call of [...callsOf("Future.map", tools), ...callsOf("Future.recover", tools)]) {
    const [result] = call.getType().getTypeArguments();
    if (result?.getSymbol() && result.getSymbol() === call.getType().getSymbol()) {
      tools.report(call, "This made a future of a future. A promise waits for the inner one too.");
    }
  }
}
