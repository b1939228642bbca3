import type { ts } from "../../base/compiler/typescript.js";
import { isOptionsName } from "../3-surface/options.js";
import * as kinds from "../3-surface/types.js";
import type { Types } from "../4-changes/equality.js";
import { objectLiteral } from "./code/samples.js";
import { type ProbeCode, focus, quote } from "./code/snippets.js";
import type { ValueSink, Site } from "./prover/site.js";
import type { Trial } from "./prover/trial.js";

/** With more required properties than this, a spread of an existing value reads better. */
const MAX_WRITTEN = 6;

/** Writes whole values of an object type around the one property that is under test. */
export class Builder {
  readonly site: Site;
  readonly #types: Types;
  readonly #sink: ValueSink;

  constructor(site: Site, types: Types, sink: ValueSink) {
    this.site = site;
    this.#types = types;
    this.#sink = sink;
  }

  /** Whether the type is an export whose member consumers read as well. */
  isRead(member: ts.Symbol): boolean {
    const { root, opened, prover } = this.site;
    const { directions } = prover.context;
    const symbol = this.#types.old === opened && !opened.isUnion() ? root.old?.symbol : undefined;
    if (!symbol || directions.isTheirs(kinds.declarationOf(member))) return false;
    const direction = directions.of(symbol);
    return direction ? direction.out && !direction.isEcho : !isOptionsName(symbol.name);
  }

  /** Whether the new type takes a member of any name, as an empty one does. */
  get takesAnyKey(): boolean {
    const next = this.#types.new;
    return next.getStringIndexType() !== undefined || next.getProperties().length === 0;
  }

  /** Whether the least value that the old version took is still taken. */
  get holds(): boolean {
    return this.minimal().some((probe) => this.site.prover.trial(probe).holds);
  }

  /** Whether the API hands such values out, and only `any` will do for the members of one's own. */
  get isOnlyMocked(): boolean {
    const { prover } = this.site;
    const symbol = kinds.namedSymbolOf(this.#types.old);
    const [written] = this.minimal();
    if (!symbol || written === undefined || prover.trial(written).valid) return false;
    const direction = prover.context.directions.of(symbol);
    return direction ? direction.out && !direction.isEcho : !isOptionsName(symbol.name);
  }

  /** Ways to pass a value that has only the required properties. */
  minimal(): ProbeCode[] {
    return this.#literals(undefined).map((build) => this.#sink(focus(build([]))));
  }

  /** Ways to pass a value that lacks the property. One with many others is declared, and not written out. */
  without(property: ts.Symbol): ProbeCode[] {
    const { prover } = this.site;
    const literals = this.minimal();
    const isShort = literals[0] !== undefined && !prover.trial(literals[0]).isLong;
    const symbol = kinds.namedSymbolOf(this.#types.old);
    if (isShort || kinds.isCallable(this.#types.old)) return literals;
    const path = symbol && !this.own() ? prover.naming.pathTo(symbol) : undefined;
    const type = path ?? prover.printer.type(this.#types.old);
    const rest = prover.snippets.constant("rest", `Omit<${type}, ${quote(property.name)}>`);
    return [this.#sink(focus(rest)), ...literals];
  }

  /** Ways to pass a literal that holds `entry`, where the compiler checks for excess properties. */
  fresh(except: ts.Symbol | undefined, entry: ProbeCode): ProbeCode[] {
    const builds = [...this.#literals(except), ...this.#spreads()];
    const required = this.#types.old
      .getProperties()
      .filter((each) => each !== except && !kinds.isOptional(each));
    const ordered =
      required.length > MAX_WRITTEN || !this.holds ? [...this.#spreads(), ...builds] : builds;
    return ordered.map((build) => this.#sink(build([entry])));
  }

  /** A sink for one entry of the literal, with other entries that do not get in its way. */
  around(property: ts.Symbol | undefined): { sink: ValueSink; blocked: boolean } {
    const { prover } = this.site;
    const key = property && prover.samples.old.key(property);
    const neutral =
      key === undefined ? [] : [`${key}: ${prover.snippets.constant("other", "never")}`];
    const required = this.#types.old.getProperties().filter((each) => !kinds.isOptional(each));
    const literals = this.#literals(property);
    const builds =
      required.length > MAX_WRITTEN
        ? [...this.#spreads(), ...literals]
        : [...literals, ...this.#spreads()];
    const control = (build: Build): Trial => prover.trial(this.#sink(build(neutral)));
    const holding = builds.find((build) => control(build).holds);
    const build = holding ?? builds.find((each) => control(each).valid) ?? objectLiteral;
    return { sink: (entry) => this.#sink(build([entry])), blocked: this.site.blocked || !holding };
  }

  /** A value that the consumer has built already, if it can name the type. */
  own(): ProbeCode | undefined {
    const { prover } = this.site;
    const symbol = kinds.namedSymbolOf(this.#types.old);
    const isNamed =
      symbol !== undefined && prover.context.counterparts.isNamed(symbol) && !this.site.pinned;
    return isNamed ? prover.samples.old.declared(this.#types.old, "current") : undefined;
  }

  #literals(except: ts.Symbol | undefined): Build[] {
    const { samples } = this.site.prover;
    const { old } = this.#types;
    const [signature] = old.getCallSignatures();
    const variants = [
      samples.old.requiredEntries(old, except),
      samples.old.requiredEntries(old, except, true),
    ];
    return variants.flatMap((required): Build[] => {
      if (!required) return [];
      if (!signature) return [(entries) => objectLiteral([...required, ...entries])];
      const callback = samples.old.callback(signature, 0);
      return [
        (entries) =>
          required.length + entries.length === 0
            ? callback
            : `Object.assign(${callback}, ${objectLiteral([...required, ...entries])})`,
      ];
    });
  }

  #spreads(): Build[] {
    const own = kinds.isCallable(this.#types.old) ? undefined : this.own();
    return own === undefined ? [] : [(entries) => objectLiteral([`...${own}`, ...entries])];
  }
}

type Build = (entries: readonly ProbeCode[]) => ProbeCode;
