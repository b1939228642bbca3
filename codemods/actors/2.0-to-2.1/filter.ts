import { Node } from "ts-morph";
import type { Piece, Tools } from "../../index.js";
import { callsOf, freeName } from "../syntax.js";

export default function filter(tools: Tools): void {
  const { code } = tools;
  const error = code`new ${tools.importName("NoSuchElementError")}("The value did not pass the filter.")`;
  for (const call of callsOf("Future.filter", tools)) {
    const [access, [test]] = [call.getExpression(), call.getArguments()];
    if (!Node.isPropertyAccessExpression(access) || !test || tools.hasEffect(test)) continue;
    const [name, condition] = inlined(test) ?? called(test, tools);
    tools.replace(access.getNameNode(), "then");
    tools.replace(
      test,
      code`(${name}) => {\n  if (${condition}) return ${name};\n  throw ${error};\n}`,
    );
  }
}

/** The parameter and the body of a test such as `(n) => n > 0`. */
function inlined(test: Node): [string, Piece] | undefined {
  if (!Node.isArrowFunction(test) || Node.isBlock(test.getBody())) return undefined;
  const name = test.getParameters()[0]?.getNameNode();
  return Node.isIdentifier(name) ? [name.getText(), test.getBody()] : undefined;
}

function called(test: Node, { code }: Tools): [string, Piece] {
  const name = freeName("value", test.getParentOrThrow());
  return [name, code`${test}(${name})`];
}
