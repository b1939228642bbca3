// Finds, for each type parameter, the sample types that fit its bound.

import { ts } from "../../../base/compiler/typescript.js";
import { remembered } from "../../../base/lists.js";
import { hasMembers, isOptional, isTop, partsOf } from "../../3-surface/types.js";
import { type ProbeCode, focus, quote } from "../code/snippets.js";
import { isUsedAsObject } from "./hints.js";
import type { Prover } from "./prover.js";
import type { Site } from "./site.js";
import type { Trial } from "./trial.js";

/** Each type parameter starts from another of these, so that two that swap places are noticed. */
const SIMPLE: readonly ProbeCode[] = ["string", "number", "boolean", "Date", "RegExp", "bigint"];
const NAMES: readonly ProbeCode[] = ['"name"', '"size"', '"kind"', '"note"'];
const OBJECTS: readonly ProbeCode[] = [
  "{ id: number; name?: string; owner: { email: string; age: number } }",
  "{ title: string; readonly tags: string[] }",
  "{ open: () => void; close: (reason: string) => number }",
];
/** `ThisType` shows only inside a method, and by a member that one object has and another lacks. */
const WITH_METHODS: readonly ProbeCode[] = [
  "{ id: number; open(): void }",
  "{ title: string; close(): void }",
  "{ page: number; reset(): void }",
];
const FORM_ENTRIES: readonly ProbeCode[] = [
  "{ id: number }",
  "{ title: string }",
  "{ page: number }",
];
const OTHERS: readonly ProbeCode[] = [
  "string[]",
  "number[][]",
  "{ a: { b: { c: number } } }",
  "Promise<Promise<number>>",
  "[string, number]",
  "(value: string) => number",
  "string | undefined",
  "Promise<string>",
  "readonly number[]",
  "null",
  "{ kind: 1; a: string } | { kind: 2; b: number }",
  "{ list: { id: number }[]; lookup: Map<string, { id: number }>; at: Date }",
  "Error",
];

/** How many members of a union that is a bound are tried. */
const MAX_PARTS = 24;

/** Which of its candidates the parameter at an index takes. The last one is its bound. */
export type Pick = (index: number) => number;

interface Clues {
  /** Types that the declarations test for. */
  readonly hints: readonly ProbeCode[];
  /** Keys whose members changed. */
  readonly keys: readonly ProbeCode[];
}

export class Chooser {
  readonly #prover: Prover;
  readonly #parameters: readonly ts.TypeParameter[];
  readonly #hints: readonly ProbeCode[];
  readonly #keys: readonly ProbeCode[];
  readonly #offset: number;
  readonly #isUsedAsObject = remembered((parameter: ts.Symbol) =>
    isUsedAsObject(this.#prover.context.versions.old, parameter),
  );

  constructor(site: Site, parameters: readonly ts.TypeParameter[], { hints, keys }: Clues) {
    this.#keys = keys;
    this.#prover = site.prover;
    this.#offset = site.generics;
    this.#parameters = parameters;
    this.#hints = hints;
  }

  choose(pick: Pick): ProbeCode[] {
    // A bound may name its own parameter, or a later one.
    const chosen = new Map(
      this.#parameters.map(({ symbol }): [ts.Symbol, ProbeCode] => [symbol, "any"]),
    );
    for (const [index, parameter] of this.#parameters.entries()) {
      chosen.set(parameter.symbol, this.#candidate(parameter, index, chosen, pick(index)));
    }
    return [...chosen.values()];
  }

  #candidate(
    parameter: ts.TypeParameter,
    index: number,
    chosen: Map<ts.Symbol, ProbeCode>,
    wanted: number,
  ): ProbeCode {
    const { checkers, printer } = this.#prover;
    const flags =
      ts.NodeBuilderFlags.NoTruncation | ts.NodeBuilderFlags.UseAliasDefinedOutsideCurrentScope;
    const constraint = checkers.old.typeParameterToDeclaration(
      parameter,
      undefined,
      flags,
    )?.constraint;
    const boundCode = constraint ? printer.node(constraint, chosen) : "unknown";
    const bound = this.#resolve(boundCode);
    if (!bound) return "any";
    // An earlier argument has left this one no value, as `unknown` does for `keyof`.
    if (bound.flags & ts.TypeFlags.Never) return "never";
    // Written as `keyof`, the bound would gain the keys that the new version does.
    const keys = boundCode.startsWith("keyof ")
      ? partsOf(bound).map((part) => printer.type(part))
      : [];
    const widest = keys.join(" | ") || boundCode;
    if (wanted < 0) return isTop(bound) ? "unknown" : widest;
    let position = index + this.#offset;
    const filled = boundCode.replaceAll(
      /(?<=[<,] ?)any(?=[,>])/g,
      () => SIMPLE[position++ % SIMPLE.length] ?? "any",
    );
    const fitting: ProbeCode[] = [];
    for (const code of new Set([
      ...this.#pool(parameter, index + this.#offset, bound),
      ...(filled === boundCode ? [] : [filled]),
    ])) {
      const type = this.#trial(code).isLong ? undefined : this.#resolve(code);
      const isTelling = type && !(type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Never));
      if (isTelling && checkers.old.isTypeAssignableTo(type, bound)) fitting.push(code);
      if (fitting.length > wanted) break;
    }
    return fitting[wanted % fitting.length] ?? widest;
  }

  /** Types to try for a parameter, the most natural first. */
  #pool(parameter: ts.TypeParameter, position: number, bound: ts.Type): ProbeCode[] {
    const [simple = "", name = "", object = ""] = [SIMPLE, NAMES, OBJECTS].map(
      (list) => list[position % list.length],
    );
    const parts = bound.isUnion() ? bound.types.slice(0, MAX_PARTS) : [];
    const keys = bound.isUnion() ? this.#keys.slice(0, MAX_PARTS) : [];
    const own = isTop(bound)
      ? []
      : [
          ...keys,
          name,
          ...this.#filledIn(bound),
          ...parts.map((part) => this.#prover.printer.type(part)),
        ];
    if (/\bThisType</.test(parameter.symbol.declarations?.[0]?.parent.getText() ?? "")) {
      own.unshift(WITH_METHODS[position % WITH_METHODS.length] ?? object);
    }
    if (!this.#isUsedAsObject(parameter.symbol)) {
      // A default such as a union of names says what sort of type consumers put there.
      const usual = partsOf(parameter.getDefault() ?? bound);
      if (usual.length > 0 && usual.every(({ flags }) => flags & ts.TypeFlags.StringLiteral)) {
        return [...own, "string", name, ...this.#hints, ...SIMPLE];
      }
      return [...own, simple, object, ...this.#hints, name, ...OTHERS, ...SIMPLE, ...OBJECTS];
    }
    // No user asks for the keys of a string, and paths through its methods have no end.
    const shapes = OTHERS.filter((code) => code.startsWith("{"));
    const holders = this.#hints.map((hint) => `{ value: ${hint} }`);
    return [...own, object, ...this.#hints, ...holders, ...shapes, ...OBJECTS];
  }

  /** A bound such as `{ Body?: unknown }` is a form, which consumers fill in with types of their own. */
  #filledIn(bound: ts.Type): ProbeCode[] {
    const { checkers } = this.#prover;
    const members = hasMembers(bound) ? bound.getProperties() : [];
    const blanks = members.filter((each) => isTop(checkers.old.getTypeOfSymbol(each)));
    if (
      blanks.length === 0 ||
      members.some((each) => !isOptional(each) && !blanks.includes(each))
    ) {
      return [];
    }
    return [FORM_ENTRIES, SIMPLE].map((types) => {
      const entries = blanks.map(
        ({ name }, index) => `${quote(name)}: ${types[index % types.length]}`,
      );
      return `{ ${entries.join("; ")} }`;
    });
  }

  #resolve(code: ProbeCode): ts.Type | undefined {
    const trial = this.#trial(code);
    return trial.valid ? trial.type("old") : undefined;
  }

  #trial(code: ProbeCode): Trial {
    return this.#prover.trial(`let candidate: ${focus(code)};`);
  }
}
