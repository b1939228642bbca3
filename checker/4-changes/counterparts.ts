import { ts } from "../../base/compiler/typescript.js";
import { remembered } from "../../base/lists.js";
import type { Surface } from "../3-surface/exports.js";
import type { LoadedVersion } from "../3-surface/loaded-version.js";
import { ModuleTwins } from "../3-surface/module-twins.js";
import { namedSymbolOf } from "../3-surface/types.js";
import type { EntryRequest } from "../entries/requests.js";
import { type Pair, mapPair, whole } from "../pair.js";

/** Knows which new symbol a consumer gets when it writes the name of an old one. */
export class Counterparts {
  readonly #surface: Surface;
  readonly #versions: Pair<LoadedVersion>;
  readonly #twins: Pair<ModuleTwins>;
  readonly #newSymbols = remembered((old: ts.Symbol) =>
    (this.#surface.names.get(old) ?? []).flatMap((each) => each.new?.symbol ?? []),
  );

  constructor(surface: Surface, versions: Pair<LoadedVersion>, requests: readonly EntryRequest[]) {
    this.#twins = mapPair(versions, (version) => new ModuleTwins(version, requests));
    this.#surface = surface;
    this.#versions = versions;
  }

  /** Whether one name leads to both symbols, directly or through a new alias. */
  joins(symbols: Pair<ts.Symbol>): boolean {
    return this.#newSymbols(symbols.old).some((counterpart) => {
      if (counterpart === symbols.new) return true;
      if (!(counterpart.flags & ts.SymbolFlags.TypeAlias)) return false;
      const aliased = this.#versions.new.checker.getDeclaredTypeOfSymbol(counterpart);
      return namedSymbolOf(aliased) === symbols.new && !namedArguments(aliased, counterpart);
    });
  }

  /** Whether the two are CommonJS copies of a class or an interface that is compared as an ES module's. */
  areCopies(symbols: Pair<ts.Symbol>): boolean {
    if (!(symbols.old.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface))) return false;
    const twins = whole(mapPair(symbols, (symbol, age) => this.#twins[age].of(symbol)));
    return twins !== undefined && this.joins(twins);
  }

  /** Whether consumers can name the old symbol in both versions. */
  isNamed(old: ts.Symbol): boolean {
    return this.#newSymbols(old).length > 0;
  }
}

/** Whether the alias fixes arguments of its target, so that it is not the target by another name. */
function namedArguments(aliased: ts.Type, alias: ts.Symbol): boolean {
  if (aliased.aliasSymbol === alias && namedSymbolOf(aliased) === alias) return false;
  return (alias.declarations ?? []).filter(ts.isTypeAliasDeclaration).some((node) => {
    const given = ts.isTypeReferenceNode(node.type) ? (node.type.typeArguments ?? []) : [];
    const own = node.typeParameters ?? [];
    return given.map((each) => each.getText()).join() !== own.map((each) => each.name.text).join();
  });
}
