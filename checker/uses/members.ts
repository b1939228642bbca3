import { plainName } from "../changes/declarations.js";
import type { Types } from "../changes/equality.js";
import { type Member, pairMembers } from "../changes/members.js";
import { sameMember } from "../changes/same-object.js";
import { mapPair, whole } from "../pair.js";
import { type Site, blame, intoMember } from "../proofs/site.js";
import { isStandard, ts } from "../surface/compiler.js";
import { isExemptSymbol, isInsideExempt } from "../surface/tags.js";
import * as kinds from "../surface/types.js";
import { checkTags } from "./enter.js";

/** A member that differs, with the site that findings about it belong to. */
export interface ChangedMember extends Member {
  readonly site: Site;
}

/** The members of two types that differ, apart from those that a common base type answers for. */
export function changedMembers(site: Site, types: Types): ChangedMember[] {
  const { equality, comparison } = site.prover;
  const bases = commonBases(site, types);
  const changed = pairMembers(comparison.sides, types).filter((member) => {
    const both = whole(member);
    if (isNamespaceMember(site, types, member) || bases.some((base) => inherits(base, member))) return false;
    return !both || !sameMember(equality, both);
  });
  // A witness reads better with a member that is meant to be used.
  const isObscure = (member: Member): number => Number(/^[_~[$]/.test(member.key));
  return changed
    .toSorted((a, b) => isObscure(a) - isObscure(b))
    .map((member) => ({ ...member, site: memberSite(site, types, member) }));
}

function memberSite(owner: Site, types: Types, member: Member): Site {
  const { exempt } = owner.prover.comparison;
  const nodes = mapPair(member, kinds.declarationOf);
  const both = whole(member);
  const isExempt = member.old && (isExemptSymbol(member.old, exempt) || (nodes.old && isInsideExempt(nodes.old.parent, exempt)));
  const reached = { ...intoMember(owner, member.key), exempt: owner.exempt || Boolean(isExempt) };
  // A member that a mapped type or the platform declares did not change by coming or going here.
  const isBorrowed = [types.old, types.new].some((type) => kinds.intersectedOf(type).some(kinds.isMapped)) || isStandard(nodes.old);
  if (!both && isBorrowed) return reached;
  const site = blame(reached, nodes);
  if (both && site.cause !== owner.cause) {
    owner.prover.ledger.note(site);
    checkTags(site, both);
  }
  return site;
}

/** What a namespace adds to a class or a function is compared as an export of its own. */
function isNamespaceMember(site: Site, types: Types, member: Member): boolean {
  const property = member.old ?? member.new;
  const owner = member.old ? site.root.old?.symbol : site.root.new?.symbol;
  if (!property || property.flags & ts.SymbolFlags.ClassMember || types.old !== site.opened) return false;
  return owner !== undefined && Boolean(owner.flags & ts.SymbolFlags.Module);
}

/** The types that both versions extend or intersect, and that are compared on their own. */
function commonBases(site: Site, types: Types): Types[] {
  const { equality, checkers } = site.prover;
  const bases = mapPair(types, (type, age) => basesOf(checkers[age], type));
  return bases.old.flatMap((old) => {
    const isShared = (next: ts.Type): boolean => {
      const symbols = whole(mapPair({ old, new: next }, (type) => kinds.namedSymbolOf(type) ?? type.getSymbol()));
      return symbols !== undefined && equality.isOneName(symbols) && equality.same({ old, new: next });
    };
    const next = bases.new.find(isShared);
    return next ? [{ old, new: next }] : [];
  });
}

/** What a type directly extends or intersects. For a class's own value, that of its base class. */
export function basesOf(checker: ts.TypeChecker, type: ts.Type): readonly ts.Type[] {
  if (type.isIntersection()) return type.types;
  const target = kinds.isReference(type) ? type.target : type;
  if (target.isClassOrInterface()) return checker.getBaseTypes(target);
  const declaration = type.getSymbol()?.valueDeclaration;
  const clauses = declaration && ts.isClassLike(declaration) ? declaration.heritageClauses : undefined;
  const base = clauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0];
  return base ? [checker.getTypeAtLocation(base.expression)] : [];
}

/** Whether the member is, in each version, just what the base has by that name. */
function inherits(base: Types, member: Member): boolean {
  const sources = mapPair(base, (type, age) => {
    const name = member[age]?.escapedName ?? member.old?.escapedName ?? member.new?.escapedName;
    return type.getProperties().find((property) => property.escapedName === name);
  });
  const matches = (age: "old" | "new"): boolean => {
    const [own, inherited] = [member[age]?.declarations ?? [], sources[age]?.declarations ?? []];
    return Boolean(member[age]) === Boolean(sources[age]) && own.length === inherited.length && own[0] === inherited[0];
  };
  return matches("old") && matches("new");
}

/** Whether two types are versions of one declaration, so that a member's change is its own. */
export function areRelated(site: Site, types: Types): boolean {
  if (types.old === site.opened) return true;
  const symbols = mapPair(types, kinds.namedSymbolOf);
  if (!symbols.old || !symbols.new) return !symbols.old || !isPublic(site, symbols.old);
  return isPublic(site, symbols.old)
    ? site.prover.equality.isOneName({ old: symbols.old, new: symbols.new })
    : plainName(symbols.old) === plainName(symbols.new) || site.prover.equality.sameIdentity({ old: symbols.old, new: symbols.new });
}

/** Whether consumers know the type by a name of the package's or of the platform's. */
export function isPublic(site: Site, symbol: ts.Symbol | undefined): boolean {
  if (!symbol) return false;
  const isPlatform = symbol.flags & ts.SymbolFlags.Interface && isStandard(symbol.declarations?.[0]);
  return Boolean(isPlatform) || site.prover.comparison.links.isNamed(symbol);
}
