import { docCommentsOf } from "../../../base/compiler/internals.js";
import { ts } from "../../../base/compiler/typescript.js";

export type Token = ts.Identifier | ts.StringLiteralLike;

/** The identifiers and strings that spell `word`, in order. Only their ancestors are visited. */
export function occurrences(file: ts.SourceFile, word: string): Token[] {
  return tokensAround(file, word).filter((token) => token.text === word);
}

/** The identifiers and strings that hold `word` somewhere. */
export function tokensAround(file: ts.SourceFile, word: string): Token[] {
  const found: Token[] = [];
  let next = word === "" ? -1 : file.text.indexOf(word);
  const visit = (node: ts.Node): void => {
    if (next >= 0 && next < node.pos) next = file.text.indexOf(word, node.pos);
    if (next < 0 || next >= node.end) return;
    for (const comment of docCommentsOf(node)) visitAll(comment);
    if (isToken(node)) found.push(node);
    else ts.forEachChild(node, visit);
  };
  // The parts of a doc comment are not always in the order of their text.
  const visitAll = (node: ts.Node): void => {
    if (isToken(node) && node.text.includes(word) && !found.includes(node, -8)) found.push(node);
    ts.forEachChild(node, visitAll);
  };
  visit(file);
  return found.filter((token) => token.text.includes(word));
}

function isToken(node: ts.Node): node is Token {
  return ts.isIdentifier(node) || ts.isStringLiteralLike(node);
}

export function descendants(node: ts.Node): ts.Node[] {
  const all: ts.Node[] = [];
  const visit = (each: ts.Node): void => {
    all.push(each);
    ts.forEachChild(each, visit);
  };
  visit(node);
  return all;
}
