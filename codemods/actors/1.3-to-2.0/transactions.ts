import { Node, SyntaxKind } from "ts-morph";
import type { Piece, Tools } from "../../index.js";
import { callsOf, freeName, isFunction } from "../syntax.js";

const STM = "@evenkeel/actors/stm#";
const MEMBERS = ["Ref.get", "Ref.set", "Ref.alter", "deferred", "compensating"];

/** Gives the body of an `atomic` its parameter, if something in it needs the transaction. */
export default function declareTransactions(tools: Tools): void {
  const calls = MEMBERS.flatMap((member) => callsOf(STM + member, tools));
  for (const body of new Set(calls.map((call) => bodyAround(call, tools)))) {
    const opening = body?.getFirstChildByKind(SyntaxKind.OpenParenToken);
    if (body && opening) tools.insert("after", opening, freeName("txn", body));
  }
}

/** The transaction at a site that stands right in the body of an `atomic`. */
export function txn(site: Node, tools: Tools): Piece | undefined {
  const body = bodyAround(site, tools);
  return body && freeName("txn", body);
}

const bodies = new WeakMap<Tools, ReadonlySet<Node | undefined>>();

/** A function inside the body, and code after an `await`, may run when the transaction is over. */
function bodyAround(site: Node, tools: Tools): Node | undefined {
  const all =
    bodies.get(tools) ??
    new Set(callsOf(`${STM}atomic`, tools).map((call) => call.getArguments()[0]));
  bodies.set(tools, all);
  const body = site.getFirstAncestor(isFunction);
  const isInline = Node.isArrowFunction(body) || Node.isFunctionExpression(body);
  return isInline && all.has(body) && !body.isAsync() && body.getParameters().length === 0
    ? body
    : undefined;
}
