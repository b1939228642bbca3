import { type CallExpression, Node, SyntaxKind } from "ts-morph";
import type { Piece, Tools } from "../../index.js";
import { className, declareActor, homeOf } from "../classes.js";
import {
  callOf,
  callsOf,
  constantOf,
  joined,
  mentionsThis,
  nameGivenTo,
  pascalCase,
} from "../syntax.js";
import { fieldsFor, memberFor } from "./dsl-members.js";
import { type Mention, mentionsIn } from "./dsl-names.js";

/** Turns `actor(...)` into a class, if its body only declares variables and describes the actor. */
export default function dsl(tools: Tools): void {
  for (const call of callsOf("@evenkeel/actors/dsl#actor", tools)) {
    if (Node.isCallExpression(call)) convert(call, tools);
  }
}

function convert(call: CallExpression, tools: Tools): void {
  const { code } = tools;
  const [parent, ...names] = call.getArguments();
  const [body, home] = [names.pop(), homeOf(call)];
  if (!parent || !home || !Node.isArrowFunction(body) || body.isAsync() || mentionsThis(body)) {
    return;
  }
  const block = body.getBody();
  const steps = Node.isBlock(block) ? block.getStatements() : [block];
  const fields = steps.flatMap((step) =>
    Node.isVariableStatement(step) ? step.getDeclarations() : [],
  );
  const mentions = mentionsIn(body, fields);
  const [messages] = call.getTypeArguments();
  const described = new Map<Mention, string>();
  const members: Piece[] = [];
  for (const step of steps) {
    const expression = Node.isExpressionStatement(step) ? step.getExpression() : step;
    const head = mentions.find(({ node }) => callOf(node) === expression);
    const [value] = Node.isCallExpression(expression) ? expression.getArguments() : [];
    const member =
      head?.member &&
      value &&
      memberFor(head.member, value, messages?.getText() ?? "unknown", tools);
    const own = Node.isVariableStatement(step) ? fieldsFor(step, tools) : member && [member];
    if (!own) return;
    if (head?.member) described.set(head, head.member);
    const comments = step
      .getLeadingCommentRanges()
      .map((range) => range.getText().replaceAll(/\r?\n\s*/g, "\n "));
    members.push(joined([...comments, ...own], "\n", tools));
  }
  const rest = mentions.filter((each) => !described.has(each));
  if (!isFaithful([...described.values()], rest)) return;

  for (const each of rest) respell(each, tools);
  const name = className(nameFor(call, names[0]), call);
  const props = code`${tools.importName("Props")}.create(${name})`;
  declareActor(
    home,
    { name, messages, members },
    code`${parent}.actorOf(${[props, ...names]})`,
    tools,
  );
}

/** After its variable, its name in the system, or a function such as `startCounter` around it. */
function nameFor(call: Node, name: Node | undefined): string {
  const maker = call.getFirstAncestorByKind(SyntaxKind.FunctionDeclaration)?.getName();
  const stems = [
    nameGivenTo(call),
    constantOf(name),
    /^(?:start|create|make|spawn)([A-Z].*)/.exec(maker ?? "")?.[1],
  ];
  return stems.map((stem) => pascalCase(String(stem ?? ""))).find(Boolean) ?? "Anonymous";
}

/** The first behaviour becomes `receive`, to which `unbecome` returns even if it was replaced. */
function isFaithful(described: readonly string[], rest: readonly Mention[]): boolean {
  const uses = (name: string): boolean => rest.some(({ member }) => member === name);
  return (
    described.includes("become") &&
    new Set(described).size === described.length &&
    rest.every(({ counterpart }) => counterpart !== undefined) &&
    !(uses("unbecome") && (uses("become") || !uses("becomeStacked")))
  );
}

function respell({ node, member, counterpart = "" }: Mention, tools: Tools): void {
  const parent = node.getParent();
  if (Node.isShorthandPropertyAssignment(parent)) {
    tools.replace(parent, `${node.getText()}: ${counterpart}`);
  } else tools.replace(node, counterpart);
  const behavior = member === "becomeStacked" ? callOf(node)?.getArguments()[0] : undefined;
  if (behavior) tools.insert("after", behavior, ", false");
}
