import { Node, SyntaxKind } from "ts-morph";
import type { Tools } from "../../index.js";
import { mainConfig, section } from "../config-files.js";
import { parent } from "../scope.js";
import { callOf, callsOf, constantOf, declarationOf, memberOf, valueOf } from "../syntax.js";
import { productOf, propsOf } from "./props.js";

const KEYS = new Map([
  ["setThroughput", "throughput"],
  ["setMailboxCapacity", "mailbox-capacity"],
]);

/** A built dispatcher becomes a block of the config, and in the code the id of that block. */
export default function dispatcher(tools: Tools): void {
  const built = new Set(
    callsOf("Dispatchers.newDispatcher", tools).flatMap((call) => describe(call, tools) ?? []),
  );
  const creations = callsOf("actorOf", tools);
  for (const use of tools.uses("ActorRef.dispatcher")) {
    const assignment = use.getParentIfKind(SyntaxKind.BinaryExpression);
    const statement = assignment?.getParentIfKind(SyntaxKind.ExpressionStatement);
    if (!assignment || !statement || !Node.isPropertyAccessExpression(use)) continue;
    if (assignment.getLeft() !== use || assignment.getOperatorToken().getText() !== "=") continue;
    const creation = creations.findLast((each) =>
      isMadeBefore(each, use.getExpression(), statement),
    );
    const [source] = creation?.getArguments() ?? [];
    const [props, value] = [propsOf(source, tools), assignment.getRight()];
    if (!creation || !props || isRouter(source, tools)) continue;
    if (!built.has(value) && !isKnownAt(value, creation)) continue;
    const id = ids.get(value) ?? value.getText();
    const code = tools.code`${parent(creation, tools)}.actorOf(${props}.withDispatcher(${id}))`;
    if (tools.replace(creation, code)) tools.remove(statement);
  }
}

/** The id of each chain that was described, as code. */
const ids = new WeakMap<Node, string>();

/** Writes the block for a chain of constants, and gives the chain. */
function describe(start: Node, tools: Tools): Node | undefined {
  const name = Node.isCallExpression(start) ? constantOf(start.getArguments()[0]) : undefined;
  const settings = new Map<string, string>();
  let chain = start;
  while (memberOf(chain) !== "build") {
    const next = callOf(chain.getParentOrThrow());
    if (!next) return undefined;
    const [key, value] = [KEYS.get(memberOf(next) ?? ""), constantOf(next.getArguments()[0])];
    if (key && typeof value === "number") settings.set(key, `${key} = ${value}`);
    else if (memberOf(next) !== "build") return undefined;
    chain = next;
  }
  const config = typeof name === "string" ? mainConfig(start, tools) : undefined;
  if (!config) return undefined;
  const stem = String(name).replaceAll(/[^\w-]+/g, "-") || "dispatcher";
  const taken = new Set(["actors", ...config.entries().map(({ path }) => path[0])]);
  let id = stem;
  for (let number = 2; taken.has(id); number += 1) id = `${stem}-${number}`;
  config.set([id], section([...settings.values()]));
  ids.set(chain, JSON.stringify(id));
  tools.replace(chain, JSON.stringify(id));
  return chain;
}

/** Whether an earlier statement of the same block puts the new actor into `ref`. */
function isMadeBefore(creation: Node, ref: Node, statement: Node): boolean {
  const holder = creation.getParent();
  const isHeld = Node.isBinaryExpression(holder)
    ? holder.getLeft().getText() === ref.getText()
    : holder === declarationOf(ref);
  const own = creation.getFirstAncestor((each) => Node.isStatement(each));
  return (
    isHeld && own?.getParent() === statement.getParent() && creation.getEnd() < statement.getStart()
  );
}

/** Whether a name has its value already where the actor is made. */
function isKnownAt(value: Node, creation: Node): boolean {
  if (!Node.isIdentifier(value)) return false;
  const origin = valueOf(value);
  if (origin === value) return Node.isParameterDeclaration(declarationOf(value));
  const declaration = declarationOf(value) ?? origin;
  return (
    declaration.getSourceFile() !== creation.getSourceFile() ||
    declaration.getEnd() < creation.getStart()
  );
}

function isRouter(source: Node | undefined, tools: Tools): boolean {
  const product = productOf(source);
  return product !== undefined && tools.is(product, "LoadBalancer | ActorPool");
}
