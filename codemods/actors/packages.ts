// Where in the project a file lies: each package has its own system and its own config.

import path from "node:path";
import type { Node } from "ts-morph";
import type { Tools } from "../index.js";

export const PACKAGE = "@evenkeel/actors";
export const KIT = "@evenkeel/actors/migration";

const listings = new WeakMap<Tools, ReadonlySet<string>>();

/** The name of a node's file, from the root of the project. */
export function fileNameOf(node: Node, tools: Tools): string {
  const names = listings.get(tools) ?? new Set(tools.fileNames());
  listings.set(tools, names);
  const steps = node.getSourceFile().getFilePath().split("/");
  const endings = steps.map((_step, index) => steps.slice(index).join("/"));
  return endings.find((name) => names.has(name)) ?? steps.join("/");
}

/** The folder of the nearest `package.json`, or else the root. */
export function packageOf(name: string, tools: Tools): string {
  const folder = path.posix.dirname(name);
  const isHome =
    folder === path.posix.dirname(folder) || tools.readFile(`${folder}/package.json`) !== undefined;
  return isHome ? folder : packageOf(folder, tools);
}

export function filesOf(home: string, tools: Tools): string[] {
  const inside = tools.fileNames().filter((name) => home === "." || name.startsWith(`${home}/`));
  return inside.filter((name) => packageOf(name, tools) === home);
}
