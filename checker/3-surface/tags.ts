import { ts } from "../../base/compiler/typescript.js";
import type { Exemptions } from "../config/settings.js";
import {
  type Doc,
  type Tag,
  bearingOf,
  exempts,
  hasExemptName,
  readDoc,
} from "../entries/doc-comments.js";
import { isAbstract } from "./types.js";

const NO_DOC: Doc = { text: "", tags: new Set() };
const docs = new WeakMap<ts.Node, Doc>();

export function hasTag(node: ts.Node, tag: Tag): boolean {
  return docOf(node).tags.has(tag);
}

/** Whether it is a member of a class that starts with `_`, and has no doc comment. */
export function isPrivateHelper(node: ts.Declaration): boolean {
  const name = ts.isClassElement(node) ? node.name : undefined;
  const isMarked = name !== undefined && ts.isIdentifier(name) && name.text.startsWith("_");
  return isMarked && !isAbstract(node) && !isDocumented(node);
}

/** A comment that only says `@private` documents nothing. */
function isDocumented(node: ts.Node): boolean {
  const doc = docOf(node);
  return doc !== NO_DOC && !doc.tags.has("private");
}

export function symbolHasTag(symbol: ts.Symbol | undefined, tag: Tag): boolean {
  return symbol?.declarations?.some((declaration) => hasTag(declaration, tag)) ?? false;
}

/** Whether the declaration's own doc comment exempts it. */
export function isMarkedExempt(node: ts.Node, exempt: Exemptions): boolean {
  return !ts.isSourceFile(node) && exempts(docOf(node), exempt);
}

/** An overloaded function is exempt only if each overload is; accessors go by either one. */
export function areMarkedExempt(nodes: readonly ts.Node[], exempt: Exemptions): boolean {
  const marked = (node: ts.Node): boolean => isMarkedExempt(node, exempt);
  return nodes.some(ts.isAccessor) ? nodes.some(marked) : nodes.length > 0 && nodes.every(marked);
}

/** Such a function turns exempt as a whole when it loses its stable overloads, with no tag added. */
export function hadExemptOverload({ declarations = [] }: ts.Symbol, exempt: Exemptions): boolean {
  return declarations.some((node) => ts.isFunctionLike(node) && isMarkedExempt(node, exempt));
}

export function isExemptSymbol(symbol: ts.Symbol, exempt: Exemptions): boolean {
  return hasExemptName(symbol.name, exempt) || areMarkedExempt(symbol.declarations ?? [], exempt);
}

/** Whether the declaration, or one that it sits inside, is exempt. */
export function isInsideExempt(node: ts.Node, exempt: Exemptions): boolean {
  const isExempt = (each: ts.Node): boolean => isDocumentable(each) && isMarkedExempt(each, exempt);
  return ts.findAncestor(node, isExempt) !== undefined;
}

/** The tags that bear on a verdict, as text that two versions can be compared by. */
export function relevantTags(node: ts.Node, exempt: Exemptions): string {
  if (!isDocumentable(node)) return "";
  const doc = docOf(node);
  return doc === NO_DOC ? "" : bearingOf(doc, exempt);
}

function isDocumentable(node: ts.Node): boolean {
  return (
    ts.isTypeElement(node) ||
    ts.isClassElement(node) ||
    ts.isEnumMember(node) ||
    ts.isVariableDeclaration(node) ||
    ts.isStatement(node)
  );
}

function docOf(declaration: ts.Node): Doc {
  const node = ts.isVariableDeclaration(declaration) ? declaration.parent.parent : declaration;
  let doc = docs.get(node);
  if (!doc) {
    const own = docsBefore(node).filter((each) => !each.tags.has("packageDocumentation"));
    doc = own.at(-1) ?? NO_DOC;
    docs.set(node, doc);
  }
  return doc;
}

function docsBefore(node: ts.Node): Doc[] {
  const { text } = node.getSourceFile();
  if (node.pos < 0) return [];
  const ranges = [
    // The compiler calls a comment trailing when it shares its line with the token before it.
    ...(node.pos > 0 ? sameLineComments(text, node.pos) : []),
    ...(ts.getLeadingCommentRanges(text, node.pos) ?? []),
  ];
  return ranges
    .map(({ pos, end }) => text.slice(pos, end))
    .filter((comment) => comment.startsWith("/**"))
    .map(readDoc);
}

function sameLineComments(text: string, position: number): ts.CommentRange[] {
  const endsLine = ({ end }: ts.CommentRange): boolean =>
    /^[ \t]*\n/.test(text.slice(end, end + 80));
  return (ts.getTrailingCommentRanges(text, position) ?? []).filter((range) => !endsLine(range));
}
