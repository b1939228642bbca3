// Types that await their type arguments have no members to compare, so their definitions are compared.

import { deferredParts, isOpenMapping } from "../../base/compiler/internals.js";
import { ts } from "../../base/compiler/typescript.js";
import * as kinds from "../3-surface/types.js";
import { mapPair, whole, zip } from "../pair.js";
import type { Equality, Types } from "./equality.js";

export function sameComputation(equality: Equality, types: Types): boolean {
  const { old, new: next } = types;
  if (kinds.isOperator(old) && kinds.isOperator(next)) {
    const sameOperator = old.getSymbol()?.name === next.getSymbol()?.name;
    return sameOperator && equality.same({ old: old.type, new: next.type });
  }
  if (kinds.isIndexedAccess(old) && kinds.isIndexedAccess(next)) {
    const operands = mapPair({ old, new: next }, (type) => [type.objectType, type.indexType]);
    return equality.sameList(operands);
  }
  if (kinds.isTemplate(old) && kinds.isTemplate(next)) {
    const sameTexts = JSON.stringify(old.texts) === JSON.stringify(next.texts);
    return sameTexts && equality.sameList({ old: old.types, new: next.types });
  }
  if (!kinds.isConditional(old) || !kinds.isConditional(next)) return false;
  const inferred = mapPair({ old, new: next }, ({ root }) =>
    declarationsOf(root.inferTypeParameters),
  );
  return (
    old.root.isDistributive === next.root.isDistributive &&
    equality.sameTypeParameters(inferred) &&
    sameParts(equality, types)
  );
}

/** Compares the mapped types among two object types whose keys are not known yet. */
export function sameMapping(equality: Equality, types: Types): boolean {
  const deferred = mapPair(types, (type, age) =>
    kinds
      .intersectedOf(type)
      .filter((part) => isDeferredMapping(equality.versions[age].checker, part)),
  );
  return zip(deferred)?.every((pair) => sameMappedType(equality, pair)) ?? false;
}

export function declarationsOf(
  parameters: readonly ts.TypeParameter[] | undefined,
): ts.TypeParameterDeclaration[] {
  return (parameters ?? []).flatMap(
    ({ symbol }) => symbol.declarations?.find(ts.isTypeParameterDeclaration) ?? [],
  );
}

export function isDeferredMapping(checker: ts.TypeChecker, type: ts.Type): boolean {
  if (!kinds.isMapped(type)) return false;
  const known = deferredMappings.get(type) ?? isOpenMapping(checker, type);
  deferredMappings.set(type, known);
  return known;
}

const deferredMappings = new WeakMap<ts.Type, boolean>();

function sameMappedType(equality: Equality, types: Types): boolean {
  const nodes = whole(
    mapPair(types, ({ symbol }) => symbol.declarations?.find(ts.isMappedTypeNode)),
  );
  if (!nodes) return false;
  const modifiers = mapPair(
    nodes,
    (node) => `${node.readonlyToken?.kind} ${node.questionToken?.kind}`,
  );
  equality.pairTypeParameters(mapPair(nodes, (node) => [node.typeParameter]));
  return modifiers.old === modifiers.new && sameParts(equality, types);
}

function sameParts(equality: Equality, types: Types): boolean {
  const parts = mapPair(types, (type, age) => deferredParts(equality.versions[age].checker, type));
  const resolved = parts.old[0] !== undefined;
  return (
    resolved &&
    (zip(mapPair(parts, (list) => list.map((part) => ({ part }))))?.every((pair) =>
      equality.sameFrom(pair, (_, { part }) => part),
    ) ??
      false)
  );
}
