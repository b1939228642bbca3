import { Node } from "ts-morph";
import type { Tools } from "../../index.js";

const TESTS = /^(?:[!=]==?|&&|\|\||\?\?)$/;

/** Every actor has a parent, so `supervisor?.tell` loses its `?`, and a test for one is reported. */
export default function parentIsThere(tools: Tools): void {
  for (const use of tools.uses("SelfRef.supervisor")) {
    const around = use.getParent();
    if (Node.isPropertyAccessExpression(around) && around.hasQuestionDotToken()) {
      const name = around.getName();
      if (["tell", "path"].includes(name)) tools.replace(around, tools.code`${use}.${name}`);
    } else if (isTest(around)) {
      tools.report(use, "Every actor now has a parent, so this is never `undefined`.");
    }
  }
}

function isTest(node: Node | undefined): boolean {
  return Node.isBinaryExpression(node)
    ? TESTS.test(node.getOperatorToken().getText())
    : Node.isIfStatement(node) ||
        Node.isPrefixUnaryExpression(node) ||
        Node.isConditionalExpression(node);
}
