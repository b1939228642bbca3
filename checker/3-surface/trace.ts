import { isStandard } from "../../base/compiler/standard-library.js";
import { ts } from "../../base/compiler/typescript.js";
import type { Exemptions } from "../config/settings.js";
import { isBuildable, isHandle } from "./buildable.js";
import { type Flow, type FlowListener, FlowVisitor, OUT, flip, keyOf } from "./flow.js";
import type { LoadedVersion } from "./loaded-version.js";
import { isMadeByApi, isOptionsParameter } from "./options.js";
import { isExemptSymbol } from "./tags.js";

/** Where a trace starts. */
export interface Roots {
  readonly version: LoadedVersion;
  /** The stable values that the version exports. */
  readonly values: readonly ts.Symbol[];
  readonly exempt: Exemptions;
  /** Names the symbols that are known to reach nothing of interest. */
  readonly skip: (symbol: ts.Symbol) => boolean;
}

/** Follows the declarations from each exported value, and notes the flows of each named type. */
export class Trace {
  readonly #roots: Roots;
  readonly #flows = new Map<ts.Symbol, Map<string, Flow>>();
  readonly #pending: [ts.Symbol, Flow][] = [];
  /** Inputs so large that consumers build them only if nothing hands them out. */
  readonly #handles = new Set<ts.Symbol>();
  readonly #options = new Set<ts.Symbol>();
  readonly #made = new Set<ts.Symbol>();

  constructor(roots: Roots, judge: Omit<FlowListener, "reach">) {
    this.#roots = roots;
    const visitor = new FlowVisitor(roots.version, roots.exempt, {
      reach: (symbol, flow, reference) => this.#reach(symbol, flow, reference),
      ...judge,
    });
    for (const value of roots.values) if (!roots.skip(value)) visitor.visitValue(value, OUT);
    do {
      for (let next = this.#pending.pop(); next; next = this.#pending.pop()) {
        visitor.visitType(...next);
      }
      for (const symbol of this.#handles) {
        if (this.#flows.get(symbol)?.has(keyOf(OUT))) continue;
        this.#handles.delete(symbol);
        this.#pending.push([symbol, flip(OUT)]);
      }
    } while (this.#pending.length > 0);
  }

  flowsOf(symbol: ts.Symbol): Flow[] {
    const flows = [...(this.#flows.get(symbol)?.values() ?? [])];
    return this.#handles.has(symbol) ? flows.filter((flow) => flow.out) : flows;
  }

  /** Whether some function takes the type in a parameter that is named like options. */
  isPassedAsOptions(symbol: ts.Symbol): boolean {
    return this.#options.has(symbol);
  }

  /** Whether the API hands out values of the type that no consumer gave it. */
  isMade(symbol: ts.Symbol): boolean {
    return this.#made.has(symbol);
  }

  #reach(symbol: ts.Symbol, given: Flow, reference: ts.Node | undefined): void {
    const { version, skip, exempt } = this.#roots;
    if (skip(symbol) || isStandard(symbol.declarations?.at(-1))) return;
    if (symbol.flags & ts.SymbolFlags.TypeParameter) return;
    if (!given.out && !given.echo && reference && isOptionsParameter(reference, symbol.name)) {
      this.#options.add(symbol);
    }
    if (given.out && !given.echo && reference && isMadeByApi(reference, symbol.name)) {
      this.#made.add(symbol);
    }
    const { checker } = version;
    const isInterface = symbol.flags & (ts.SymbolFlags.Interface | ts.SymbolFlags.Class);
    const taken = !given.out && !given.partial && isInterface;
    const declared = taken ? checker.getDeclaredTypeOfSymbol(symbol) : undefined;
    // A consumer that passes what it cannot build must have been given it.
    const flow = declared && !isBuildable(checker, declared) ? OUT : given;
    const flows = this.#flows.get(symbol) ?? new Map<string, Flow>();
    if (flows.has(keyOf(flow))) return;
    this.#flows.set(symbol, flows.set(keyOf(flow), flow));
    if (isExemptSymbol(symbol, exempt)) return;
    if (declared && !flow.out && !flow.echo && isHandle(declared)) {
      this.#handles.add(symbol);
    } else this.#pending.push([symbol, flow]);
  }
}
