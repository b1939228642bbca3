// Where edits are made. Most of a package is of no concern to any one consumer.

import fs from "node:fs";
import { ts } from "@ts-morph/common";
import { nodesOf, parse } from "./syntax.mjs";
import { originalOf } from "./workspace.mjs";

/** The nodes of each declaration or member that the consumer names, and of the types these name. */
export function placesIn(workspace, files) {
  const nodes = files.flatMap((file) => nodesOf(parse(file, originalOf(workspace, file))).slice(1));
  const mentioned = namesIn(
    workspace.consumerFiles.flatMap((file) => nodesOf(parse(file, fs.readFileSync(file, "utf8")))),
  );
  const reached = namesIn(
    nodes.filter((node) => ts.isTypeReferenceNode(node.parent) && mentioned.has(ownerOf(node))),
  );
  return nodes.filter((node) => mentioned.has(ownerOf(node)) || reached.has(ownerOf(node)));
}

const namesIn = (nodes) =>
  new Set(
    nodes
      .filter((node) => ts.isIdentifier(node) || ts.isStringLiteral(node))
      .map(({ text }) => text),
  );

/** The name of the nearest declaration or member that holds the node. */
function ownerOf(node) {
  const owner = ts.findAncestor(
    node,
    (each) => each.name && !ts.isParameter(each) && !ts.isTypeParameterDeclaration(each),
  );
  return owner?.name.text;
}
