// What the names in the body of `actor(...)` become once that body is a class.

import { type ArrowFunction, Node, SyntaxKind } from "ts-morph";
import { callOf, declarationOf, isFunction } from "../syntax.js";

/** The members of `Act` that have a counterpart anywhere in a class. */
const COUNTERPARTS = new Map([
  ...["context", "self", "sender", "log"].map((name) => [name, `this.${name}`] as const),
  ...["become", "unbecome", "stash", "unstashAll"].map(
    (name) => [name, `this.context.${name}`] as const,
  ),
  ["becomeStacked", "this.context.become"],
]);

/** A mention of a member of the `Act`, or of a variable of the body. */
export interface Mention {
  readonly node: Node;
  /** The member of the `Act`, if it is one. */
  readonly member: string | undefined;
  /** How a class says it, if it can. */
  readonly counterpart: string | undefined;
}

export function mentionsIn(body: ArrowFunction, fields: readonly Node[]): Mention[] {
  const [act] = body.getParameters();
  return body
    .getBody()
    .getDescendantsOfKind(SyntaxKind.Identifier)
    .flatMap((name): Mention | [] => {
      const [declaration, parent] = [declarationOf(name), name.getParent()];
      if (!declaration || declaration === parent) return [];
      if (fields.includes(declaration)) return mention(name, undefined, body);
      if (declaration === act) {
        const isAccess = Node.isPropertyAccessExpression(parent);
        return isAccess ? mention(parent, parent.getName(), body) : mention(name, "", body);
      }
      if (!Node.isBindingElement(declaration) || declaration.getParent().getParent() !== act) {
        return [];
      }
      const member = declaration.getPropertyNameNode()?.getText() ?? declaration.getName();
      return mention(name, member, body);
    });
}

function mention(node: Node, member: string | undefined, body: Node): Mention {
  const text = member === undefined ? `this.${node.getText()}` : COUNTERPARTS.get(member);
  const needsCall = text?.startsWith("this.context.") && member !== undefined;
  const isOutOfReach = node
    .getAncestors()
    .filter((each) => each.getStart() > body.getStart())
    .some((each) => Node.isTypeNode(each) || hasOwnThis(each) || isNestedBody(each));
  return {
    node,
    member,
    counterpart: isOutOfReach || (needsCall && !callOf(node)) ? undefined : text,
  };
}

function hasOwnThis(node: Node): boolean {
  return (isFunction(node) && !Node.isArrowFunction(node)) || Node.isPropertyDeclaration(node);
}

/** The body of an actor inside this one becomes a class too. */
function isNestedBody(node: Node): boolean {
  const type = Node.isArrowFunction(node) ? node.getParameters()[0]?.getType() : undefined;
  return type?.getProperty("becomeStacked") !== undefined;
}
