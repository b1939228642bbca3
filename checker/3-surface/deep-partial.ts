import { ts } from "../../base/compiler/typescript.js";
import type { LoadedVersion } from "./loaded-version.js";

const MAX_ALIASES = 8;

const known = new WeakMap<ts.Node, boolean>();

/** Whether the alias makes each member of its argument optional, and does the same to what they hold. */
export function isDeepPartial(
  version: LoadedVersion,
  { parent }: ts.TypeParameterDeclaration,
): boolean {
  if (!ts.isTypeAliasDeclaration(parent) || parent.typeParameters?.length !== 1) return false;
  const answer = known.get(parent) ?? recursesIntoOptionals(version, parent);
  known.set(parent, answer);
  return answer;
}

function recursesIntoOptionals(version: LoadedVersion, start: ts.TypeAliasDeclaration): boolean {
  const aliases = new Set([start]);
  const visit = (node: ts.Node, isOptional: boolean): boolean => {
    if (ts.isTypeLiteralNode(node) || ts.isFunctionLike(node)) return false;
    if (ts.isMappedTypeNode(node)) {
      const adds = node.questionToken && node.questionToken.kind !== ts.SyntaxKind.MinusToken;
      return Boolean(adds && node.type && visit(node.type, true));
    }
    const target = ts.isTypeReferenceNode(node) ? version.symbolAt(node.typeName) : undefined;
    const alias = target?.declarations?.find(ts.isTypeAliasDeclaration);
    if (alias && isOptional && aliases.has(alias)) return true;
    if (alias && aliases.size < MAX_ALIASES) aliases.add(alias);
    return ts.forEachChild(node, (child) => visit(child, isOptional)) ?? false;
  };
  for (const alias of aliases) if (visit(alias.type, false)) return true;
  return false;
}
