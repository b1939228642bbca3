import { ts } from "../../base/compiler/typescript.js";
import { remembered } from "../../base/lists.js";
import { declarerOf, functionTypeOf, holdsCallback, isOptionsName } from "./options.js";
import { typeParametersOf } from "./signatures.js";
import { symbolHasTag } from "./tags.js";
import { type Roots, Trace } from "./trace.js";
import { namedSymbolOf } from "./types.js";

/** How values of a type travel between the API and its consumers. */
export interface Direction {
  /** The API hands out the type, or some of its members. */
  readonly out: boolean;
  /** It does so only in handing consumers their own options and callbacks back. */
  readonly isEcho: boolean;
  /** The API takes the type, or some of its members. */
  readonly in: boolean;
  /** The API takes whole values of the type, so that a new required member would be missed. */
  readonly built: boolean;
}

/** Says how each named type of the old version is used. */
export class Directions {
  readonly #roots: Roots;
  #first: Trace | undefined;
  #second: Trace | undefined;
  readonly #holdsCallback = remembered((member: ts.TypeElement) =>
    holdsCallback(this.#roots.version.checker, member),
  );

  constructor(roots: Roots) {
    this.#roots = roots;
  }

  /** Nothing if no exported value reaches the type, and no tag says how it is used. */
  of(symbol: ts.Symbol): Direction | undefined {
    if (symbolHasTag(symbol, "input")) return { out: false, isEcho: false, in: true, built: true };
    if (symbolHasTag(symbol, "sealed")) {
      return { out: true, isEcho: false, in: false, built: false };
    }
    this.#second ??= new Trace(this.#roots, {
      isTheirs: (member) => this.isTheirs(member),
      isCallback: (signature) => this.#isCallback(signature),
    });
    const flows = this.#second.flowsOf(symbol);
    if (flows.length === 0) return this.#ofTarget(symbol);
    const outputs = flows.filter((flow) => flow.out);
    const inputs = flows.filter((flow) => !flow.out && !flow.echo);
    return {
      out: outputs.length > 0 || inputs.length === 0,
      isEcho: inputs.length > 0 && outputs.every((flow) => flow.echo),
      in: inputs.length > 0,
      built: inputs.some((flow) => !flow.partial && !flow.isSparse),
    };
  }

  /** Whether consumers write the member for the API to use: it is an option or a callback of theirs. */
  isTheirs(member: ts.Node | undefined): boolean {
    if (!member || !ts.isTypeElement(member)) return false;
    const owner = this.#ownerOf(member);
    if (!owner || !this.#isTaken(owner)) return false;
    const isOptions = isOptionsName(owner.name) || this.#takings().isPassedAsOptions(owner);
    // Any option may be left out of a bag of them, so a member that must be there is read as data.
    const isData = !member.questionToken && this.#takings().isMade(owner);
    return (isOptions && !isData) || this.#holdsCallback(member);
  }

  /** An alias that is only another name for a type travels as that does. */
  #ofTarget(alias: ts.Symbol): Direction | undefined {
    if (!(alias.flags & ts.SymbolFlags.TypeAlias)) return undefined;
    const target = namedSymbolOf(this.#roots.version.checker.getDeclaredTypeOfSymbol(alias));
    return target && target !== alias && typeParametersOf(target).length === 0
      ? this.of(target)
      : undefined;
  }

  #isCallback(signature: ts.SignatureDeclaration): boolean {
    const name = functionTypeOf(signature);
    const symbol = name && this.#roots.version.symbolAt(name);
    const flows = symbol ? this.#takings().flowsOf(symbol) : [];
    return flows.some((flow) => !flow.out && !flow.echo && !flow.partial);
  }

  #isTaken(symbol: ts.Symbol): boolean {
    if (symbolHasTag(symbol, "sealed")) return false;
    const flows = this.#takings().flowsOf(symbol);
    return flows.length === 0 || flows.some((flow) => !flow.out && !flow.echo);
  }

  /** Which types are taken must be known before the trace proper, so a first one goes by looks alone. */
  #takings(): Trace {
    const isTheirs = (member: ts.TypeElement): boolean => {
      const owner = this.#ownerOf(member);
      return owner !== undefined && (isOptionsName(owner.name) || this.#holdsCallback(member));
    };
    this.#first ??= new Trace(this.#roots, { isTheirs, isCallback: () => false });
    return this.#first;
  }

  #ownerOf(member: ts.TypeElement): ts.Symbol | undefined {
    const name = declarerOf(member);
    const { version } = this.#roots;
    return name && version.declares(name) ? version.symbolAt(name) : undefined;
  }
}
