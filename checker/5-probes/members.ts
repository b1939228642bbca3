import { isStandard } from "../../base/compiler/standard-library.js";
import { ts } from "../../base/compiler/typescript.js";
import { isExemptSymbol, isInsideExempt, isPrivateHelper } from "../3-surface/tags.js";
import * as kinds from "../3-surface/types.js";
import { plainName } from "../4-changes/declarations.js";
import type { Types } from "../4-changes/equality.js";
import { type MemberPair, pairMembers } from "../4-changes/members.js";
import { sameMember } from "../4-changes/same-object.js";
import { mapPair, whole } from "../pair.js";
import { checkTags } from "./enter.js";
import { type Site, blame, contrive, into, intoMember, isNatural } from "./prover/site.js";

/** A member that differs, with the site that findings about it belong to. */
export interface ChangedMember extends MemberPair {
  readonly site: Site;
}

/**
 * The members of two types that differ, apart from those that a common base type answers for.
 * `kind` names the use that they will be put to; a member is given for each use once.
 */
export function* changedMembers(site: Site, types: Types, kind: string): Generator<ChangedMember> {
  const { equality, context } = site.prover;
  const bases = commonBases(site, types);
  // A witness reads better with a member that is meant to be used.
  const isObscure = (member: MemberPair): number => Number(/^[_~[$]/.test(member.key));
  for (const member of pairMembers(context.versions, types).toSorted(
    (a, b) => isObscure(a) - isObscure(b),
  )) {
    if (site.pinned && site.prover.isExplained(site)) return;
    if (!isNatural(site) && context.budget.isOverdrawn(site)) return;
    if (isNamespaceMember(site, types, member)) continue;
    if (bases.some((base) => inherits(base, member)) && !isJoined(types, member)) continue;
    const both = whole(member);
    if (both && sameMember(equality, both)) continue;
    const nodes = mapPair(member, kinds.declarationOf);
    if (nodes.old && site.passed.includes(nodes.old)) continue;
    const isMethod = member.old !== undefined && kinds.isMethod(member.old);
    const own = memberSite(
      isMethod ? site : { ...site, passed: [...site.passed, nodes.old] },
      types,
      member,
    );
    // No one writes out the methods of a `Date` that a sample has brought in.
    const isPlatforms = kind === "give" && site.generics > 0 && isStandard(nodes.old);
    const owners = kinds.interfaceOf(types.old)?.declarations;
    const isInherited =
      nodes.old !== undefined && owners?.every((owner) => owner !== nodes.old?.parent);
    const isRepeat =
      isInherited && own.cause !== site.cause && !context.queue.isFirst(own, nodes, kind);
    if (!site.prover.isExplained(own) && !isRepeat) {
      yield { ...member, site: isPlatforms ? contrive(own, "expansion") : own };
    }
  }
}

function memberSite(owner: Site, types: Types, member: MemberPair): Site {
  const { exempt } = owner.prover.context;
  const nodes = mapPair(member, kinds.declarationOf);
  const both = whole(member);
  const isExempt =
    member.old &&
    (isExemptSymbol(member.old, exempt) || (nodes.old && isInsideExempt(nodes.old.parent, exempt)));
  // A member of a sample type argument is no part of the API, and so no part of a symbol.
  const { versions } = owner.prover.context;
  const isDeclared =
    (nodes.old && versions.old.declares(nodes.old)) ??
    (nodes.new && versions.new.declares(nodes.new));
  const isSample = owner.generics > 0 && !isDeclared;
  const place = isSample
    ? into(owner, "property", `property \`${member.key}\``)
    : intoMember(owner, member.key);
  const reached = {
    ...(isPrivateByName(member.old) ? contrive(place, "underscore") : place),
    exempt: owner.exempt || Boolean(isExempt),
  };
  // A member that a mapped type or an exported base declares did not change by coming or going here.
  const isBorrowed = [types.old, types.new].some((type) =>
    kinds.intersectedOf(type).some(kinds.isMapped),
  );
  const heir = types.old === owner.opened ? nodes.old?.parent : undefined;
  const base =
    heir && (ts.isInterfaceDeclaration(heir) || ts.isClassDeclaration(heir)) && heir.name;
  const baseSymbol = base ? owner.prover.context.versions.old.symbolAt(base) : undefined;
  const isFromBase =
    baseSymbol !== kinds.interfaceOf(types.old) &&
    baseSymbol !== owner.root.old?.symbol &&
    isPublic(owner, baseSymbol);
  if (!both && (isBorrowed || isFromBase)) return reached;
  const site = blame(reached, nodes);
  if (both && site.cause !== owner.cause) {
    owner.prover.collector.note(site);
    checkTags(site, both);
  }
  return site;
}

function isPrivateByName(member: ts.Symbol | undefined): boolean {
  const nodes = member?.declarations ?? [];
  return nodes.length > 0 && nodes.every(isPrivateHelper);
}

/** What a namespace adds to a class or a function is compared as an export of its own. */
function isNamespaceMember(site: Site, types: Types, member: MemberPair): boolean {
  const property = member.old ?? member.new;
  const owner = member.old ? site.root.old?.symbol : site.root.new?.symbol;
  if (!property || property.flags & ts.SymbolFlags.ClassMember || types.old !== site.opened) {
    return false;
  }
  return owner !== undefined && Boolean(owner.flags & ts.SymbolFlags.Module);
}

/** The types that both versions extend or intersect, and that are compared on their own. */
function commonBases(site: Site, types: Types): Types[] {
  const { equality, checkers } = site.prover;
  // A changed default reaches the inherited members too, and no base answers for that.
  const isOwnInstance = site.pinned && types.old === site.opened;
  if (isOwnInstance && !equality.sameList(equality.argumentsOf(types))) return [];
  const bases = mapPair(types, (type, age) => basesOf(checkers[age], type));
  return bases.old.flatMap((old) => {
    const isShared = (next: ts.Type): boolean => {
      const symbols = whole(
        mapPair({ old, new: next }, (type) => kinds.namedSymbolOf(type) ?? type.getSymbol()),
      );
      return (
        symbols !== undefined && equality.isOneName(symbols) && equality.same({ old, new: next })
      );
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
  const clauses =
    declaration && ts.isClassLike(declaration) ? declaration.heritageClauses : undefined;
  const base = clauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0];
  return base ? [checker.getTypeAtLocation(base.expression)] : [];
}

/** Whether the member is, in each version, just what the base has by that name. */
function inherits(base: Types, member: MemberPair): boolean {
  const sources = mapPair(base, (type, age) => {
    const name = member[age]?.escapedName ?? member.old?.escapedName ?? member.new?.escapedName;
    return name === undefined ? undefined : propertyNamed(type, name);
  });
  const matches = (age: "old" | "new"): boolean => {
    const [own, inherited] = [member[age]?.declarations ?? [], sources[age]?.declarations ?? []];
    return (
      Boolean(member[age]) === Boolean(sources[age]) &&
      own.length === inherited.length &&
      own[0] === inherited[0]
    );
  };
  return matches("old") && matches("new");
}

/** Whether several parts of an intersection have the member. One that is mapped adds no declaration. */
function isJoined(types: Types, member: MemberPair): boolean {
  return (["old", "new"] as const).some((age) => {
    const name = member[age]?.escapedName;
    return (
      kinds.intersectedOf(types[age]).filter((part) => name && propertyNamed(part, name)).length > 1
    );
  });
}

const propertyTables = new WeakMap<ts.Type, Map<ts.__String, ts.Symbol>>();

function propertyNamed(type: ts.Type, name: ts.__String): ts.Symbol | undefined {
  const table =
    propertyTables.get(type) ??
    new Map(type.getProperties().map((each) => [each.escapedName, each]));
  propertyTables.set(type, table);
  return table.get(name);
}

/** Whether two types are versions of one declaration, so that a member's change is its own. */
export function areRelated(site: Site, types: Types): boolean {
  if (types.old === site.opened) return true;
  const symbols = mapPair(types, kinds.namedSymbolOf);
  if (!symbols.old || !symbols.new) return !symbols.old || !isPublic(site, symbols.old);
  return isPublic(site, symbols.old)
    ? site.prover.equality.isOneName({ old: symbols.old, new: symbols.new })
    : plainName(symbols.old) === plainName(symbols.new) ||
        site.prover.equality.sameIdentity({ old: symbols.old, new: symbols.new });
}

/** Whether consumers know the type by a name of the package's or of the platform's. */
export function isPublic(site: Site, symbol: ts.Symbol | undefined): boolean {
  if (!symbol) return false;
  const isPlatform =
    symbol.flags & ts.SymbolFlags.Interface && isStandard(symbol.declarations?.[0]);
  return Boolean(isPlatform) || site.prover.context.counterparts.isNamed(symbol);
}
