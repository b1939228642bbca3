import { isStandard } from "../../../base/compiler/standard-library.js";
import { ts } from "../../../base/compiler/typescript.js";
import { packageOf } from "../../../base/packages/names.js";
import { loadModule, membersOf } from "../../3-surface/bindings.js";
import type { Export, Surface } from "../../3-surface/exports.js";
import type { Side } from "../../3-surface/loaded-version.js";
import { typeParametersOf } from "../../3-surface/signatures.js";
import { plainName } from "../../4-changes/declarations.js";
import type { Mode } from "../../entries/requests.js";
import { type Code, type Snippets, member } from "./snippets.js";
import { type Path, Reach } from "./type-paths.js";

export type Meaning = "type" | "value";

/** Finds the names by which a consumer can refer to the old version's symbols. */
export class Naming {
  readonly #side: Side;
  readonly #surface: Surface;
  readonly #snippets: Snippets;
  readonly #mode: Mode;
  readonly #reach: Reach;
  readonly #stillLeads: (path: Code, symbol: ts.Symbol) => boolean;
  readonly #paths = new Map<ts.Symbol, Code | undefined>();
  readonly #foreign = new Map<string, Map<ts.Symbol, string>>();

  constructor(
    side: Side,
    surface: Surface,
    snippets: Snippets,
    mode: Mode,
    stillLeads: (path: Code, symbol: ts.Symbol) => boolean,
  ) {
    this.#stillLeads = stillLeads;
    this.#side = side;
    this.#surface = surface;
    this.#snippets = snippets;
    this.#mode = mode;
    this.#reach = new Reach(side.checker, () => this.#exportedPaths());
  }

  of(found: Export): Code {
    const name = found.old ? plainName(found.old.symbol) : "";
    const isMeaningful = /^[A-Za-z$][\w$]*$/.test(name) && name !== "default";
    const fallback =
      found.view.specifier
        .split("/")
        .at(-1)
        ?.replace(/\.\w+$/, "") ?? "";
    return this.#snippets.access(found, isMeaningful ? name : fallback);
  }

  /** A name that both versions export, or that the platform provides. */
  public(symbol: ts.Symbol, meaning: Meaning): Code | undefined {
    const found = this.#surface.names.get(symbol)?.find((each) => this.#isUsable(each, meaning));
    if (found) return this.of(found);
    const declaration = symbol.declarations?.[0];
    if (!declaration) return undefined;
    if (ts.isEnumMember(declaration)) return this.#within(declaration.parent.name, symbol, meaning);
    const container = containerOf(declaration);
    if (ts.isSourceFile(container)) {
      const isGlobal = !ts.isExternalModule(container);
      return isGlobal && (isStandard(container) || !this.#side.owns(container))
        ? symbol.name
        : undefined;
    }
    if (!ts.isModuleDeclaration(container) || this.#side.owns(container)) return undefined;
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
  fromDependency(symbol: ts.Symbol): Code | undefined {
    const file = symbol.declarations?.[0]?.getSourceFile();
    if (!file || this.#side.owns(file)) return undefined;
    const name = packageOf(file.fileName.split("/node_modules/").at(-1) ?? "");
    return (
      name &&
      this.#importFrom(name.replace(/^@types\/(.+)__/, "@$1/").replace("@types/", ""), symbol)
    );
  }

  /** A type expression that leads from some export to the symbol's type, in both versions. */
  pathTo(symbol: ts.Symbol): Code | undefined {
    if (!this.#paths.has(symbol)) {
      this.#paths.set(symbol, undefined);
      for (const path of this.#reach.pathsTo(symbol)) {
        if (!this.#stillLeads(path, symbol)) continue;
        this.#paths.set(symbol, path);
        break;
      }
    }
    return this.#paths.get(symbol);
  }

  #isUsable(found: Export, meaning: Meaning): boolean {
    // The two module formats may declare a class twice, and a consumer sees only one of them.
    const fitsMode = found.view.mode === this.#mode || found.via === "global";
    return fitsMode && Boolean(found.old?.[meaning] && found.new?.[meaning]);
  }

  #within(ownerName: ts.Node, symbol: ts.Symbol, meaning: Meaning): Code | undefined {
    const owner = this.#side.symbolAt(ownerName);
    const code = owner && this.public(owner, meaning);
    if (code !== undefined || !owner) return code && code + member(symbol.name);
    // An enum that is not exported may still be handed out as the value of a constant.
    const { checker } = this.#side;
    const holds = (each: ts.Symbol): boolean =>
      Boolean(each.flags & ts.SymbolFlags.Variable) &&
      checker.getTypeOfSymbol(each) === checker.getTypeOfSymbol(owner);
    const holder =
      owner.flags & ts.SymbolFlags.Enum ? [...this.#surface.names.keys()].find(holds) : undefined;
    const name = holder && this.public(holder, "value");
    return name && `${meaning === "type" ? "typeof " : ""}${name}${member(symbol.name)}`;
  }

  #importFrom(specifier: string, symbol: ts.Symbol): Code | undefined {
    let names = this.#foreign.get(specifier);
    if (!names) {
      const module = loadModule(this.#side, { specifier, mode: this.#mode });
      const members = module ? [...membersOf(this.#side, module.whole)] : [];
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

  #exportedPaths(): Path[] {
    const { checker } = this.#side;
    const paths = (meaning: Meaning): Path[] =>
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
