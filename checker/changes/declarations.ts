import type { Exemptions } from "../config/settings.js";
import { type Pair, PairMap, mapPair, whole, zip } from "../pair.js";
import { ts } from "../surface/compiler.js";
import type { Side } from "../surface/side.js";
import type { Links } from "./links.js";
import { referencesIfAlike } from "./syntax.js";

interface Vertex {
  readonly symbols: Pair<ts.Symbol>;
  /** Its own text differs. */
  edited: boolean;
  /** It is edited, or reaches something that is. */
  affected: boolean;
  readonly references: Vertex[];
  readonly dependants: Vertex[];
}

/** Past this many declarations, a search for the cause of a change says little. */
const MAX_BLAMED = 300;

/**
 * Finds by syntax alone which declarations cannot have changed, along with all that they reach.
 * It resolves no types, so most of a package is set aside at the price of reading it once.
 */
export class Declarations {
  readonly #sides: Pair<Side>;
  readonly #links: Links;
  readonly #exempt: Exemptions;
  readonly #vertices = new PairMap<ts.Symbol, Vertex>();
  readonly #untouched = new Set<ts.Symbol>();

  constructor(sides: Pair<Side>, links: Links, exempt: Exemptions) {
    this.#sides = sides;
    this.#links = links;
    this.#exempt = exempt;
  }

  unchanged(symbols: Pair<ts.Symbol>): boolean {
    return !this.#explore(symbols).affected;
  }

  /** Whether an old symbol has been found to be unchanged. */
  isUntouched(old: ts.Symbol): boolean {
    return this.#untouched.has(old);
  }

  /**
   * Nothing if the two nodes are written differently. Otherwise the edited declarations that they
   * reach, nearest first: whatever differs between the nodes must come from those.
   */
  editsBehind(nodes: Pair<ts.Node>): Pair<ts.Symbol>[] | undefined {
    const references = referencesIfAlike(nodes, this.#sides, this.#exempt);
    if (!references || references.some((pair) => this.#isRedirected(pair))) return undefined;
    const reached = new Set(references.map((pair) => this.#explore(pair)));
    for (const vertex of reached) {
      if (!vertex.affected || reached.size > MAX_BLAMED) continue;
      for (const next of vertex.references) reached.add(next);
    }
    return [...reached].filter((vertex) => vertex.edited).map((vertex) => vertex.symbols);
  }

  #explore(symbols: Pair<ts.Symbol>): Vertex {
    const found: Vertex[] = [];
    const vertexOf = (pair: Pair<ts.Symbol>): Vertex => {
      let vertex = this.#vertices.get(pair);
      if (vertex) return vertex;
      vertex = { symbols: pair, edited: false, affected: false, references: [], dependants: [] };
      this.#vertices.set(pair, vertex);
      found.push(vertex);
      return vertex;
    };
    const start = vertexOf(symbols);
    for (const vertex of found) {
      const references = this.#referencesOf(vertex.symbols);
      vertex.edited = !references || references.some((pair) => this.#isRedirected(pair));
      for (const next of vertex.edited ? [] : (references ?? []).map(vertexOf)) {
        vertex.references.push(next);
        next.dependants.push(vertex);
      }
    }
    this.#settle(found);
    return start;
  }

  #settle(found: readonly Vertex[]): void {
    const affected = new Set(
      found.filter((vertex) => vertex.edited || vertex.references.some((next) => next.affected)),
    );
    for (const vertex of affected) {
      vertex.affected = true;
      for (const dependant of vertex.dependants) affected.add(dependant);
    }
    for (const vertex of found) if (!vertex.affected) this.#untouched.add(vertex.symbols.old);
  }

  /** Whether a reference now leads to something else than it did. */
  #isRedirected(symbols: Pair<ts.Symbol>): boolean {
    if (this.#links.isNamed(symbols.old)) return !this.#links.joins(symbols);
    const isModule = symbols.old.declarations?.some(ts.isSourceFile);
    return !isModule && plainName(symbols.old) !== plainName(symbols.new);
  }

  #referencesOf(symbols: Pair<ts.Symbol>): Pair<ts.Symbol>[] | undefined {
    const own = mapPair(symbols, ({ declarations = [] }) =>
      declarations.filter((node) => !ts.isSourceFile(node) && !ts.isModuleDeclaration(node)),
    );
    const lists = zip(own)?.map((nodes) => referencesIfAlike(nodes, this.#sides, this.#exempt));
    if (!lists) return undefined;
    lists.push(this.#exportsOf(symbols));
    return lists.every((list) => list !== undefined) ? lists.flat() : undefined;
  }

  #exportsOf(symbols: Pair<ts.Symbol>): Pair<ts.Symbol>[] | undefined {
    if (!((symbols.old.flags | symbols.new.flags) & ts.SymbolFlags.Module)) return [];
    if (zip(mapPair(symbols, (symbol) => symbol.declarations ?? []))?.every(isShared)) return [];
    const members = mapPair(symbols, (symbol, age) => {
      const side = this.#sides[age];
      const all = side.checker.getExportsOfModule(symbol);
      return new Map(all.map((member) => [member.name, side.resolve(member)]));
    });
    if (members.old.size !== members.new.size) return undefined;
    if ([...members.old.keys()].some((name) => !members.new.has(name))) return undefined;
    return [...members.old].flatMap(([name, old]) => whole({ old, new: members.new.get(name) }) ?? []);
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
