import { isStandard } from "../../base/compiler/standard-library.js";
import { ts } from "../../base/compiler/typescript.js";
import type { Exemptions } from "../config/settings.js";
import { isBuildable, isHandle } from "./buildable.js";
import { type Flow, FlowVisitor, OUT, flip, keyOf } from "./flow.js";
import type { LoadedVersion } from "./loaded-version.js";
import { symbolHasTag } from "./tags.js";

/** How values of a type travel between the API and its consumers. */
export interface Direction {
  /** The API hands out the type, or some of its members. */
  readonly out: boolean;
  /** The API takes the type, or some of its members. */
  readonly in: boolean;
  /** The API takes whole values of the type, so that a new required member would be missed. */
  readonly built: boolean;
}

/** Follows the declarations from each exported value, and notes how each named type is used. */
export class Directions {
  readonly #version: LoadedVersion;
  readonly #exempt: Exemptions;
  readonly #skip: (symbol: ts.Symbol) => boolean;
  readonly #flows = new Map<ts.Symbol, Map<string, Flow>>();
  readonly #pending: [ts.Symbol, Flow][] = [];
  /** Inputs with so many methods that they are implemented only if nothing hands them out. */
  readonly #handles = new Set<ts.Symbol>();
  readonly #roots: readonly ts.Symbol[];
  #traced = false;

  /** `skip` names the symbols that are known to reach nothing of interest. */
  constructor(
    version: LoadedVersion,
    values: readonly ts.Symbol[],
    exempt: Exemptions,
    skip: (symbol: ts.Symbol) => boolean,
  ) {
    this.#version = version;
    this.#roots = values;
    this.#exempt = exempt;
    this.#skip = skip;
  }

  /** Nothing if no exported value reaches the type, and no tag says how it is used. */
  of(symbol: ts.Symbol): Direction | undefined {
    if (symbolHasTag(symbol, "input")) return { out: false, in: true, built: true };
    if (symbolHasTag(symbol, "sealed")) return { out: true, in: false, built: false };
    this.#trace();
    const flows = [...(this.#flows.get(symbol)?.values() ?? [])];
    if (flows.length === 0) return undefined;
    const inputs = this.#handles.has(symbol) ? [] : flows.filter((flow) => !flow.out);
    return {
      out: flows.some((flow) => flow.out),
      in: inputs.length > 0,
      built: inputs.some((flow) => !flow.partial),
    };
  }

  #trace(): void {
    if (this.#traced) return;
    this.#traced = true;
    const reach = (symbol: ts.Symbol, flow: Flow): void => this.#reach(symbol, flow);
    const visitor = new FlowVisitor(this.#version, this.#exempt, reach);
    for (const value of this.#roots) if (!this.#skip(value)) visitor.visitValue(value, OUT);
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

  #reach(symbol: ts.Symbol, given: Flow): void {
    if (this.#skip(symbol) || isStandard(symbol.declarations?.at(-1))) return;
    if (symbol.flags & ts.SymbolFlags.TypeParameter) return;
    const { checker } = this.#version;
    const isInterface = symbol.flags & (ts.SymbolFlags.Interface | ts.SymbolFlags.Class);
    const taken = !given.out && !given.partial && isInterface;
    const declared = taken ? checker.getDeclaredTypeOfSymbol(symbol) : undefined;
    // A consumer that passes what it cannot build must have been given it.
    const flow = declared && !isBuildable(checker, declared) ? OUT : given;
    const flows = this.#flows.get(symbol) ?? new Map<string, Flow>();
    if (flows.has(keyOf(flow))) return;
    this.#flows.set(symbol, flows.set(keyOf(flow), flow));
    if (declared && !flow.out && isHandle(checker, declared)) this.#handles.add(symbol);
    else this.#pending.push([symbol, flow]);
  }
}
