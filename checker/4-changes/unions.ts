import { ts } from "../../base/compiler/typescript.js";
import * as kinds from "../3-surface/types.js";
import { type Pair, mapPair, whole, zip } from "../pair.js";
import { plainName } from "./declarations.js";
import type { Equality, Types } from "./equality.js";
import { pairMembers } from "./members.js";

/** How the members of a union changed. Any other type counts as a union of one. */
export interface UnionChange {
  readonly lost: readonly ts.Type[];
  readonly gained: readonly ts.Type[];
  /** Members that are still there, but not the same. */
  readonly changed: readonly Types[];
}

export function diffUnion(equality: Equality, types: Types): UnionChange {
  const gained = [...kinds.partsOf(types.new)];
  const take = (fits: (next: ts.Type) => boolean): ts.Type | undefined => {
    const index = gained.findIndex(fits);
    return index < 0 ? undefined : gained.splice(index, 1)[0];
  };
  let lost = kinds
    .partsOf(types.old)
    .filter((old) => !take((next) => equality.same({ old, new: next })));
  const changed: Types[] = [];
  const pairBy = (fits: (pair: Types) => boolean): void => {
    lost = lost.filter((old) => {
      const match =
        kinds.hasMembers(old) && take((next) => kinds.hasMembers(next) && fits({ old, new: next }));
      if (match) changed.push({ old, new: match });
      return !match;
    });
  };
  const tag = discriminantOf(equality.versions.old.checker, types.old);
  const sameTag = (pair: Types): boolean =>
    tag !== undefined &&
    equality.sameFrom(pair, (checker, type) => propertyType(checker, type, tag));
  const isAlone = (pair: Types, alike: (type: ts.Type) => boolean): boolean =>
    alike(pair.old) &&
    alike(pair.new) &&
    lost.filter(alike).length === 1 &&
    gained.filter(alike).length === 1;
  pairBy(haveOneName);
  pairBy(sameTag);
  pairBy(haveSameKeys);
  pairBy((pair) => isAlone(pair, kinds.isCallable));
  pairBy((pair) => isAlone(pair, isList));
  pairBy((pair) => isAlone(pair, kinds.hasMembers));
  return { lost, gained, changed };
}

function haveOneName(types: Types): boolean {
  const symbols = whole(mapPair(types, kinds.namedSymbolOf));
  return symbols !== undefined && plainName(symbols.old) === plainName(symbols.new);
}

function haveSameKeys(types: Types): boolean {
  const keys = mapPair(types, (type) =>
    type
      .getProperties()
      .map(({ name }) => name)
      .toSorted()
      .join(),
  );
  return keys.old !== "" && keys.old === keys.new && discriminantless(types);
}

/** Two variants of one shape are still two variants if a literal tells them apart. */
function discriminantless(types: Types): boolean {
  const literals = mapPair(types, (type) =>
    type.getProperties().flatMap((property) => {
      const node = property.valueDeclaration;
      const written = node && ts.isPropertySignature(node) ? node.type : undefined;
      return written && ts.isLiteralTypeNode(written)
        ? [written.getText().replaceAll("'", '"')]
        : [];
    }),
  );
  return literals.old.toSorted().join() === literals.new.toSorted().join();
}

function isList(type: ts.Type): boolean {
  return kinds.isTuple(type) || /^(?:Readonly)?Array$/.test(kinds.standardName(type) ?? "");
}

export function propertyType(
  checker: ts.TypeChecker,
  type: ts.Type,
  name: string,
): ts.Type | undefined {
  const property = checker.getPropertyOfType(type, name);
  return property && checker.getTypeOfSymbol(property);
}

/** The property whose literal type best tells the object members of a union apart. */
export function discriminantOf(checker: ts.TypeChecker, union: ts.Type): string | undefined {
  const variants = kinds.partsOf(union).filter((part) => kinds.hasMembers(part) && !isList(part));
  let best: { name: string; values: number } | undefined;
  for (const { name } of variants[0]?.getProperties() ?? []) {
    if (name.startsWith("__@") || !variants.every((variant) => hasTag(checker, variant, name))) {
      continue;
    }
    const tags = variants.map((variant) => propertyType(checker, variant, name));
    const values = new Set(tags).size;
    const tellsApart = values > 1 || (variants.length === 1 && !tags[0]?.isUnion());
    if (tellsApart && values > (best?.values ?? 0)) best = { name, values };
  }
  return best?.name;
}

/** The type of a member can take long to work out, so what shows without that goes first. */
function hasTag(checker: ts.TypeChecker, variant: ts.Type, name: string): boolean {
  const property = checker.getPropertyOfType(variant, name);
  return (
    property !== undefined && !kinds.isMethod(property) && isTag(checker.getTypeOfSymbol(property))
  );
}

function isTag(type: ts.Type): boolean {
  const isUnit = (part: ts.Type): boolean => Boolean(part.flags & ts.TypeFlags.Unit);
  return (
    !(type.flags & ts.TypeFlags.Boolean) &&
    kinds.partsOf(type).every(isUnit) &&
    !kinds.isNullish(type)
  );
}

/**
 * Whether a new member is one more case of the old union: a member of an enum, a literal of a
 * primitive that the union holds literals of, or a variant with the same discriminant.
 */
export function isCase(equality: Equality, old: ts.Type, gained: ts.Type): boolean {
  const { old: before, new: after } = mapPair(equality.versions, (version) => version.checker);
  const parts = kinds.partsOf(old);
  const gainedEnum = kinds.enumOf(after, gained);
  if (gainedEnum) {
    return parts.some((part) => {
      const held = kinds.enumOf(before, part);
      return held !== undefined && equality.sameIdentity({ old: held, new: gainedEnum });
    });
  }
  if (gained.flags & ts.TypeFlags.Literal) return parts.some((part) => part.flags === gained.flags);
  const name = kinds.hasMembers(gained) ? discriminantOf(before, old) : undefined;
  const tag = name === undefined ? undefined : propertyType(after, gained, name);
  if (name === undefined || !tag || !isTag(tag)) return false;
  // With one variant before, only a different tag shows that this is a union of variants.
  const tags = parts.flatMap((part) => propertyType(before, part, name) ?? []);
  return tags.length > 1 || !tags.some((each) => equality.same({ old: each, new: tag }));
}

/** How far into two types `gainsCaseWithin` looks. */
const MAX_DEPTH = 4;

/** Whether a union somewhere inside gained a case, which alone stops the old type from fitting. */
export function gainsCaseWithin(equality: Equality, types: Types, depth: number = 0): boolean {
  if (depth > MAX_DEPTH || equality.same(types)) return false;
  const within = (pair: Types): boolean => gainsCaseWithin(equality, pair, depth + 1);
  if (!kinds.hasMembers(types.old) || !kinds.hasMembers(types.new)) {
    const { lost, gained, changed } = diffUnion(equality, types);
    // One lone literal in place of another is a changed value, and no further case.
    if (!types.old.isUnion() && lost.length > 0) return false;
    if (gained.length > 0) return gained.every((part) => isCase(equality, types.old, part));
    return changed.some(within);
  }
  if (kinds.isTuple(types.old)) return zip(equality.argumentsOf(types))?.some(within) ?? false;
  const symbols = whole(mapPair(types, kinds.interfaceOf));
  if (symbols && equality.isOneName(symbols)) {
    return zip(equality.argumentsOf(types))?.some(within) ?? false;
  }
  if (symbols && !haveOneName(types)) return false;
  const typesOf = (members: Pair<ts.Symbol>): Types =>
    mapPair(members, (member, age) => equality.versions[age].checker.getTypeOfSymbol(member));
  return pairMembers(equality.versions, types).some((member) => {
    const both = whole(member);
    return both !== undefined && within(typesOf(both));
  });
}
