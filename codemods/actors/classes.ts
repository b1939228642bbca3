import { Node } from "ts-morph";
import type { Piece, Tools } from "../index.js";
import { freeName, joined } from "./syntax.js";

/** A statement that does nothing before it evaluates one expression, and nothing else after. */
export interface Home {
  readonly statement: Node;
  /** The text up to the expression, such as `const boss = `. */
  readonly opening: string;
}

const OPENING = /^(?:return\s+|(?:(?:export )?(?:const|let|var) |this\.#?)?[\w$]+\s*=\s*)?$/;

/** The statement above which a class could stand and see all that an expression sees. */
export function homeOf(expression: Node): Home | undefined {
  const statement = expression.getFirstAncestor((each) => Node.isStatement(each));
  const block = statement?.getParent();
  if (!statement || !(Node.isBlock(block) || Node.isSourceFile(block))) return undefined;
  const text = statement.getSourceFile().getFullText();
  const opening = text.slice(statement.getStart(), expression.getStart());
  const closing = text.slice(expression.getEnd(), statement.getEnd());
  const type = Node.isVariableStatement(statement)
    ? statement.getDeclarations()[0]?.getTypeNode()
    : undefined;
  const bare = type ? opening.replace(`: ${type.getText()}`, "") : opening;
  return OPENING.test(bare) && /^;?$/.test(closing) ? { statement, opening } : undefined;
}

export interface ActorClass {
  readonly name: string;
  readonly messages: Node | undefined;
  readonly members: readonly Piece[];
}

const given = new WeakMap<Node, Set<string>>();

/** A name for a class that is new in the file of a node. */
export function className(wanted: string, node: Node): string {
  const file = node.getSourceFile();
  const taken = given.get(file) ?? new Set(["Actor", "Props"]);
  const name = freeName(wanted, file, taken);
  given.set(file, taken.add(name));
  return name;
}

/** Declares an actor class above a statement, which from then on evaluates `start`. */
export function declareActor(home: Home, actor: ActorClass, start: Piece, tools: Tools): void {
  const { code } = tools;
  const base = code`${tools.importName("Actor")}${actor.messages ? code`<${actor.messages}>` : ""}`;
  const members = joined(actor.members, "\n\n", tools);
  tools.replace(
    home.statement,
    code`class ${actor.name} extends ${base} {\n  ${members}\n}\n\n${home.opening}${start};`,
  );
}
