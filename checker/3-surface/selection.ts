// Which members of a type an index, a `Pick` or an `Omit` asks for. The others do not travel with them.

import { isStandard } from "../../base/compiler/standard-library.js";
import { ts } from "../../base/compiler/typescript.js";

export interface Selection {
  readonly names: readonly string[];
  /** Whether the names are those that it takes, or those that it leaves out. */
  readonly takesThem: boolean;
  /** What it asks of the types of the members that it takes. */
  readonly inner?: Selection;
}

/** What `keyof` asks for. */
export const NO_MEMBER: Selection = { names: [], takesThem: true };

/** A recursive alias would add an index each time round. */
const MAX_DEPTH = 3;

/** What the index asks of its object, where `inner` is asked of the result. */
export function indexedBy(
  { indexType }: ts.IndexedAccessTypeNode,
  inner: Selection | undefined,
): Selection | undefined {
  const names = literalsOf(indexType);
  if (depthOf(inner) >= MAX_DEPTH || (!names && !inner)) return undefined;
  return { names: names ?? [], takesThem: names !== undefined, inner };
}

/** What the reference asks of its first argument, if it is a `Pick` or an `Omit` of written keys. */
export function selectedBy(
  { name, declarations }: ts.Symbol,
  { typeArguments }: ts.NodeWithTypeArguments,
): Selection | undefined {
  const isSelector = (name === "Pick" || name === "Omit") && isStandard(declarations?.[0]);
  const names = isSelector && typeArguments?.[1] && literalsOf(typeArguments[1]);
  return names ? { names, takesThem: name === "Pick" } : undefined;
}

export function isSelected(
  { name }: ts.NamedDeclaration,
  selection: Selection | undefined,
): boolean {
  const isWritten = name && (ts.isIdentifier(name) || ts.isStringLiteral(name));
  if (!selection || !isWritten) return selection !== NO_MEMBER;
  return selection.names.includes(name.text) === selection.takesThem;
}

/** Whether the members of the node's type are those of the types that it is written with. */
export function keepsSelection(node: ts.Node): boolean {
  return TRANSPARENT.has(node.kind);
}

const TRANSPARENT = new Set([
  ts.SyntaxKind.TypeReference,
  ts.SyntaxKind.ExpressionWithTypeArguments,
  ts.SyntaxKind.ImportType,
  ts.SyntaxKind.TypeLiteral,
  ts.SyntaxKind.UnionType,
  ts.SyntaxKind.IntersectionType,
  ts.SyntaxKind.ParenthesizedType,
  ts.SyntaxKind.IndexedAccessType,
]);

function literalsOf(keys: ts.TypeNode): string[] | undefined {
  const parts = ts.isUnionTypeNode(keys) ? [...keys.types] : [keys];
  const names = parts.flatMap((key) =>
    ts.isLiteralTypeNode(key) && ts.isStringLiteral(key.literal) ? key.literal.text : [],
  );
  return names.length === parts.length ? names : undefined;
}

function depthOf(selection: Selection | undefined): number {
  return selection ? 1 + depthOf(selection.inner) : 0;
}
