import { ts } from "../../base/compiler/typescript.js";
import type { EntryRequest } from "../entries/requests.js";
import type { LoadedVersion } from "./loaded-version.js";

/** What a name stands for in one version. */
export interface ExportBinding {
  readonly symbol: ts.Symbol;
  /** The re-exports that lead to it, which may carry tags of their own. */
  readonly aliases: readonly ts.Node[];
  /** Usable in an expression. False for types, and for what is exported as a type only. */
  readonly value: boolean;
  readonly type: boolean;
}

/** What importing a request gives. */
export interface Module {
  readonly symbol: ts.Symbol;
  /** What `import name from` gives, where it gives anything. */
  readonly defaultImport: ExportBinding | undefined;
  /** What `import name = require()` gives. */
  readonly whole: ExportBinding;
  /** Whether the module says `export =`. */
  readonly assigned: boolean;
}

export function loadModule(
  version: LoadedVersion,
  { specifier, mode }: Pick<EntryRequest, "specifier" | "mode">,
): Module | undefined {
  const [statement] = version.add(
    `import name from ${JSON.stringify(specifier)};`,
    mode,
  ).statements;
  if (!statement || !ts.isImportDeclaration(statement)) return undefined;
  const symbol = version.checker.getSymbolAtLocation(statement.moduleSpecifier);
  if (!symbol) return undefined;
  const assignment = symbol.exports?.get(ts.InternalSymbolName.ExportEquals);
  const whole = bind(version, assignment ?? symbol, true);
  if (!whole) return undefined;
  const name = statement.importClause?.name;
  const declared = membersOf(version, whole).get("default");
  // The compiler takes long to word its complaint about a default import that cannot exist.
  const isImpossible = !declared && !assignment && isEsModule(symbol);
  const target = name && !isImpossible ? version.symbolAt(name) : undefined;
  // An ambient module is given a default import too, though nothing says that it has one.
  const synthetic = assignment !== undefined || symbol.declarations?.some(ts.isSourceFile);
  const isWhole = target?.declarations?.[0] === whole.symbol.declarations?.[0];
  const defaultImport = isWhole && synthetic ? whole : declared;
  return { symbol, defaultImport, whole, assigned: assignment !== undefined };
}

export function isEsModule({ valueDeclaration: file }: ts.Symbol): boolean {
  return (
    file !== undefined && ts.isSourceFile(file) && file.impliedNodeFormat === ts.ModuleKind.ESNext
  );
}

const OWN_MEMBER = ts.SymbolFlags.ClassMember | ts.SymbolFlags.EnumMember;

/** What a module or a namespace exports. */
export function membersOf(
  version: LoadedVersion,
  owner: ExportBinding,
): Map<string, ExportBinding> {
  const members = new Map<string, ExportBinding>();
  if (!(owner.symbol.flags & ts.SymbolFlags.Module)) return members;
  const { checker } = version;
  const valueType = owner.value ? checker.getTypeOfSymbol(owner.symbol) : undefined;
  for (const member of checker.getExportsOfModule(owner.symbol)) {
    // The compiler makes a property of `export default <expression>`.
    const isAssigned = member.declarations?.some(ts.isExportAssignment);
    if (member.flags & OWN_MEMBER && !isAssigned) continue;
    const isAlias = member.flags & ts.SymbolFlags.Alias;
    // Only the type of the whole module knows what came through `export type *`.
    const usable =
      owner.symbol.flags & ts.SymbolFlags.ValueModule && isPlainModule(owner.symbol)
        ? valueType && checker.getPropertyOfType(valueType, member.name) !== undefined
        : owner.value && !(isAlias && isTypeOnly(version, member));
    const binding = bind(version, member, usable ?? false);
    if (binding) members.set(member.name, binding);
  }
  return members;
}

function isPlainModule(symbol: ts.Symbol): boolean {
  return symbol.declarations?.some(ts.isSourceFile) ?? false;
}

/** A property that stands where a namespace had a member, as when it became an object. */
export function propertyOf(
  version: LoadedVersion,
  owner: ExportBinding,
  name: string,
): ExportBinding | undefined {
  if (!owner.value) return undefined;
  const type = version.checker.getTypeOfSymbol(owner.symbol);
  const symbol = version.checker.getPropertyOfType(type, name);
  return symbol && { symbol, aliases: [], value: true, type: false };
}

export function bind(
  version: LoadedVersion,
  name: ts.Symbol,
  usable: boolean,
): ExportBinding | undefined {
  const symbol = version.resolve(name);
  if (!symbol) return bindBuiltIn(version, name, usable);
  return {
    symbol,
    aliases: aliasChain(version, name).flatMap((alias) => alias.declarations ?? []),
    value: usable && Boolean(symbol.flags & ts.SymbolFlags.Value),
    type: Boolean(symbol.flags & ts.SymbolFlags.Type),
  };
}

/** No file declares `undefined` or `globalThis`, so the export of one stands for it. */
function bindBuiltIn(
  { checker }: LoadedVersion,
  name: ts.Symbol,
  usable: boolean,
): ExportBinding | undefined {
  const isAlias = name.flags & ts.SymbolFlags.Alias;
  if (!isAlias || checker.isUnknownSymbol(checker.getAliasedSymbol(name))) return undefined;
  return { symbol: name, aliases: [], value: usable, type: false };
}

function isTypeOnly(version: LoadedVersion, name: ts.Symbol): boolean {
  const declarations = aliasChain(version, name).flatMap((alias) => alias.declarations ?? []);
  return declarations.some(ts.isTypeOnlyImportOrExportDeclaration);
}

function aliasChain(version: LoadedVersion, name: ts.Symbol): ts.Symbol[] {
  const chain: ts.Symbol[] = [];
  let symbol: ts.Symbol | undefined = name;
  while (symbol && symbol.flags & ts.SymbolFlags.Alias && !chain.includes(symbol)) {
    chain.push(symbol);
    symbol = version.checker.getImmediateAliasedSymbol(symbol);
  }
  return chain;
}
