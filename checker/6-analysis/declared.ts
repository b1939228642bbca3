// What the declarations still promise of the JavaScript.

import { ts } from "../../base/compiler/typescript.js";
import type { Declared } from "../2-packaging/javascript.js";
import { type ExportBinding, loadModule, membersOf } from "../3-surface/bindings.js";
import type { LoadedVersion } from "../3-surface/loaded-version.js";
import { isExemptSymbol } from "../3-surface/tags.js";
import type { Exemptions } from "../config/settings.js";
import { isExemptEntry } from "../entries/exempt.js";
import type { EntryRequest } from "../entries/requests.js";
import { type Pair, mapPair, whole } from "../pair.js";

type Member = NonNullable<Parameters<Declared>[2]>;

export function declaredValue(
  versions: Pair<LoadedVersion>,
  request: EntryRequest,
  name: string,
  exempt: Exemptions,
  member?: Member,
): ReturnType<Declared> {
  const bindings = whole(mapPair(versions, (version) => valueNamed(version, request, name)));
  if (!bindings || bindings.new.symbol.flags & ts.SymbolFlags.ConstEnum) return undefined;
  const symbols = whole(
    mapPair(bindings, ({ symbol }, age) =>
      member ? promised(versions[age], symbol, member) : symbol,
    ),
  );
  if (!symbols) return undefined;
  const { project } = versions.old;
  const types = project.relative(project.typesOf(request) ?? "");
  const isExempt =
    isExemptEntry(project.subject, request.entry, types, exempt) ||
    [bindings.old.symbol, symbols.old].some((symbol) => isExemptSymbol(symbol, exempt));
  return isExempt ? "exempt" : "stable";
}

function valueNamed(
  version: LoadedVersion,
  request: EntryRequest,
  name: string,
): ExportBinding | undefined {
  const module = loadModule(version, request);
  const binding =
    name === "default"
      ? module?.defaultImport
      : module && membersOf(version, module.whole).get(name);
  return binding?.value ? binding : undefined;
}

/** The member, if a consumer can count on it being there. */
function promised(
  { checker }: LoadedVersion,
  owner: ts.Symbol,
  { name, isStatic }: Member,
): ts.Symbol | undefined {
  const type = checker.getTypeOfSymbol(owner);
  const holder = isStatic ? type : type.getConstructSignatures()[0]?.getReturnType();
  const symbol = holder && checker.getPropertyOfType(holder, name);
  if (!symbol || symbol.flags & ts.SymbolFlags.Optional) return undefined;
  const isHidden = (node: ts.Declaration): boolean =>
    Boolean(
      ts.getCombinedModifierFlags(node) & (ts.ModifierFlags.Private | ts.ModifierFlags.Abstract),
    );
  return symbol.declarations?.some(isHidden) ? undefined : symbol;
}
