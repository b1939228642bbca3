import { Node } from "ts-morph";
import type { Piece, Tools } from "../../index.js";

/** The props for what `actorOf` took: a class, or a factory. Nothing if it may be either. */
export function propsOf(source: Node | undefined, tools: Tools): Piece | undefined {
  if (!source || Node.isSpreadElement(source)) return undefined;
  const props = tools.importName("Props");
  if (tools.is(source, "class")) return tools.code`${props}.create(${source})`;
  return tools.is(source, "function") ? tools.code`${props}.from(${source})` : undefined;
}

/** The `new` that a factory consists of. */
export function productOf(source: Node | undefined): Node | undefined {
  const body = Node.isArrowFunction(source) ? source.getBody() : undefined;
  return Node.isNewExpression(body) ? body : undefined;
}
