import { ts } from "../../../base/compiler/typescript.js";
import type { Library, Target } from "../library/library.js";
import type { Reference } from "../library/reference.js";
import { isAssignment, isCall } from "../syntax/nodes.js";
import { LANGUAGE_GLOBALS } from "./globals.js";
import { type Snippet, holeName } from "./snippet.js";
import type { Constraint } from "./where.js";

/** Old code to look for. */
export interface Pattern {
  readonly snippet: Snippet;
  readonly root: ts.Node;
  /** The entry whose exports its free names are. */
  readonly entry: string;
  readonly where: ReadonlyMap<string, Constraint>;
  /** The name or the access that it is found by: its outermost callee, or the like. */
  readonly head: ts.Node;
}

export function headOf(node: ts.Node): ts.Node | undefined {
  if (ts.isTypeReferenceNode(node)) return headOf(node.typeName);
  if (ts.isIdentifier(node)) return holeName(node) === undefined ? node : undefined;
  if (ts.isPropertyAccessExpression(node) || ts.isQualifiedName(node)) return node;
  if (isCall(node) || ts.isAwaitExpression(node)) return headOf(node.expression);
  if (ts.isTaggedTemplateExpression(node)) return headOf(node.tag);
  if (ts.isPrefixUnaryExpression(node)) return headOf(node.operand);
  if (isAssignment(node)) return headOf(node.left);
  return ts.isBinaryExpression(node) ? (headOf(node.left) ?? headOf(node.right)) : undefined;
}

/** The names of `a.b.c`; nothing if it holds a call or a hole. */
export function pathOf(node: ts.Node): string[] | undefined {
  if (ts.isIdentifier(node)) return holeName(node) === undefined ? [node.text] : undefined;
  if (!ts.isPropertyAccessExpression(node) && !ts.isQualifiedName(node)) return undefined;
  const [left, right] = ts.isQualifiedName(node)
    ? [node.left, node.right]
    : [node.expression, node.name];
  const path = pathOf(left);
  return path && [...path, right.text];
}

/** The symbols that a pattern is about, as far as it names them. */
export function subjectsOf({ head, entry, where }: Pattern): Reference[] {
  const path = pathOf(head);
  if (path) return [{ entry, path }];
  if (!ts.isPropertyAccessExpression(head)) return [];
  const owners = where.get(holeName(head.expression) ?? "")?.references ?? [];
  return owners.map((owner) => ({ entry: owner.entry, path: [...owner.path, head.name.text] }));
}

/** What `where` asks of the holes, in words. A type goes by its name, without its entry. */
export function conditionsOf({ where }: Pattern): string[] {
  return [...where].map(
    ([name, { text }]) => `\`$${name}\` is of type \`${text.replaceAll(/[^\s|"]+#/g, "")}\``,
  );
}

/** What the head of a pattern stands for. A member whose owner goes unnamed is any of that name. */
export function targetsOf(pattern: Pattern, library: Library): Target[] {
  const named = subjectsOf(pattern).filter(
    (subject) => !LANGUAGE_GLOBALS.has(subject.path[0] ?? "") || library.tryFind(subject),
  );
  if (named.length > 0) return named.map((subject) => library.find(subject));
  const name = pattern.head.getLastToken()?.getText() ?? pattern.head.getText();
  return [{ kind: "member", name, symbols: new Set(), owners: new Set(), ownerName: "" }];
}
