import { ts } from "../../base/compiler/typescript.js";
import type { LoadedVersion } from "../3-surface/loaded-version.js";
import { typeParametersOf } from "../3-surface/signatures.js";
import { isExemptSymbol } from "../3-surface/tags.js";
import * as kinds from "../3-surface/types.js";
import type { Exemptions } from "../config/settings.js";
import { type Pair, PairMap, mapPair, whole, zip } from "../pair.js";
import type { Counterparts } from "./counterparts.js";
import { type Declarations, plainName } from "./declarations.js";
import { sameComputation } from "./same-computation.js";
import { sameObject } from "./same-object.js";

export type Types = Pair<ts.Type>;

/** Types that nest deeper count as different, which leaves them to the probes. */
const MAX_DEPTH = 60;

/**
 * Tells whether an old type and a new one mean the same to a consumer. It stops at names that
 * both versions export, since a change behind such a name is found where the name is declared.
 * A wrong "no" costs only time; a wrong "yes" would hide a change, so doubt means "no".
 */
export class Equality {
  readonly versions: Pair<LoadedVersion>;
  readonly exempt: Exemptions;
  readonly #counterparts: Counterparts;
  readonly #declarations: Declarations;
  readonly #known = new PairMap<ts.Type, boolean>();
  /** Pairs taken to be the same while a recursive type is compared. */
  readonly #assumed: Types[] = [];
  readonly #typeParameters = new Map<ts.Symbol | undefined, ts.Symbol | undefined>();
  #depth = 0;

  constructor(
    versions: Pair<LoadedVersion>,
    counterparts: Counterparts,
    declarations: Declarations,
    exempt: Exemptions,
  ) {
    this.versions = versions;
    this.exempt = exempt;
    this.#counterparts = counterparts;
    this.#declarations = declarations;
  }

  same(types: Types): boolean {
    if (types.old.flags & ts.TypeFlags.TypeParameter) return this.#sameTypeParameter(types);
    if (types.old.flags & ts.TypeFlags.StringLiteral) return this.sameInside(types);
    const known = this.#known.get(types);
    if (known !== undefined) return known;
    if (this.#depth > MAX_DEPTH) return false;
    const firstAssumption = this.#assumed.push(types) - 1;
    this.#known.set(types, true);
    this.#depth += 1;
    const same = this.#sameByName(types) ?? this.sameInside(types);
    this.#depth -= 1;
    if (!same) for (const pair of this.#assumed.splice(firstAssumption)) this.#known.delete(pair);
    if (this.#depth === 0) this.#assumed.length = 0;
    this.#known.set(types, same);
    return same;
  }

  /** Compares two types by what they hold, even where they have names. */
  sameInside(types: Types): boolean {
    const { old, new: next } = types;
    if (kinds.isNoInfer(old) !== kinds.isNoInfer(next)) return false;
    if (kinds.isSubstitution(old) || kinds.isSubstitution(next)) {
      return this.same(
        mapPair(types, (type) => (kinds.isSubstitution(type) ? type.baseType : type)),
      );
    }
    if (old.isUnion() && next.isUnion()) return this.#sameSet(mapPair(types, kinds.partsOf));
    const areIntersections = old.isIntersection() && next.isIntersection();
    if (areIntersections && this.#sameSet(mapPair(types, kinds.intersectedOf))) return true;
    if (kinds.hasMembers(old) && kinds.hasMembers(next)) return sameObject(this, types);
    if (areIntersections || old.flags !== next.flags) return false;
    if (old.flags & ts.TypeFlags.EnumLike) return this.#sameEnumMember(types);
    if (old.flags & ts.TypeFlags.UniqueESSymbol) {
      return this.sameIdentity(mapPair(types, (type) => type.symbol));
    }
    if (old.flags & ts.TypeFlags.Literal) return this.#sameLiteral(types);
    if (old.flags & ts.TypeFlags.TypeParameter) return this.#sameTypeParameter(types);
    return old.flags & ts.TypeFlags.Instantiable ? sameComputation(this, types) : true;
  }

  /** Whether two symbols stand for one type or value as far as a consumer can tell. */
  sameIdentity(symbols: Pair<ts.Symbol>): boolean {
    if (symbols.old.declarations?.[0] === symbols.new.declarations?.[0]) return true;
    if (this.#counterparts.isNamed(symbols.old)) return this.#counterparts.joins(symbols);
    if (plainName(symbols.old) === plainName(symbols.new)) return true;
    // A hidden symbol may be renamed; if its old name is still about, it was replaced instead.
    const place = symbols.new.declarations?.[0];
    const meaning = ts.SymbolFlags.Type | ts.SymbolFlags.Value;
    return !this.versions.new.checker.resolveName(symbols.old.name, place, meaning, true);
  }

  /** Pairs type parameters by position from now on, and compares their bounds and defaults. */
  sameTypeParameters(lists: Pair<readonly ts.TypeParameterDeclaration[]>): boolean {
    const written = (checker: ts.TypeChecker, node?: ts.TypeNode): ts.Type | undefined =>
      node && checker.getTypeFromTypeNode(node);
    const modifiers = (node: ts.TypeParameterDeclaration): string =>
      (node.modifiers ?? []).map((modifier) => modifier.kind).join();
    const sameParameter = (nodes: Pair<ts.TypeParameterDeclaration>): boolean =>
      modifiers(nodes.old) === modifiers(nodes.new) &&
      this.sameFrom(nodes, (checker, node) => written(checker, node.constraint)) &&
      this.sameFrom(nodes, (checker, node) => written(checker, node.default));
    this.pairTypeParameters(lists);
    return zip(lists)?.every(sameParameter) ?? false;
  }

  pairTypeParameters(lists: Pair<readonly ts.TypeParameterDeclaration[]>): void {
    for (const [index, old] of lists.old.entries()) {
      const name = lists.new[index]?.name;
      const counterpart = name && this.versions.new.symbolAt(name);
      this.#typeParameters.set(this.versions.old.symbolAt(old.name), counterpart);
    }
  }

  /** Compares the types that `typeOf` finds in two things. Two absent types are the same. */
  sameFrom<T>(
    owners: Pair<T>,
    typeOf: (checker: ts.TypeChecker, owner: T) => ts.Type | undefined,
  ): boolean {
    const types = mapPair(owners, (owner, age) => typeOf(this.versions[age].checker, owner));
    const both = whole(types);
    return both ? this.same(both) : types.old === types.new;
  }

  sameList(lists: Pair<readonly ts.Type[]>): boolean {
    return zip(lists)?.every((pair) => this.same(pair)) ?? false;
  }

  argumentsOf(types: Types): Pair<readonly ts.Type[]> {
    return mapPair(types, (type, age) => kinds.argumentsOf(this.versions[age].checker, type));
  }

  /** Whether the two are known by a name that is compared elsewhere, or has not changed. */
  isOneName(symbols: Pair<ts.Symbol>): boolean {
    if (symbols.old.declarations?.[0] === symbols.new.declarations?.[0]) return true;
    if (this.#counterparts.isNamed(symbols.old)) return this.#counterparts.joins(symbols);
    if (plainName(symbols.old) !== plainName(symbols.new)) return false;
    return this.#declarations.unchanged(symbols) || this.#counterparts.areCopies(symbols);
  }

  #sameByName(types: Types): boolean | undefined {
    const aliases = whole(mapPair(types, (type) => type.aliasSymbol));
    const aliasArguments = mapPair(types, (type) => type.aliasTypeArguments ?? []);
    if (aliases && this.isOneName(aliases) && this.sameList(aliasArguments)) {
      // What an alias such as `Omit` makes of an edited type may change in ways of its own.
      const isResolved = kinds.hasMembers(types.old) || types.old.isUnion();
      return isResolved && zip(aliasArguments)?.some((pair) => this.#isEdited(pair))
        ? undefined
        : true;
    }
    const symbols = whole(mapPair(types, kinds.namedSymbolOf));
    if (!symbols) return this.#sameNamedValue(types);
    const isInterface = kinds.interfaceOf(types.old) !== undefined;
    const otherwise = isInterface ? false : undefined;
    // A recursive computation would unfold for ever, with larger arguments each time.
    const ifAlike = types.old.flags & ts.TypeFlags.Instantiable ? false : otherwise;
    if (this.isOneName(symbols)) return this.sameList(this.argumentsOf(types)) || ifAlike;
    if (this.#counterparts.isNamed(symbols.old) || kinds.standardName(types.old)) return otherwise;
    const exempt = mapPair(symbols, (symbol) => isExemptSymbol(symbol, this.exempt));
    if (exempt.new && !exempt.old) return false;
    if (typeParametersOf(symbols.old).length === 0) return undefined;
    // Comparing declarations ends where instances would not: they may expand for ever.
    const declared = mapPair(symbols, (symbol, age) =>
      this.versions[age].checker.getDeclaredTypeOfSymbol(symbol),
    );
    if (declared.old === types.old && declared.new === types.new) return undefined;
    const sameArguments = this.sameList(this.argumentsOf(types));
    this.pairTypeParameters(mapPair(symbols, typeParametersOf));
    if (sameArguments && this.same(declared)) return true;
    return plainName(symbols.old) === plainName(symbols.new) ? ifAlike : undefined;
  }

  #isEdited(types: Types): boolean {
    const symbols = whole(mapPair(types, (type) => type.aliasSymbol ?? type.getSymbol()));
    const isNamed = symbols !== undefined && this.#counterparts.isNamed(symbols.old);
    return isNamed && !this.#declarations.unchanged(symbols);
  }

  /** The type of an exported class, enum or namespace is compared where that is declared. */
  #sameNamedValue(types: Types): true | undefined {
    const symbols = whole(mapPair(types, (type) => type.getSymbol()));
    const named = ts.SymbolFlags.Class | ts.SymbolFlags.Enum | ts.SymbolFlags.ValueModule;
    if (!symbols || !(symbols.old.flags & named)) return undefined;
    const isInstance = kinds.interfaceOf(types.old) ?? kinds.interfaceOf(types.new);
    const sameKind = kinds.isObject(types.old) === kinds.isObject(types.new);
    return !isInstance && sameKind && this.isOneName(symbols) ? true : undefined;
  }

  #sameTypeParameter(types: Types): boolean {
    const next = kinds.isSubstitution(types.new) ? types.new.baseType : types.new;
    if (!(next.flags & ts.TypeFlags.TypeParameter) || kinds.isNoInfer(types.new)) return false;
    const { symbol } = types.old;
    // The symbol of the type `this` is that of its class.
    const isThis = (each: ts.Symbol): boolean => !(each.flags & ts.SymbolFlags.TypeParameter);
    if (isThis(symbol) || isThis(next.symbol)) return isThis(symbol) && isThis(next.symbol);
    if (symbol === next.symbol) return true;
    const paired = this.#typeParameters.get(symbol);
    return paired ? paired === next.symbol : symbol.name === next.symbol.name;
  }

  #sameEnumMember(types: Types): boolean {
    const enums = whole(
      mapPair(types, (type, age) => kinds.enumOf(this.versions[age].checker, type)),
    );
    const names = mapPair(
      types,
      ({ symbol }) => symbol.flags & ts.SymbolFlags.EnumMember && symbol.name,
    );
    return enums !== undefined && names.old === names.new && this.sameIdentity(enums);
  }

  #sameLiteral(types: Types): boolean {
    const values = mapPair(types, (type, age) =>
      type.isStringLiteral() || type.isNumberLiteral()
        ? type.value
        : this.versions[age].checker.typeToString(type),
    );
    return values.old === values.new;
  }

  #sameSet(lists: Pair<readonly ts.Type[]>): boolean {
    if (lists.old.length !== lists.new.length) return false;
    const left = [...lists.new];
    return lists.old.every((old) => {
      const index = left.findIndex((next) => this.same({ old, new: next }));
      return index >= 0 && left.splice(index, 1).length > 0;
    });
  }
}
