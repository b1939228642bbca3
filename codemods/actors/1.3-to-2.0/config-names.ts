import path from "node:path";
import { Node, SyntaxKind } from "ts-morph";
import type { Tools } from "../../index.js";
import { configsOf, isConfigLeftAlone } from "../config-files.js";
import { fileNameOf, packageOf } from "../packages.js";

/** The files that start a program or ship it. */
const LAUNCHERS =
  /^(?:package\.json|Dockerfile.*|Procfile|Makefile|\.env.*|.*\.(?:env|sh|ya?ml|service))$/;

const KEYS = new Map([
  ["actors.event-handler-level", "actors.loglevel"],
  ["actors.actor.throughput", "actors.actor.default-dispatcher.throughput"],
  ["actors.remote.layer", "actors.remote.transport"],
  ["actors.output.config.source", "actors.log-config-on-start"],
]);

/** Follows the config's new names wherever they are spelled: includes, code and start scripts. */
export default function configNames(tools: Tools): void {
  const homes = new Set(tools.fileNames().map((name) => packageOf(name, tools)));
  for (const config of [...homes].flatMap((home) => configsOf(home, tools))) {
    config.mapIncludes((target) => {
      const stem = renamed(target).replace(/\.conf$/, "");
      // With no extension, a JSON file of that name would be included too.
      const twin = path.posix.join(path.posix.dirname(config.name), `${stem}.json`);
      return tools.readFile(twin) === undefined ? stem : renamed(target);
    });
  }
  for (const name of tools.fileNames()) {
    const text = LAUNCHERS.test(path.posix.basename(name)) ? tools.readFile(name) : undefined;
    if (text !== undefined && renamed(text) !== text) tools.writeFile(name, renamed(text));
  }
  for (const file of tools.sourceFiles()) {
    if (!/ACTORS_CONFIG|actors\./.test(file.getFullText())) continue;
    if (!isConfigLeftAlone(packageOf(fileNameOf(file, tools), tools), tools)) inCode(file, tools);
  }
}

function renamed(text: string): string {
  return text
    .replaceAll(/\bACTORS_CONFIG\b/g, "CONFIG_FILE")
    .replaceAll(/(?<![\w.-])actors\.conf(?![\w.-])/g, "application.conf");
}

function inCode(file: Node, tools: Tools): void {
  for (const literal of file.getDescendantsOfKind(SyntaxKind.StringLiteral)) {
    const text = literal.getLiteralText();
    const isName = /^ACTORS_CONFIG$|(?:^|\/)actors\.conf$/.test(text);
    const fresh = isName ? renamed(text) : KEYS.get(text);
    if (fresh !== undefined) tools.replace(literal, JSON.stringify(fresh));
    if (text === "actors.time-unit") tools.report(literal, "This key is gone. Stop reading it.");
  }
  for (const name of file.getDescendantsOfKind(SyntaxKind.Identifier)) {
    if (name.getText() !== "ACTORS_CONFIG") continue;
    const parent = name.getParent();
    const isAccess = Node.isPropertyAccessExpression(parent) && parent.getNameNode() === name;
    const isKey = Node.isPropertyAssignment(parent) && parent.getNameNode() === name;
    if (isAccess || isKey) tools.replace(name, "CONFIG_FILE");
    else if (Node.isBindingElement(parent) || Node.isShorthandPropertyAssignment(parent)) {
      tools.report(name, "The environment variable is now `CONFIG_FILE`.");
    }
    const assignment = parent.getParentIfKind(SyntaxKind.BinaryExpression);
    if (
      assignment?.getLeft() === parent &&
      /^(?:\?\?|\|\|)?=$/.test(assignment.getOperatorToken().getText())
    ) {
      tools.report(name, "The system reads this when its module loads. Set it before that.");
    }
  }
}
