import { ts } from "../../../base/compiler/typescript.js";
import { remembered } from "../../../base/lists.js";
import { hasMembers, isOptional, isTop, partsOf } from "../../3-surface/types.js";
import { type Pair, mapPair, zip } from "../../pair.js";
import { type ProbeCode, focus, quote } from "../code/snippets.js";
import { editedKeys, hintsIn, isUsedAsObject } from "./hints.js";
import type { Prover } from "./prover.js";
import type { Site } from "./site.js";

/** Each type parameter starts from another of these, so that two that swap places are noticed. */
const SIMPLE: readonly ProbeCode[] = ["string", "number", "boolean", "Date", "RegExp", "bigint"];
const NAMES: readonly ProbeCode[] = ['"name"', '"size"', '"kind"', '"note"'];
const OBJECTS: readonly ProbeCode[] = [
  "{ id: number; name?: string; owner: { email: string; age: number } }",
  "{ title: string; readonly tags: string[] }",
  "{ open: () => void; close: (reason: string) => number }",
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

const PLAIN_COUNT = 2;
const COMPUTED_COUNT = 24;

/** A list of arguments, from which the types that the compiler makes of them can be compared. */
export type TypeArguments = readonly ProbeCode[];

export function written(list: TypeArguments): ProbeCode {
  return list.length > 0 ? `<${list.join(", ")}>` : "";
}

/**
 * Concrete arguments for some type parameters of the old version.
 * `users` are the declarations that the parameters belong to.
 */
export function* typeArgumentsFor(
  site: Site,
  parameters: readonly ts.TypeParameter[],
  users: Pair<readonly ts.Node[]> = { old: [], new: [] },
): Generator<TypeArguments> {
  const { prover } = site;
  const { versions } = prover.context;
  const before = hintsIn(versions.old, users.old, (node, unknowns) =>
    prover.printer.node(node, new Map(unknowns.map((symbol) => [symbol, "string"]))),
  );
  const after = hintsIn(versions.new, users.new, (node) =>
    node.getText().replaceAll(/\p{Cc}+/gu, " "),
  );
  // What only one version tests for is the likeliest to tell them apart.
  const shared = before.tested.filter((hint) => after.tested.includes(hint));
  const distinct = [...after.tested, ...before.tested].filter((hint) => !shared.includes(hint));
  const hints = [...new Set([...distinct, ...shared])].slice(0, COMPUTED_COUNT / 2);
  const edits = (zip(users) ?? []).flatMap((nodes) => prover.declarations.editsBehind(nodes) ?? []);
  const chooser = new Chooser(site, parameters, {
    hints,
    keys: editedKeys(edits),
  });
  const count = before.computes || after.computes ? COMPUTED_COUNT : PLAIN_COUNT;
  const picks: Pick[] = [() => 0, () => -1];
  for (let round = 1; round < count; round += 1) picks.push(() => round);
  for (let round = 1; round < count / 4 && parameters.length > 1; round += 1) {
    picks.push(
      ...parameters.slice(0, 3).map(
        (_, varied): Pick =>
          (index) =>
            index === varied ? round : 0,
      ),
    );
  }
  const bounds = mapPair(users, (nodes) => nodes.flatMap(boundsOf).join());
  const least = bounds.old === bounds.new ? 1 : 2;
  const seen = new Set<string>();
  for (const [round, pick] of picks.entries()) {
    // The first list is always tried, and so are the bounds wherever they may have changed.
    if (!prover.context.budget.remains(site) && round >= least) return;
    const list = chooser.choose(pick);
    if (!seen.has(list.join()) && (round === 0 || !list.includes("never"))) yield list;
    seen.add(list.join());
  }
}

/** For each of the first type parameters, two lists that differ only in it: a sample, and its bound. */
export function narrowAndWide(
  site: Site,
  nodes: readonly ts.TypeParameterDeclaration[],
): TypeArguments[][] {
  const parameters = nodes
    .map((node) => site.prover.checkers.old.getTypeAtLocation(node))
    .filter((type) => type.isTypeParameter());
  const chooser = new Chooser(site, parameters, { hints: [], keys: [] });
  return parameters
    .slice(0, 3)
    .map((_, varied) => [
      chooser.choose(() => 0),
      chooser.choose((index) => (index === varied ? -1 : 0)),
    ]);
}

function boundsOf(node: ts.Node): string[] {
  const isGeneric =
    ts.isFunctionLike(node) ||
    ts.isClassLike(node) ||
    ts.isInterfaceDeclaration(node) ||
    ts.isTypeAliasDeclaration(node);
  return (isGeneric ? (node.typeParameters ?? []) : []).flatMap(
    (each) => each.constraint?.getText() ?? [],
  );
}

/** Which of its candidates the parameter at an index takes. The last one is its bound. */
type Pick = (index: number) => number;

interface Clues {
  /** Types that the declarations test for. */
  readonly hints: readonly ProbeCode[];
  /** Keys whose members changed. */
  readonly keys: readonly ProbeCode[];
}

class Chooser {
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

  choose(pick: Pick): TypeArguments {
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
      const type = this.#resolve(code);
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
    const parts = bound.isUnion() ? bound.types.slice(0, COMPUTED_COUNT) : [];
    const keys = bound.isUnion() ? this.#keys.slice(0, COMPUTED_COUNT) : [];
    const own = isTop(bound)
      ? []
      : [
          ...keys,
          name,
          ...this.#filledIn(bound),
          ...parts.map((part) => this.#prover.printer.type(part)),
        ];
    if (!this.#isUsedAsObject(parameter.symbol)) {
      return [...own, simple, object, ...this.#hints, name, ...OTHERS, ...SIMPLE, ...OBJECTS];
    }
    // No user asks for the keys of a string, and paths through its methods have no end.
    const shapes = OTHERS.filter((code) => code.startsWith("{"));
    return [...own, object, ...this.#hints, ...shapes, ...OBJECTS];
  }

  /** A bound such as `{ Body?: unknown }` is a form, which consumers fill in with types of their own. */
  #filledIn(bound: ts.Type): ProbeCode[] {
    const { checkers } = this.#prover;
    const members = hasMembers(bound) ? bound.getProperties() : [];
    const blanks = members.filter((each) => isTop(checkers.old.getTypeOfSymbol(each)));
    if (blanks.length === 0 || members.some((each) => !isOptional(each) && !blanks.includes(each)))
      return [];
    return [FORM_ENTRIES, SIMPLE].map((types) => {
      const entries = blanks.map(
        ({ name }, index) => `${quote(name)}: ${types[index % types.length]}`,
      );
      return `{ ${entries.join("; ")} }`;
    });
  }

  #resolve(code: ProbeCode): ts.Type | undefined {
    const trial = this.#prover.trial(`let candidate: ${focus(code)};`);
    return trial.valid ? trial.type("old") : undefined;
  }
}
