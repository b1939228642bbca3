// Reading a syntax tree, and describing edits to its text.

import { ts } from "@ts-morph/common";

export const parse = (file, text) => ts.createSourceFile(file, text, ts.ScriptTarget.Latest, true);

/** The node and all below it, without comments. */
export function nodesOf(node, found = []) {
  found.push(node);
  node.forEachChild((child) => void nodesOf(child, found));
  return found;
}

export const modifier = (node, word) => node.modifiers?.find((each) => each.getText() === word);

export const insert = (position, text) => [{ start: position, end: position, text }];
export const replace = (node, text) => [{ start: node.getStart(), end: node.end, text }];
export const remove = (node) => replace(node, "");
export const swap = (a, b) => [...replace(a, b.getText()), ...replace(b, a.getText())];

/** Removes an item of a list along with its separator, if the list has others. */
export function removeFrom(list, item) {
  if (list.length < 2) return undefined;
  const index = list.indexOf(item);
  if (index > 0) return [{ start: list[index - 1].end, end: item.end, text: "" }];
  return [{ start: item.getStart(), end: list[1].getStart(), text: "" }];
}

export const append = (list, text) =>
  list.length > 0 ? insert(list.at(-1).end, `, ${text}`) : insert(list.pos, text);
