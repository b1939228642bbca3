// What the declarations still promise of the JavaScript.

import { ts } from "../../base/compiler/typescript.js";
import { remembered } from "../../base/lists.js";
import type { Member } from "../2-packaging/classes/compare.js";
import type { Declared } from "../2-packaging/javascript.js";
import { type ExportBinding, loadModule, membersOf } from "../3-surface/bindings.js";
import type { LoadedVersion } from "../3-surface/loaded-version.js";
import { isExemptSymbol } from "../3-surface/tags.js";
import { isCallable } from "../3-surface/types.js";
import { basesOf } from "../5-probes/members.js";
import type { Exemptions } from "../config/settings.js";
import { isExemptEntry } from "../entries/exempt.js";
import type { EntryRequest } from "../entries/requests.js";
import { type Pair, mapPair, whole } from "../pair.js";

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
  const bindingsOf =
    exportsByVersion.get(version) ?? remembered((each: EntryRequest) => exportsOf(version, each));
  exportsByVersion.set(version, bindingsOf);
  const binding = bindingsOf(request).get(name);
  return binding?.value ? binding : undefined;
}

type Bindings = ReadonlyMap<string, ExportBinding | undefined>;

const exportsByVersion = new WeakMap<LoadedVersion, (request: EntryRequest) => Bindings>();

function exportsOf(version: LoadedVersion, request: EntryRequest): Bindings {
  const module = loadModule(version, request);
  const named = module ? membersOf(version, module.whole) : [];
  return new Map([...named, ["default", module?.defaultImport]]);
}

/** The member, if a consumer can count on it being there, and it is for the package to define it. */
function promised(
  version: LoadedVersion,
  owner: ts.Symbol,
  { name, isStatic }: Member,
): ts.Symbol | undefined {
  const { checker } = version;
  const type = checker.getTypeOfSymbol(owner);
  const [maker] = [...type.getConstructSignatures(), ...type.getCallSignatures()];
  const holder = isStatic ? type : maker?.getReturnType();
  const symbol = holder && checker.getPropertyOfType(holder, name);
  if (!holder || !symbol || symbol.flags & ts.SymbolFlags.Optional) return undefined;
  // What a function makes may be plain data, with whatever members it was given.
  if (
    !isStatic &&
    type.getConstructSignatures().length === 0 &&
    !isCallable(checker.getTypeOfSymbol(symbol))
  ) {
    return undefined;
  }
  const isBorrowed = (each: ts.Type): boolean =>
    (checker.getPropertyOfType(each, name)?.declarations ?? []).some(
      (node) => !version.owns(node),
    ) || basesOf(checker, each).some(isBorrowed);
  const isHidden = (node: ts.Declaration): boolean =>
    Boolean(
      ts.getCombinedModifierFlags(node) & (ts.ModifierFlags.Private | ts.ModifierFlags.Abstract),
    );
  return symbol.declarations?.some(isHidden) || isBorrowed(holder) ? undefined : symbol;
}
