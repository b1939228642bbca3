import { attachedSymbolOf } from "../../../base/compiler/internals.js";
import { ts } from "../../../base/compiler/typescript.js";
import { EvenkeelError } from "../../../base/errors.js";
import { didYouMean } from "../../../base/suggestion.js";
import type { Resolver } from "../project/resolver.js";
import type { OldVersion } from "./old-version.js";
import { type Reference, formatReference, lastName, parseReference } from "./reference.js";

/** Something that is imported by name. It has one symbol for each copy of the package's types. */
export interface ExportTarget {
  readonly kind: "export";
  readonly name: string;
  readonly symbols: ReadonlySet<ts.Symbol>;
  /** The modules that the rule takes it from. */
  readonly modules: ReadonlySet<ts.Symbol>;
}

/** A property, a method or an enum member. */
export interface MemberTarget {
  readonly kind: "member";
  readonly name: string;
  readonly symbols: ReadonlySet<ts.Symbol>;
  /** The type that the rule names it by. None for any member of that name in the package. */
  readonly owners: ReadonlySet<ts.Symbol>;
  readonly ownerName: string;
}

export type Target = ExportTarget | MemberTarget;

/** A rule names something that the old version does not have. */
export class UnknownSymbol extends EvenkeelError {}

/** The files that an entry stands for, by `import` and by `require`. */
export function entryFiles(entry: string, old: OldVersion, resolver: Resolver): string[] {
  const modes = [ts.ModuleKind.ESNext, ts.ModuleKind.CommonJS] as const;
  const files = old.homes.flatMap((home) =>
    modes.flatMap(
      (mode) => resolver.resolve(entry, `${home}/use.ts`, mode)?.resolvedFileName ?? [],
    ),
  );
  return [...new Set(files)];
}

/** The old version of the package, as the project's program sees it. */
export class Library {
  readonly old: OldVersion;
  readonly #program: ts.Program;
  readonly #checker: ts.TypeChecker;
  readonly #resolver: Resolver;
  readonly #targets = new Map<string, Target>();
  readonly #aliases: ReadonlyMap<string, string>;

  constructor(
    old: OldVersion,
    program: ts.Program,
    resolver: Resolver,
    aliases: Readonly<Record<string, string>> = {},
  ) {
    this.#aliases = new Map(Object.entries(aliases));
    this.old = old;
    this.#program = program;
    this.#checker = program.getTypeChecker();
    this.#resolver = resolver;
  }

  declares(node: ts.Node): boolean {
    return this.#resolver.isLibrary(node.getSourceFile().fileName);
  }

  /** The module that a specifier names in a file, if the program has loaded it. */
  moduleAt(specifier: string, from: string, mode: ts.ResolutionMode): ts.Symbol | undefined {
    const file = this.#resolver.resolve(specifier, from, mode)?.resolvedFileName;
    return (file === undefined ? undefined : this.#moduleIn(file)) ?? this.#ambient(specifier);
  }

  modulesOf(entry: string): ts.Symbol[] {
    const files = entryFiles(entry, this.old, this.#resolver);
    const modules = [...files.map((file) => this.#moduleIn(file)), this.#ambient(entry)];
    return modules.filter((module) => module !== undefined);
  }

  /** @throws {@link UnknownSymbol} with the nearest name that does exist. */
  find(named: Reference): Target {
    const alias = this.#aliases.get(formatReference(named));
    const reference = alias === undefined ? named : parseReference(alias, this.old.name);
    const key = formatReference(reference);
    const target = this.#targets.get(key) ?? this.#resolve(reference);
    this.#targets.set(key, target);
    return target;
  }

  tryFind(reference: Reference): Target | undefined {
    try {
      return this.find(reference);
    } catch (error) {
      if (error instanceof UnknownSymbol) return undefined;
      throw error;
    }
  }

  resolved(symbol: ts.Symbol): ts.Symbol {
    const target =
      symbol.flags & ts.SymbolFlags.Alias ? this.#checker.getAliasedSymbol(symbol) : symbol;
    return this.#checker.getMergedSymbol(target);
  }

  /** An export of a module or namespace, as it is declared there: an alias stays one. */
  exportOf(module: ts.Symbol, name: string): ts.Symbol | undefined {
    const own = this.#checker.tryGetMemberInModuleExports(name, module);
    const whole = module.exports?.get(ts.InternalSymbolName.ExportEquals);
    if (own || !whole) return own;
    if (name === "default") return whole;
    return this.#checker.getTypeOfSymbol(this.resolved(whole)).getProperty(name);
  }

  /** The members of a type, and of a value's type, by name. A union gives those of each case. */
  membersOf(symbol: ts.Symbol): ts.Symbol[] {
    const checker = this.#checker;
    const isEnum = symbol.flags & ts.SymbolFlags.Enum;
    const types = [
      ...(symbol.flags & ts.SymbolFlags.Type && !isEnum
        ? [checker.getDeclaredTypeOfSymbol(symbol)]
        : []),
      ...(symbol.flags & ts.SymbolFlags.Value ? [checker.getTypeOfSymbol(symbol)] : []),
    ];
    return types
      .flatMap((type) => (type.isUnion() ? type.types : [type]))
      .flatMap((type) => checker.getPropertiesOfType(type));
  }

  #resolve(reference: Reference): Target {
    const { entry, path } = reference;
    const name = lastName(reference);
    const parents =
      path.length > 1
        ? [...this.find({ entry, path: path.slice(0, -1) }).symbols]
        : this.modulesOf(entry);
    const version = `${this.old.name} ${this.old.version}`;
    if (parents.length === 0) throw new UnknownSymbol(`${version} has no entry "${entry}".`);

    const modules = parents.filter((parent) => path.length === 1 || isModule(parent));
    const exported = modules.flatMap((module) => this.exportOf(module, name) ?? []);
    if (exported.length > 0) {
      const symbols = new Set(exported.map((symbol) => this.resolved(symbol)));
      return { kind: "export", name, symbols, modules: new Set(modules) };
    }
    const members = path.length > 1 ? parents.flatMap((parent) => this.membersOf(parent)) : [];
    const symbols = new Set(members.filter((member) => member.name === name));
    const ownerName = path.slice(0, -1).join(".");
    if (symbols.size > 0) {
      return { kind: "member", name, symbols, owners: new Set(parents), ownerName };
    }
    const known = [
      ...modules.flatMap((each) => this.#checker.getExportsOfModule(each)),
      ...members,
    ];
    const lack =
      path.length > 1
        ? `${ownerName} of ${version} has no member`
        : `${entry} ${this.old.version} has no export`;
    const hint = didYouMean(
      name,
      known.map((symbol) => symbol.name),
    );
    throw new UnknownSymbol(`${lack} "${name}".${hint}`);
  }

  #moduleIn(file: string): ts.Symbol | undefined {
    const source = this.#program.getSourceFile(file);
    const symbol = source && attachedSymbolOf(source);
    return symbol && this.#checker.getMergedSymbol(symbol);
  }

  #ambient(specifier: string): ts.Symbol | undefined {
    return this.#checker.getAmbientModules().find(({ name }) => name === `"${specifier}"`);
  }
}

export function isModule(symbol: ts.Symbol): boolean {
  return Boolean(symbol.flags & ts.SymbolFlags.Module);
}
