// The members of a class, from the statements in the body of `actor(...)`.

import { Node, SyntaxKind, type VariableStatement } from "ts-morph";
import type { Piece, Tools } from "../../index.js";
import { isFunction, isJavaScript } from "../syntax.js";

/** Each hook's method, with the types of its parameters. */
const HOOKS = new Map([
  ["setup", { method: "preStart", types: [] }],
  ["teardown", { method: "postStop", types: [] }],
  ["whenFailing", { method: "preRestart", types: ["Error", "unknown"] }],
  ["whenRestarted", { method: "postRestart", types: ["Error"] }],
]);

const INHERITED =
  /^(?:constructor|context|self|sender|log|receive|unhandled|supervisorStrategy|p(?:re|ost)(?:Start|Stop|Restart))$/;

export function fieldsFor(statement: VariableStatement, tools: Tools): Piece[] | undefined {
  const { code } = tools;
  const isConstant = statement.getDeclarationKind().toString() === "const";
  const modifiers = isJavaScript(statement) ? "" : `private ${isConstant ? "readonly " : ""}`;
  const fields = statement.getDeclarations().flatMap((each) => {
    const [name, type, value] = [each.getNameNode(), each.getTypeNode(), each.getInitializer()];
    if (!Node.isIdentifier(name) || INHERITED.test(name.getText())) return [];
    return code`${modifiers}${name}${type ? code`: ${type}` : ""}${value ? code` = ${value}` : ""};`;
  });
  return fields.length === statement.getDeclarations().length ? fields : undefined;
}

/** The member for a call of `become`, `superviseWith` or a hook; nothing for any other. */
export function memberFor(
  name: string,
  value: Node,
  messages: string,
  tools: Tools,
): Piece | undefined {
  const override = isJavaScript(value) ? "" : "override ";
  if (name === "superviseWith") {
    return tools.code`${override && "override readonly "}supervisorStrategy = ${value};`;
  }
  if (name === "become") return method("", "receive", [messages], value, tools);
  const hook = HOOKS.get(name);
  return hook && method(override, hook.method, hook.types, value, tools);
}

function method(
  modifier: string,
  name: string,
  types: readonly string[],
  handler: Node,
  tools: Tools,
): Piece | undefined {
  const { code } = tools;
  const typed = (type: Piece): Piece => (isJavaScript(handler) ? "" : code`: ${type}`);
  if (!Node.isArrowFunction(handler)) {
    if (name !== "receive" || !Node.isIdentifier(handler) || handler.getText() === "message") {
      return undefined;
    }
    const parameter = code`message${typed(types[0] ?? "unknown")}`;
    return code`receive(${parameter})${typed("unknown")} {\n  return ${handler}(message);\n}`;
  }
  const parameters = handler
    .getParameters()
    .map(
      (each, index) =>
        code`${each.getNameNode()}${typed(each.getTypeNode() ?? types[index] ?? "unknown")}`,
    );
  const body = handler.getBody();
  const result = handler.getReturnType();
  const isPromise = result.getProperty("then") !== undefined;
  const returnsValue = Node.isBlock(body) ? hasReturnedValue(handler) : !result.isVoid();
  // What `receive` returns matters, since it may be `Unhandled`. A hook may only return a promise.
  const keepsValue = returnsValue && name === "receive" && (Node.isBlock(body) || !isPlain(body));
  if (returnsValue && !keepsValue && Node.isBlock(body)) return undefined;
  const waits = !keepsValue && isPromise && !handler.isAsync();
  const isAsync = handler.isAsync() || waits;
  const value = keepsValue ? "unknown" : "void";
  const head = code`${modifier}${isAsync ? "async " : ""}${name}(${parameters})`;
  const wait = isPromise && !Node.isAwaitExpression(body) ? "await " : "";
  const lead = keepsValue ? "return " : wait;
  const block = Node.isBlock(body) ? body : code`{\n  ${lead}${body};\n}`;
  return code`${head}${typed(isAsync ? `Promise<${value}>` : value)} ${block}`;
}

function isPlain(body: Node): boolean {
  const type = body.getType();
  return type.isNumber() || type.isString() || type.isBoolean();
}

function hasReturnedValue(handler: Node): boolean {
  return handler
    .getDescendantsOfKind(SyntaxKind.ReturnStatement)
    .some((each) => each.getExpression() && each.getFirstAncestor(isFunction) === handler);
}
