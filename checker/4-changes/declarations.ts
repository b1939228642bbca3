import { ts } from "../../base/compiler/typescript.js";
import type { LoadedVersion } from "../3-surface/loaded-version.js";
import type { Exemptions } from "../config/settings.js";
import { type Pair, PairMap, mapPair, whole, zip } from "../pair.js";
import type { Counterparts } from "./counterparts.js";
import { type ReferencePair, onlyNames, referencesIfAlike } from "./syntax.js";

interface Vertex {
  readonly symbols: Pair<ts.Symbol>;
  /** Its own text differs. */
  edited: boolean;
  /** It is edited, or reaches something that is. */
  affected: boolean;
  /** It may mean something else, even given that exported classes and interfaces go by name. */
  exposed: boolean;
  readonly references: Edge[];
  readonly dependants: Edge[];
}

interface Edge {
  readonly from: Vertex;
  readonly to: Vertex;
  readonly at: ts.Node | undefined;
}

/** Past this many declarations, a search for the cause of a change says little. */
const MAX_BLAMED = 300;

/**
 * Finds by syntax alone which declarations cannot have changed, along with all that they reach.
 * It resolves no types, so most of a package is set aside at the price of reading it once.
 */
export class Declarations {
  readonly #versions: Pair<LoadedVersion>;
  readonly #counterparts: Counterparts;
  readonly #exempt: Exemptions;
  readonly #vertices = new PairMap<ts.Symbol, Vertex>();
  readonly #edits = new PairMap<ts.Node, { edits: Pair<ts.Symbol>[] | undefined }>();
  readonly #untouched = new Set<ts.Symbol>();
  readonly #affected = new Set<ts.Symbol>();

  constructor(versions: Pair<LoadedVersion>, counterparts: Counterparts, exempt: Exemptions) {
    this.#versions = versions;
    this.#counterparts = counterparts;
    this.#exempt = exempt;
  }

  /** Whether the two mean the same, leaving aside what exported classes and interfaces hold. */
  unchanged(symbols: Pair<ts.Symbol>): boolean {
    return !this.#explore(symbols).exposed;
  }

  /** Whether an old symbol has been found to reach nothing that was edited. */
  isUntouched(old: ts.Symbol): boolean {
    return this.#untouched.has(old);
  }

  /** Whether an old symbol has been found to be edited, or to reach something that is. */
  isAffected(old: ts.Symbol): boolean {
    return this.#affected.has(old);
  }

  /**
   * Nothing if the two nodes are written differently. Otherwise the edited declarations that they
   * reach, nearest first: whatever differs between the nodes must come from those.
   */
  editsBehind(nodes: Pair<ts.Node>): Pair<ts.Symbol>[] | undefined {
    const known = this.#edits.get(nodes) ?? { edits: this.#findEdits(nodes) };
    this.#edits.set(nodes, known);
    return known.edits;
  }

  /** Whether the two symbols are themselves written differently. */
  isEdited(symbols: Pair<ts.Symbol>): boolean {
    return this.#explore(symbols).edited;
  }

  #findEdits(nodes: Pair<ts.Node>): Pair<ts.Symbol>[] | undefined {
    const references = referencesIfAlike(nodes, this.#versions, this.#exempt);
    if (!references || references.some((pair) => this.#isRedirected(pair))) return undefined;
    const reached = new Set(references.map((pair) => this.#explore(pair)));
    for (const vertex of reached) {
      if (!vertex.affected || reached.size > MAX_BLAMED) continue;
      for (const { to } of vertex.references) reached.add(to);
    }
    return [...reached].filter((vertex) => vertex.edited).map((vertex) => vertex.symbols);
  }

  #explore(symbols: Pair<ts.Symbol>): Vertex {
    const found: Vertex[] = [];
    const vertexOf = (pair: Pair<ts.Symbol>): Vertex => {
      let vertex = this.#vertices.get(pair);
      if (vertex) return vertex;
      vertex = {
        symbols: pair,
        edited: false,
        affected: false,
        exposed: false,
        references: [],
        dependants: [],
      };
      this.#vertices.set(pair, vertex);
      found.push(vertex);
      return vertex;
    };
    const start = vertexOf(symbols);
    for (const vertex of found) {
      const references = this.#referencesOf(vertex.symbols);
      vertex.edited = !references || references.some((pair) => this.#isRedirected(pair));
      for (const reference of vertex.edited ? [] : (references ?? [])) {
        const edge = { from: vertex, to: vertexOf(reference), at: reference.at };
        vertex.references.push(edge);
        edge.to.dependants.push(edge);
      }
    }
    this.#settle(found);
    return start;
  }

  #settle(found: readonly Vertex[]): void {
    const spread = (mark: "affected" | "exposed", carries: (edge: Edge) => boolean): void => {
      const marked = new Set(
        found.filter((vertex) => vertex.edited || vertex.references.some(carries)),
      );
      for (const vertex of marked) {
        vertex[mark] = true;
        for (const edge of vertex.dependants) {
          if (!marked.has(edge.from) && carries(edge)) marked.add(edge.from);
        }
      }
    };
    spread("affected", ({ to }) => to.affected);
    spread("exposed", (edge) => this.#exposes(edge));
    for (const { affected, symbols } of found) {
      (affected ? this.#affected : this.#untouched).add(symbols.old);
    }
  }

  #exposes({ to, at }: Edge): boolean {
    if (!to.affected) return false;
    if (at && !onlyNames(this.#versions.old, at)) return true;
    const { old } = to.symbols;
    const goesByName =
      old.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface) &&
      this.#counterparts.isNamed(old);
    return to.exposed && !goesByName && !this.#counterparts.areCopies(to.symbols);
  }

  /** Whether a reference now leads to something else than it did. */
  #isRedirected(symbols: Pair<ts.Symbol>): boolean {
    if (this.#counterparts.isNamed(symbols.old)) return !this.#counterparts.joins(symbols);
    const isModule = symbols.old.declarations?.some(ts.isSourceFile);
    return !isModule && plainName(symbols.old) !== plainName(symbols.new);
  }

  #referencesOf(symbols: Pair<ts.Symbol>): ReferencePair[] | undefined {
    const own = mapPair(symbols, ({ declarations = [] }) =>
      declarations.filter((node) => !ts.isSourceFile(node) && !ts.isModuleDeclaration(node)),
    );
    const lists = zip(own)?.map((nodes) => referencesIfAlike(nodes, this.#versions, this.#exempt));
    if (!lists) return undefined;
    lists.push(this.#exportsOf(symbols));
    return lists.every((list) => list !== undefined) ? lists.flat() : undefined;
  }

  #exportsOf(symbols: Pair<ts.Symbol>): Pair<ts.Symbol>[] | undefined {
    if (!((symbols.old.flags | symbols.new.flags) & ts.SymbolFlags.Module)) return [];
    if (zip(mapPair(symbols, (symbol) => symbol.declarations ?? []))?.every(isShared)) return [];
    const members = mapPair(symbols, (symbol, age) => {
      const version = this.#versions[age];
      const all = version.checker.getExportsOfModule(symbol);
      return new Map(all.map((member) => [member.name, version.resolve(member)]));
    });
    if (members.old.size !== members.new.size) return undefined;
    if ([...members.old.keys()].some((name) => !members.new.has(name))) return undefined;
    return [...members.old].flatMap(
      ([name, old]) => whole({ old, new: members.new.get(name) }) ?? [],
    );
  }
}

function isShared(nodes: Pair<ts.Node>): boolean {
  return nodes.old === nodes.new;
}

/** The declared name, without the suffix that a bundler adds to keep two declarations apart. */
export function plainName(symbol: ts.Symbol): string {
  const name = ts.getNameOfDeclaration(symbol.declarations?.[0]);
  return (name && ts.isIdentifier(name) ? name.text : symbol.name).replace(/(?:\$|_)\d+$/, "");
}
