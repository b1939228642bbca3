import { Node } from "ts-morph";
import type { Piece, Tools } from "../../index.js";
import { className, declareActor, homeOf } from "../classes.js";
import { parent } from "../scope.js";
import {
  callsOf,
  fieldsOf,
  isJavaScript,
  joined,
  mentionsThis,
  nameGivenTo,
  pascalCase,
} from "../syntax.js";
import { productOf, propsOf } from "./props.js";

/** Turns a `Supervisor` whose children are made in its literal into a parent actor. */
export default function supervisor(tools: Tools): void {
  const { code } = tools;
  const creations = new Map<Node, Node | undefined>(
    callsOf("actorOf", tools).map((call) => [call, call.getArguments()[0]]),
  );
  for (const call of callsOf("Supervisor", tools)) {
    const [strategy, children] = fieldsOf(call.getArguments()[0], ["strategy", "children"]) ?? [];
    const home = homeOf(call);
    if (!home || !strategy || !Node.isArrayLiteralExpression(children)) continue;
    const sources = children.getElements().map((child) => creations.get(child));
    const props = sources.flatMap((source): Piece[] => {
      const each = propsOf(source, tools);
      return each ? [each] : [];
    });
    // In the class, `this` would be the supervisor, and `await` out of place.
    const isMovable = !mentionsThis(call) && !/\b(?:await|yield)\b/.test(call.getText());
    if (props.length < sources.length || !isMovable || home.opening.includes(":")) continue;

    const [override, returns, type] = isJavaScript(call)
      ? ["", "", ""]
      : ["override ", ": void", ": unknown"];
    const starts = props.map((each) => code`this.context.actorOf(${each});`);
    const members = [
      code`${override && "override readonly "}supervisorStrategy = ${strategy};`,
      code`${override}preStart()${returns} {\n  ${joined(starts, "\n", tools)}\n}`,
      `receive(message${type})${returns} {\n  this.unhandled(message);\n}`,
    ];
    const name = className(nameFor(call, sources), call);
    const start = code`${parent(call, tools)}.actorOf(${tools.importName("Props")}.create(${name}))`;
    declareActor(home, { name, messages: undefined, members }, start, tools);
  }
}

/** After its variable, or else after its first child. */
function nameFor(call: Node, [first]: readonly (Node | undefined)[]): string {
  const product = productOf(first);
  const child = Node.isNewExpression(product) ? product.getExpression() : first;
  const stems = [nameGivenTo(call), Node.isIdentifier(child) ? child.getText() : "", "Main"];
  const stem = stems.map((each) => pascalCase(each ?? "").replace(/Supervisor$/, "")).find(Boolean);
  return `${stem ?? ""}Supervisor`;
}
