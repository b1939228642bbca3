import { isStandard } from "../../../base/compiler/standard-library.js";
import { ts } from "../../../base/compiler/typescript.js";
import { packageOf } from "../../../base/packages/names.js";
import { loadModule, membersOf } from "../../3-surface/bindings.js";
import type { Export, Surface } from "../../3-surface/exports.js";
import type { LoadedVersion } from "../../3-surface/loaded-version.js";
import { typeParametersOf } from "../../3-surface/signatures.js";
import { plainName } from "../../4-changes/declarations.js";
import type { Mode } from "../../entries/requests.js";
import { type ProbeCode, type Snippets, member } from "./snippets.js";
import { type TypePath, TypePaths } from "./type-paths.js";

export type Meaning = "type" | "value";

/** Finds the names by which a consumer can refer to the old version's symbols. */
export class SymbolNames {
  readonly #version: LoadedVersion;
  readonly #surface: Surface;
  readonly #snippets: Snippets;
  readonly #mode: Mode;
  readonly #typePaths: TypePaths;
  readonly #stillLeads: (path: ProbeCode, symbol: ts.Symbol) => boolean;
  readonly #paths = new Map<ts.Symbol, ProbeCode | undefined>();
  readonly #foreign = new Map<string, Map<ts.Symbol, string>>();

  constructor(
    version: LoadedVersion,
    surface: Surface,
    snippets: Snippets,
    mode: Mode,
    stillLeads: (path: ProbeCode, symbol: ts.Symbol) => boolean,
  ) {
    this.#stillLeads = stillLeads;
    this.#version = version;
    this.#surface = surface;
    this.#snippets = snippets;
    this.#mode = mode;
    this.#typePaths = new TypePaths(version.checker, () => this.#exportedPaths());
  }

  of(found: Export): ProbeCode {
    const name = found.old && found.path.length === 1 ? plainName(found.old.symbol) : "";
    const isMeaningful = /^[A-Za-z$][\w$]*$/.test(name) && name !== "default";
    const fallback =
      found.request.specifier
        .split("/")
        .at(-1)
        ?.replace(/\.\w+$/, "") ?? "";
    return this.#snippets.access(found, isMeaningful ? name : fallback);
  }

  /** A name that both versions export, or that the platform provides. */
  public(symbol: ts.Symbol, meaning: Meaning): ProbeCode | undefined {
    const found = this.#surface.names.get(symbol)?.find((each) => this.#isUsable(each, meaning));
    if (found) return this.of(found);
    const declaration = symbol.declarations?.[0];
    if (!declaration) return undefined;
    if (ts.isEnumMember(declaration)) return this.#within(declaration.parent.name, symbol, meaning);
    const container = containerOf(declaration);
    if (ts.isSourceFile(container)) {
      const isGlobal = !ts.isExternalModule(container);
      return isGlobal && (isStandard(container) || !this.#version.owns(container))
        ? symbol.name
        : undefined;
    }
    if (!ts.isModuleDeclaration(container) || this.#version.owns(container)) return undefined;
    if (container.flags & ts.NodeFlags.GlobalAugmentation) return symbol.name;
    if (ts.isStringLiteral(container.name)) return this.#importFrom(container.name.text, symbol);
    const ambient = ts.findAncestor(
      container,
      (node) => ts.isModuleDeclaration(node) && ts.isStringLiteral(node.name),
    );
    const direct =
      ambient && ts.isModuleDeclaration(ambient) && this.#importFrom(ambient.name.text, symbol);
    return direct || this.#within(container.name, symbol, meaning);
  }

  /** An import from the dependency that declares the symbol, if a consumer would find that copy. */
  fromDependency(symbol: ts.Symbol): ProbeCode | undefined {
    const file = symbol.declarations?.[0]?.getSourceFile();
    if (!file || this.#version.owns(file)) return undefined;
    const name = packageOf(file.fileName.split("/node_modules/").at(-1) ?? "");
    return (
      name &&
      this.#importFrom(name.replace(/^@types\/(.+)__/, "@$1/").replace("@types/", ""), symbol)
    );
  }

  /** A type expression that leads from some export to the symbol's type, in both versions. */
  pathTo(symbol: ts.Symbol): ProbeCode | undefined {
    if (!this.#paths.has(symbol)) {
      this.#paths.set(symbol, undefined);
      for (const path of this.#typePaths.pathsTo(symbol)) {
        if (!this.#stillLeads(path, symbol)) continue;
        this.#paths.set(symbol, path);
        break;
      }
    }
    return this.#paths.get(symbol);
  }

  #isUsable(found: Export, meaning: Meaning): boolean {
    // The two module formats may declare a class twice, and a consumer sees only one of them.
    const fitsMode = found.request.mode === this.#mode || found.via === "global";
    return fitsMode && Boolean(found.old?.[meaning] && found.new?.[meaning]);
  }

  #within(ownerName: ts.Node, symbol: ts.Symbol, meaning: Meaning): ProbeCode | undefined {
    const owner = this.#version.symbolAt(ownerName);
    const code = owner && this.public(owner, meaning);
    if (code !== undefined || !owner) return code && code + member(symbol.name);
    // An enum that is not exported may still be handed out as the value of a constant.
    const { checker } = this.#version;
    const holds = (each: ts.Symbol): boolean =>
      Boolean(each.flags & ts.SymbolFlags.Variable) &&
      checker.getTypeOfSymbol(each) === checker.getTypeOfSymbol(owner);
    const constant =
      owner.flags & ts.SymbolFlags.Enum ? [...this.#surface.names.keys()].find(holds) : undefined;
    const name = constant && this.public(constant, "value");
    return name && `${meaning === "type" ? "typeof " : ""}${name}${member(symbol.name)}`;
  }

  #importFrom(specifier: string, symbol: ts.Symbol): ProbeCode | undefined {
    let names = this.#foreign.get(specifier);
    if (!names) {
      const module = loadModule(this.#version, { specifier, mode: this.#mode });
      const members = module ? [...membersOf(this.#version, module.whole)] : [];
      if (module?.defaultImport) members.unshift(["default", module.defaultImport]);
      names = new Map(members.map(([name, binding]) => [binding.symbol, name]));
      this.#foreign.set(specifier, names);
    }
    const name = names.get(symbol);
    return (
      name &&
      this.#snippets.imported(specifier, "named", name, name === "default" ? symbol.name : name)
    );
  }

  #exportedPaths(): TypePath[] {
    const { checker } = this.#version;
    const paths = (meaning: Meaning): TypePath[] =>
      [...this.#surface.names.keys()].flatMap((symbol) => {
        const isGeneric =
          meaning === "type" && typeParametersOf(symbol).some((node) => !node.default);
        const name = isGeneric ? undefined : this.public(symbol, meaning);
        if (name === undefined) return [];
        if (meaning === "type") {
          return [{ type: checker.getDeclaredTypeOfSymbol(symbol), code: name }];
        }
        return [{ type: checker.getTypeOfSymbol(symbol), code: `typeof ${name}` }];
      });
    return [...paths("value"), ...paths("type")];
  }
}

function containerOf(declaration: ts.Node): ts.Node {
  if (ts.isSourceFile(declaration)) return declaration;
  const statement = ts.isVariableDeclaration(declaration) ? declaration.parent.parent : declaration;
  return ts.isModuleBlock(statement.parent) ? statement.parent.parent : statement.parent;
}
