import { ts } from "../../base/compiler/typescript.js";
import type { View } from "../entries/requests.js";
import type { Side } from "./loaded-version.js";

/** What a name stands for in one version. */
export interface Binding {
  readonly symbol: ts.Symbol;
  /** The re-exports that lead to it, which may carry tags of their own. */
  readonly aliases: readonly ts.Node[];
  /** Usable in an expression. False for types, and for what is exported as a type only. */
  readonly value: boolean;
  readonly type: boolean;
}

/** What importing a view gives. */
export interface Module {
  readonly symbol: ts.Symbol;
  /** What `import name from` gives, where it gives anything. */
  readonly defaultImport: Binding | undefined;
  /** What `import name = require()` gives. */
  readonly whole: Binding;
  /** Whether the module says `export =`. */
  readonly assigned: boolean;
}

export function loadModule(
  side: Side,
  { specifier, mode }: Pick<View, "specifier" | "mode">,
): Module | undefined {
  const [statement] = side.add(`import name from ${JSON.stringify(specifier)};`, mode).statements;
  if (!statement || !ts.isImportDeclaration(statement)) return undefined;
  const symbol = side.checker.getSymbolAtLocation(statement.moduleSpecifier);
  if (!symbol) return undefined;
  const assignment = symbol.exports?.get(ts.InternalSymbolName.ExportEquals);
  const whole = bind(side, assignment ?? symbol, true);
  if (!whole) return undefined;
  const name = statement.importClause?.name;
  const declared = membersOf(side, whole).get("default");
  // The compiler takes long to word its complaint about a default import that cannot exist.
  const isImpossible = !declared && !assignment && isEsModule(symbol);
  const target = name && !isImpossible ? side.symbolAt(name) : undefined;
  // An ambient module is given a default import too, though nothing says that it has one.
  const synthetic = assignment !== undefined || symbol.declarations?.some(ts.isSourceFile);
  const isWhole = target?.declarations?.[0] === whole.symbol.declarations?.[0];
  const defaultImport = isWhole && synthetic ? whole : declared;
  return { symbol, defaultImport, whole, assigned: assignment !== undefined };
}

function isEsModule({ valueDeclaration: file }: ts.Symbol): boolean {
  return (
    file !== undefined && ts.isSourceFile(file) && file.impliedNodeFormat === ts.ModuleKind.ESNext
  );
}

const OWN_MEMBER = ts.SymbolFlags.ClassMember | ts.SymbolFlags.EnumMember;

/** What a module or a namespace exports. */
export function membersOf(side: Side, owner: Binding): Map<string, Binding> {
  const members = new Map<string, Binding>();
  if (!(owner.symbol.flags & ts.SymbolFlags.Module)) return members;
  const { checker } = side;
  const valueType = owner.value ? checker.getTypeOfSymbol(owner.symbol) : undefined;
  for (const member of checker.getExportsOfModule(owner.symbol)) {
    if (member.flags & OWN_MEMBER) continue;
    const isAlias = member.flags & ts.SymbolFlags.Alias;
    // Only the type of the whole module knows what came through `export type *`.
    const usable =
      owner.symbol.flags & ts.SymbolFlags.ValueModule && isPlainModule(owner.symbol)
        ? valueType && checker.getPropertyOfType(valueType, member.name) !== undefined
        : owner.value && !(isAlias && isTypeOnly(side, member));
    const binding = bind(side, member, usable ?? false);
    if (binding) members.set(member.name, binding);
  }
  return members;
}

function isPlainModule(symbol: ts.Symbol): boolean {
  return symbol.declarations?.some(ts.isSourceFile) ?? false;
}

/** A property that stands where a namespace had a member, as when it became an object. */
export function propertyOf(side: Side, owner: Binding, name: string): Binding | undefined {
  if (!owner.value) return undefined;
  const type = side.checker.getTypeOfSymbol(owner.symbol);
  const symbol = side.checker.getPropertyOfType(type, name);
  return symbol && { symbol, aliases: [], value: true, type: false };
}

export function bind(side: Side, name: ts.Symbol, usable: boolean): Binding | undefined {
  const symbol = side.resolve(name);
  if (!symbol) return undefined;
  return {
    symbol,
    aliases: aliasChain(side, name).flatMap((alias) => alias.declarations ?? []),
    value: usable && Boolean(symbol.flags & ts.SymbolFlags.Value),
    type: Boolean(symbol.flags & ts.SymbolFlags.Type),
  };
}

function isTypeOnly(side: Side, name: ts.Symbol): boolean {
  const declarations = aliasChain(side, name).flatMap((alias) => alias.declarations ?? []);
  return declarations.some(ts.isTypeOnlyImportOrExportDeclaration);
}

function aliasChain(side: Side, name: ts.Symbol): ts.Symbol[] {
  const chain: ts.Symbol[] = [];
  let symbol: ts.Symbol | undefined = name;
  while (symbol && symbol.flags & ts.SymbolFlags.Alias && !chain.includes(symbol)) {
    chain.push(symbol);
    symbol = side.checker.getImmediateAliasedSymbol(symbol);
  }
  return chain;
}
