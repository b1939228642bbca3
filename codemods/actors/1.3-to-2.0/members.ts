import { Node, SyntaxKind } from "ts-morph";
import type { Tools } from "../../index.js";
import { isJavaScript, receiverOf } from "../syntax.js";

const NEW_MEMBERS = /^(?:context|log|sender|supervisorStrategy|unhandled|getSelf|getSender)$/;

/** Reports the members of an actor class that would hide those which `Actor` gains. */
export default function reportClashes(tools: Tools): void {
  const classes = tools
    .sourceFiles()
    .flatMap((file) => [
      ...file.getDescendantsOfKind(SyntaxKind.ClassDeclaration),
      ...file.getDescendantsOfKind(SyntaxKind.ClassExpression),
    ]);
  for (const actor of classes) {
    const base = actor.getExtends();
    if (!base || !tools.is(base, "Actor")) continue;
    const members = [
      ...actor.getInstanceMembers(),
      ...(isJavaScript(actor) ? assigned(actor) : []),
    ];
    for (const member of members.filter((each) => NEW_MEMBERS.test(each.getName()))) {
      if (member.getName().startsWith("get") && !tools.is(base, "UntypedActor")) continue;
      tools.report(
        member,
        `\`Actor\` now has a \`${member.getName()}\` of its own. Rename this one.`,
      );
    }
  }
}

/** In JavaScript, an assignment declares a field. */
function assigned(actor: Node): (Node & { getName(): string })[] {
  return actor
    .getDescendantsOfKind(SyntaxKind.BinaryExpression)
    .filter((each) => each.getOperatorToken().isKind(SyntaxKind.EqualsToken))
    .map((each) => each.getLeft())
    .filter((left) => Node.isPropertyAccessExpression(left))
    .filter((left) => receiverOf(left)?.isKind(SyntaxKind.ThisKeyword));
}
