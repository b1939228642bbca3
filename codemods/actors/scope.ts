// The holes that rules fill from what is at hand at a site.

import { Node, SyntaxKind } from "ts-morph";
import type { Piece, Tools } from "../index.js";
import { isFunction, memberOf, receiverOf, valueOf } from "./syntax.js";
import { importedSystem } from "./system-module.js";

export function system(site: Node, tools: Tools): Piece {
  return actorAround(site, tools) ? "this.context.system" : importedSystem(site, tools);
}

/** What starts and stops actors. */
export function parent(site: Node, tools: Tools): Piece {
  return actorAround(site, tools) ? "this.context" : importedSystem(site, tools);
}

/** The actor whose method a site calls. `super` reaches no field. */
export function actor(site: Node): Piece | undefined {
  const callee = Node.isCallExpression(site) ? site.getExpression() : undefined;
  const receiver = Node.isElementAccessExpression(callee)
    ? callee.getExpression()
    : receiverOf(site);
  return receiver?.isKind(SyntaxKind.SuperKeyword) ? "this" : receiver;
}

export function sender(site: Node, tools: Tools): Piece | undefined {
  return ofOwner(site, tools, "sender", "getSender()");
}

export function self(site: Node, tools: Tools): Piece | undefined {
  return ofOwner(site, tools, "self", "getSelf()");
}

export function context(site: Node, tools: Tools): Piece | undefined {
  return ofOwner(site, tools, "context", "getContext()");
}

/** The class of the actor that `this` is at a site. */
export function actorAround(site: Node, tools: Tools): Node | undefined {
  const member = memberAround(site);
  const owner = member?.getParent();
  if (!Node.isClassDeclaration(owner) && !Node.isClassExpression(owner)) return undefined;
  const base = owner.getExtends();
  const isStatic = Node.isStaticable(member) && member.isStatic();
  const isTooEarly = owner
    .getConstructors()
    .flatMap((each) => each.getDescendantsOfKind(SyntaxKind.CallExpression))
    .filter((call) => call.getExpression().isKind(SyntaxKind.SuperKeyword))
    .some((call) => Node.isConstructorDeclaration(member) && site.getStart() < call.getEnd());
  return base && !isStatic && !isTooEarly && tools.is(base, "Actor") ? owner : undefined;
}

/** The function or the field that gives `this` its meaning at a site. */
export function memberAround(site: Node): Node | undefined {
  return site.getFirstAncestor(
    (each) => (isFunction(each) && !Node.isArrowFunction(each)) || Node.isPropertyDeclaration(each),
  );
}

/** A member of the actor whose own ref a site goes through, in the manner that the site has. */
function ofOwner(site: Node, tools: Tools, property: string, getter: string): Piece | undefined {
  let ref = receiverOf(site);
  if (memberOf(ref) === "channel") ref = receiverOf(ref);
  const way = ref && valueOf(ref);
  const owner = receiverOf(way);
  const member = { self: property, getContext: getter }[memberOf(way) ?? ""];
  const isSame =
    way === ref
      ? owner && !tools.hasEffect(owner)
      : owner?.isKind(SyntaxKind.ThisKeyword) && memberAround(owner) === memberAround(site);
  if (owner && member && isSame) return `${owner.getText()}.${member}`;
  tools.report(site, `A ref no longer has this. Go through the \`${property}\` of its actor.`);
  return undefined;
}
