import { ts } from "../../../base/compiler/typescript.js";
import type { Library } from "../library/library.js";
import { type Reference, parseReference } from "../library/reference.js";
import { casesOf, derivesFrom, isAny } from "../uses/types.js";
import type { Codebase } from "../uses/use.js";
import { LANGUAGE_GLOBALS } from "./globals.js";

type Test = (type: ts.Type, code: Codebase) => boolean;

const flagged =
  (flags: ts.TypeFlags): Test =>
  (type) =>
    (type.isIntersection() ? type.types : [type]).some((each) => each.flags & flags);

const PRIMITIVES: ReadonlyMap<string, Test> = new Map([
  ["string", flagged(ts.TypeFlags.StringLike)],
  ["number", flagged(ts.TypeFlags.NumberLike)],
  ["boolean", flagged(ts.TypeFlags.BooleanLike)],
  ["bigint", flagged(ts.TypeFlags.BigIntLike)],
  ["symbol", flagged(ts.TypeFlags.ESSymbolLike)],
  ["null", flagged(ts.TypeFlags.Null)],
  ["undefined", flagged(ts.TypeFlags.Undefined)],
  ["object", flagged(ts.TypeFlags.Object | ts.TypeFlags.NonPrimitive)],
  ["function", (type) => type.getCallSignatures().length > 0],
  ["class", (type) => type.getConstructSignatures().length > 0],
]);

/** The type that a hole must have: exports, primitives and literals, with `|` and `[]`. */
export class Constraint {
  readonly text: string;
  /** The exports that it names, unless they turn out to be globals. */
  readonly references: Reference[] = [];
  readonly #tests: readonly Test[];

  constructor(text: string, entry: string) {
    this.text = text;
    this.#tests = text.split("|").map((part) => this.#parse(part.trim(), entry));
  }

  /** @throws if it names an export that the old version lacks. */
  verify(library: Library): void {
    for (const reference of this.references) {
      if (!LANGUAGE_GLOBALS.has(reference.path.join("."))) library.find(reference);
    }
  }

  /** `any` and a union that fits in part cannot be decided. A receiver is never nullish. */
  judge(type: ts.Type, code: Codebase, isReceiver: boolean): "yes" | "no" | "any" | "partly" {
    if (isAny(type) || type.flags & ts.TypeFlags.Unknown) return "any";
    const bound = code.checker.getBaseConstraintOfType(type) ?? type;
    const all = bound.isUnion() ? bound.types : [bound];
    const cases = isReceiver ? casesOf(type, code.checker) : all;
    const verdicts = cases.map((each) => this.#tests.some((test) => test(each, code)));
    if (!verdicts.includes(true)) return "no";
    return verdicts.includes(false) ? "partly" : "yes";
  }

  #parse(text: string, entry: string): Test {
    const primitive = PRIMITIVES.get(text);
    if (primitive) return primitive;
    if (/^(?:"[^"]*"|-?\d+|true|false)$/.test(text)) {
      return (type, { checker }) => checker.typeToString(type) === text;
    }
    if (text.endsWith("[]")) {
      const test = this.#parse(text.slice(0, -2), entry);
      return (type, code) => {
        const element = code.checker.isArrayLikeType(type) ? type.getNumberIndexType() : undefined;
        return (
          element !== undefined && casesOf(element, code.checker).every((each) => test(each, code))
        );
      };
    }
    const reference = parseReference(text.replace(/<.*>$/, ""), entry);
    this.references.push(reference);
    return (type, code) => isInstance(type, reference, code);
  }
}

function isInstance(type: ts.Type, reference: Reference, { checker, library }: Codebase): boolean {
  const global = (): ts.Symbol | undefined =>
    checker.resolveName(reference.path.join("."), undefined, ts.SymbolFlags.Type, false);
  const symbols =
    library.tryFind(reference)?.symbols ?? new Set([global()].filter((each) => each !== undefined));
  // An export such as `type Future<T> = Eventual<T>` is another name for that type.
  const aliased = [...symbols].flatMap((symbol) => {
    const alias = symbol.declarations?.find(ts.isTypeAliasDeclaration);
    const target = alias && checker.getTypeAtLocation(alias.type).getSymbol();
    const isSynonym =
      alias &&
      ts.isTypeReferenceNode(alias.type) &&
      alias.type.typeArguments?.length === alias.typeParameters?.length;
    return isSynonym && target?.declarations?.some((each) => library.declares(each)) ? target : [];
  });
  if (derivesFrom(type, new Set([...symbols, ...aliased]), checker)) return true;
  return [...symbols].some((symbol) => {
    const isType = symbol.flags & ts.SymbolFlags.Type;
    return checker.isTypeAssignableTo(
      type,
      isType ? checker.getDeclaredTypeOfSymbol(symbol) : checker.getTypeOfSymbol(symbol),
    );
  });
}
