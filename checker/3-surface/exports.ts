import { ts } from "../../base/compiler/typescript.js";
import { importName, packageOf } from "../../base/packages/names.js";
import type { Exemptions } from "../config/settings.js";
import { hasExemptName } from "../entries/doc-comments.js";
import { isExemptEntry } from "../entries/exempt.js";
import { MODES, type Mode, type EntryRequest } from "../entries/requests.js";
import { type Age, type Pair, PairMap, mapPair } from "../pair.js";
import { ambientDeclarations, ambientFiles } from "./ambient.js";
import { type ExportBinding, bind, loadModule, membersOf, propertyOf } from "./bindings.js";
import type { LoadedVersion } from "./loaded-version.js";
import { areMarkedExempt, isMarkedExempt } from "./tags.js";

/** How a consumer gets at a name. */
export interface Access {
  readonly request: EntryRequest;
  /** `named` imports the first step of the path, `whole` requires the module, `global` neither. */
  readonly via: "named" | "whole" | "global";
  readonly path: readonly string[];
  /** What must be imported for its side effects before the name exists. */
  readonly setup?: string;
}

/** A name that either version exports. */
export interface Export extends Access, Pair<ExportBinding | undefined> {
  readonly exempt: Pair<boolean>;
}

/** The exports of both versions, paired by name. */
export interface Surface {
  /** Each distinct pair once, under its best name: stable before exempt, and short before long. */
  readonly exports: readonly Export[];
  /** Every name of each old symbol, best first. */
  readonly names: ReadonlyMap<ts.Symbol, readonly Export[]>;
}

export function pairExports(
  versions: Pair<LoadedVersion>,
  requests: readonly EntryRequest[],
  exempt: Exemptions,
): Surface {
  const pairing = new Pairing(versions, exempt);
  const all = [...requests, ...ambientRequests(versions.old, requests)];
  const tops = [
    ...all.flatMap((request) => pairing.ofRequest(request)),
    ...pairing.ofAmbient(requests),
  ];
  const found = inheritExemptions(pairing.withMembers(tops)).toSorted((a, b) => cost(a) - cost(b));
  const seen = new PairMap<ts.Symbol | undefined, Set<string>>();
  const names = new Map<ts.Symbol, Export[]>();
  const exports = found.filter((each) => {
    if (each.old) {
      const known = names.get(each.old.symbol) ?? [];
      known.push(each);
      names.set(each.old.symbol, known);
    }
    const symbols = mapPair(each, (binding) => binding?.symbol);
    const variants = seen.get(symbols) ?? new Set();
    const variant = [each.old?.value, each.new?.value, each.exempt.new].join();
    const isFirst = !variants.has(variant);
    seen.set(symbols, variants.add(variant));
    return isFirst;
  });
  return { exports, names };
}

/** What an entry offers as exempt is no less so for being within reach of a deep import. */
function inheritExemptions(found: readonly Export[]): Export[] {
  const offered = found.filter(({ request }) => !request.deep);
  const exempt = new Set(offered.filter((each) => each.exempt.old).map((each) => each.old?.symbol));
  for (const each of offered) if (!each.exempt.old) exempt.delete(each.old?.symbol);
  const isCovered = (each: Export): boolean =>
    each.request.deep && each.old !== undefined && exempt.has(each.old.symbol);
  return found.map((each) =>
    isCovered(each) ? { ...each, exempt: { old: true, new: true } } : each,
  );
}

function cost({ request, path, exempt, via }: Export): number {
  // Where a module is one value, `require` shows it as its author wrote it.
  const steps = via === "whole" ? path.length + 0.5 : path.length;
  return (exempt.old ? 10_000 : 0) + (request.deep ? 100 : 0) + steps;
}

export function nameOf({ path }: Access): string {
  return path.join(".") || "default";
}

/** The modules that the package declares by name, such as `declare module "name/extra"`. */
function ambientRequests(
  version: LoadedVersion,
  requests: readonly EntryRequest[],
): (EntryRequest & { setup: string })[] {
  const own = importName(version.project.subject.manifest.name);
  const known = new Set(requests.map((request) => request.specifier));
  return ambientFiles(version)
    .filter((file) => !ts.isExternalModule(file))
    .flatMap((file) => {
      const through = requestReaching(version, requests, file);
      const modules = new Set(ambientDeclarations(file).flatMap(({ module }) => module ?? []));
      return [...modules].flatMap((name) => {
        if (!through || known.has(name)) return [];
        const entry = packageOf(name) === own ? `.${name.slice(own.length)}` : through.entry;
        return [
          { ...through, entry, specifier: name.replace("*", "any"), setup: through.specifier },
        ];
      });
    });
}

export function requestReaching(
  version: LoadedVersion,
  requests: readonly EntryRequest[],
  { fileName }: ts.SourceFile,
): EntryRequest | undefined {
  const direct = requests.find((request) => version.project.typesOf(request) === fileName);
  if (direct && !direct.deep) return direct;
  return requests.find((request) =>
    version.project.reachedFrom(version.project.typesOf(request) ?? "").has(fileName),
  );
}

class Pairing {
  readonly #versions: Pair<LoadedVersion>;
  readonly #exempt: Exemptions;

  constructor(versions: Pair<LoadedVersion>, exempt: Exemptions) {
    this.#versions = versions;
    this.#exempt = exempt;
  }

  ofRequest(request: EntryRequest & { setup?: string }): Export[] {
    const modules = mapPair(this.#versions, (version) => loadModule(version, request));
    if (!modules.old) return [];
    const exempt = this.#exemptionOf(request);
    const wholes = mapPair(modules, (module) => module?.whole);
    const owner: Export = {
      request,
      via: "named",
      path: [],
      setup: request.setup,
      ...wholes,
      exempt,
    };
    if (request.mode === "require") {
      return modules.old.assigned
        ? [this.#export({ ...owner, via: "whole" })]
        : this.#members(owner);
    }
    const defaults = mapPair(modules, (module) => module?.defaultImport);
    const named = this.#members(owner).filter(({ path }) => path[0] !== "default");
    if (!defaults.old && !defaults.new) return named;
    return [...named, this.#export({ ...owner, path: ["default"], ...defaults })];
  }

  /** Globals, and what the package adds to other packages' modules. */
  ofAmbient(requests: readonly EntryRequest[]): Export[] {
    const version = this.#versions.old;
    const own = importName(version.project.subject.manifest.name);
    return ambientFiles(version).flatMap((file) => {
      const through = requestReaching(version, requests, file);
      if (!through) return [];
      const exempt = this.#exemptionOf(through);
      return ambientDeclarations(file).flatMap(({ module, name }) => {
        const isForeign = module !== undefined && (packageOf(module) ?? own) !== own;
        if (module !== undefined && !(isForeign && ts.isExternalModule(file))) return [];
        const request = { ...through, specifier: module ?? through.specifier };
        const bindings = mapPair(this.#versions, (each) =>
          lookUp(each, request, module, name.text),
        );
        const via = module === undefined ? "global" : "named";
        const access = { request, via, path: [name.text], setup: through.specifier } as const;
        return bindings.old ? [this.#export({ ...access, ...bindings, exempt })] : [];
      });
    });
  }

  /** Adds what namespaces hold, breadth first, and once for each way to load them. */
  withMembers(tops: readonly Export[]): Export[] {
    const opened = new Map(
      MODES.map((mode): [Mode, PairMap<ts.Symbol, boolean>] => [mode, new PairMap()]),
    );
    const found = tops.toSorted((a, b) => cost(a) - cost(b));
    for (const owner of found) {
      if (!owner.old || !owner.new || !(owner.old.symbol.flags & ts.SymbolFlags.Module)) continue;
      const symbols = { old: owner.old.symbol, new: owner.new.symbol };
      const seen = opened.get(owner.request.mode);
      const wasExempt = seen?.get(symbols);
      if (wasExempt === false || wasExempt === owner.exempt.old) continue;
      seen?.set(symbols, owner.exempt.old);
      found.push(...this.#members(owner));
    }
    return found;
  }

  #members(owner: Export): Export[] {
    const members = mapPair(owner, (binding, age) =>
      binding ? membersOf(this.#versions[age], binding) : new Map<string, ExportBinding>(),
    );
    const standIn = (name: string): ExportBinding | undefined =>
      owner.new && propertyOf(this.#versions.new, owner.new, name);
    return [...new Set([...members.old.keys(), ...members.new.keys()])].map((name) =>
      this.#export({
        ...owner,
        path: [...owner.path, name],
        old: members.old.get(name),
        new: members.new.get(name) ?? standIn(name),
      }),
    );
  }

  /** Takes an export that has its owner's exemption, and adds its own. */
  #export(found: Export): Export {
    const isExempt = (age: Age): boolean => {
      const binding = found[age];
      if (found.exempt[age] || hasExemptName(found.path.at(-1) ?? "", this.#exempt)) return true;
      if (!binding) return false;
      const reexports = binding.aliases.flatMap((alias) => [
        alias,
        ts.findAncestor(alias, ts.isExportDeclaration) ?? alias,
      ]);
      return (
        reexports.some((node) => isMarkedExempt(node, this.#exempt)) ||
        areMarkedExempt(principalDeclarations(binding.symbol), this.#exempt)
      );
    };
    return { ...found, exempt: { old: isExempt("old"), new: isExempt("new") } };
  }

  #exemptionOf(request: EntryRequest): Pair<boolean> {
    return mapPair(this.#versions, ({ project }) => {
      const types = project.relative(project.typesOf(request) ?? "");
      return isExemptEntry(project.subject, request.entry, types, this.#exempt);
    });
  }
}

/** A namespace that merges with a class or a function is documented along with it. */
function principalDeclarations({ declarations = [] }: ts.Symbol): ts.Node[] {
  const principal = declarations.filter((node) => !ts.isModuleDeclaration(node));
  return principal.length > 0 ? principal : declarations;
}

function lookUp(
  version: LoadedVersion,
  request: EntryRequest,
  module: string | undefined,
  name: string,
): ExportBinding | undefined {
  if (module !== undefined) {
    const loaded = loadModule(version, request);
    return loaded && membersOf(version, loaded.whole).get(name);
  }
  const meaning = ts.SymbolFlags.Value | ts.SymbolFlags.Type | ts.SymbolFlags.Namespace;
  const symbol = version.checker.resolveName(name, undefined, meaning, false);
  // A module cannot use the values of an `export as namespace`, only its types.
  const isUmd = symbol?.declarations?.some(ts.isNamespaceExportDeclaration);
  return symbol && bind(version, symbol, !isUmd);
}
