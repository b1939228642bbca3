import { ts } from "../../base/compiler/typescript.js";
import { remembered } from "../../base/lists.js";
import type { Surface } from "../3-surface/exports.js";
import type { LoadedVersion } from "../3-surface/loaded-version.js";
import { namedSymbolOf } from "../3-surface/types.js";
import type { Pair } from "../pair.js";

/** Knows which new symbol a consumer gets when it writes the name of an old one. */
export class Counterparts {
  readonly #surface: Surface;
  readonly #versions: Pair<LoadedVersion>;
  readonly #newSymbols = remembered((old: ts.Symbol) =>
    (this.#surface.names.get(old) ?? []).flatMap((each) => each.new?.symbol ?? []),
  );

  constructor(surface: Surface, versions: Pair<LoadedVersion>) {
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
