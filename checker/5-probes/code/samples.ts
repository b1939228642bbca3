import { ts } from "../../../base/compiler/typescript.js";
import { isBuildable } from "../../3-surface/buildable.js";
import { callParametersOf } from "../../3-surface/signatures.js";
import * as kinds from "../../3-surface/types.js";
import { type ProbeCode, type Snippets, isIdentifier, quote } from "./snippets.js";

/** How the samples of one version refer to its types and values. */
export interface Vocabulary {
  type(type: ts.Type): ProbeCode;
  value(name: ts.Node): ProbeCode | undefined;
  /** Whether a consumer would write the type's name, and so have a value of it at hand. */
  isNamed(symbol: ts.Symbol): boolean;
}

export const UNFINISHED_STATEMENT: ProbeCode = 'throw new Error("not implemented");';

/** A body that fits any return type. */
export const UNFINISHED: ProbeCode = `{ ${UNFINISHED_STATEMENT} }`;

/** Values of every sort, for a place that took anything. */
export const ANYTHING: readonly ProbeCode[] = [
  "1",
  '"text"',
  "{ key: 1 }",
  "null",
  "undefined",
  "[1]",
  "() => {}",
];

const MAX_DEPTH = 3;

/** An object with more required properties is declared, and not written out. */
const MAX_WRITTEN_PROPERTIES = 6;

const PRIMITIVES: readonly (readonly [ts.TypeFlags, ProbeCode])[] = [
  [ts.TypeFlags.String | ts.TypeFlags.Any | ts.TypeFlags.Unknown, '"text"'],
  [ts.TypeFlags.Number, "1"],
  [ts.TypeFlags.BigInt, "1n"],
  [ts.TypeFlags.Boolean, "true"],
  [ts.TypeFlags.ESSymbol, "Symbol()"],
  [ts.TypeFlags.Null, "null"],
  [ts.TypeFlags.Undefined | ts.TypeFlags.Void, "undefined"],
  [ts.TypeFlags.NonPrimitive, "{}"],
];

/** The wrapper types, which declarations name by mistake for a primitive. */
const BOXES: ReadonlyMap<string | undefined, ProbeCode> = new Map([
  ["String", '"text"'],
  ["Number", "1"],
  ["Boolean", "true"],
]);

export function isBoxed(type: ts.Type): boolean {
  return BOXES.has(kinds.standardName(type));
}

/** Writes values of a type, as a consumer would. */
export class Samples {
  readonly #checker: ts.TypeChecker;
  readonly #vocabulary: Vocabulary;
  readonly #snippets: Snippets;

  constructor(checker: ts.TypeChecker, vocabulary: Vocabulary, snippets: Snippets) {
    this.#checker = checker;
    this.#vocabulary = vocabulary;
    this.#snippets = snippets;
  }

  /** The value that reads best: a literal where one is short, and else a declared constant. */
  typical(type: ts.Type, name: string, depth: number = 0): ProbeCode {
    return this.#written(type, name, depth, false) ?? this.declared(type, name);
  }

  /** Like `typical`, with optional properties filled in too. */
  complete(type: ts.Type, name: string): ProbeCode {
    return this.#written(type, name, 0, true) ?? this.declared(type, name);
  }

  /** An object literal with every property of the type, whatever its name, if one can be written. */
  filled(type: ts.Type): ProbeCode[] {
    const entries = this.#entries(type.getProperties(), 1, false);
    return entries ? [objectLiteral(entries)] : [];
  }

  /** A constant of exactly the type, which stands for every value of it. */
  declared(type: ts.Type, name: string): ProbeCode {
    return this.#snippets.constant(name, this.#vocabulary.type(type));
  }

  /**
   * The required properties of an object, each as `key: value`; nothing if a key cannot be named.
   * `blank` values fit any type, for where true ones are too hard to write.
   */
  requiredEntries(
    type: ts.Type,
    except?: ts.Symbol,
    blank: boolean = false,
  ): ProbeCode[] | undefined {
    const required = type
      .getProperties()
      .filter((each) => !kinds.isOptional(each) && each !== except);
    if (!blank) return this.#entries(required, 1, false);
    const value = this.#snippets.constant("stub", "any");
    const keys = required.map((property) => this.key(property));
    return keys.every((key) => key !== undefined)
      ? keys.map((key) => `${key}: ${value}`)
      : undefined;
  }

  /** How a property is named in an object literal or a class. */
  key(property: ts.Symbol): ProbeCode | undefined {
    if (!property.name.startsWith("__@")) {
      return isIdentifier(property.name) ? property.name : quote(property.name);
    }
    const expression = kinds.symbolKeyOf(property);
    const value = expression && this.#vocabulary.value(expression);
    return value && `[${value}]`;
  }

  /** A function that takes `count` parameters, whose types it leaves to the context. */
  callback(signature: ts.Signature, count: number, depth: number = 0): ProbeCode {
    const parameters = callParametersOf(this.#checker, signature).slice(0, count);
    const names = parameters.map((parameter) => this.#snippets.local(parameter.name));
    const result = signature.getReturnType();
    const head = `(${names.join(", ")}) =>`;
    if (result.flags & ts.TypeFlags.Void) return `${head} {}`;
    const value = signature.typeParameters
      ? undefined
      : this.#written(result, "result", depth + 1, false);
    if (value !== undefined) return `${head} ${value.startsWith("{") ? `(${value})` : value}`;
    return `${head} ${signature.typeParameters || depth > 0 ? UNFINISHED : this.declared(result, "result")}`;
  }

  #written(type: ts.Type, name: string, depth: number, complete: boolean): ProbeCode | undefined {
    const primitive = PRIMITIVES.find(([flags]) => type.flags & flags);
    if (primitive) return primitive[1];
    if (isBoxed(type)) return BOXES.get(kinds.standardName(type));
    if (type.isUnion()) {
      const part = type.types.find((each) => !kinds.isNullish(each)) ?? type.types[0];
      return part && (this.#written(part, name, depth, complete) ?? this.declared(part, name));
    }
    if (type.flags & ts.TypeFlags.EnumLike) {
      const member = type.symbol.valueDeclaration;
      return member && ts.isEnumMember(member) ? this.#vocabulary.value(member.name) : undefined;
    }
    if (type.isStringLiteral()) return quote(type.value);
    if (type.flags & ts.TypeFlags.Literal) return this.#checker.typeToString(type);
    if (kinds.isTemplate(type)) return quote(type.texts.join("1"));
    return kinds.hasMembers(type) && depth <= MAX_DEPTH
      ? this.#object(type, name, depth, complete)
      : undefined;
  }

  #object(type: ts.Type, name: string, depth: number, complete: boolean): ProbeCode | undefined {
    if (kinds.isTuple(type) || this.#checker.isArrayType(type)) {
      const count = kinds.isTuple(type) ? type.target.minLength : 1;
      const items = kinds.argumentsOf(this.#checker, type).slice(0, count);
      return `[${items.map((item) => this.typical(item, name, depth + 1)).join(", ")}]`;
    }
    const symbol = kinds.namedSymbolOf(type);
    const [signature, ...overloads] = type.getCallSignatures();
    const properties = type.getProperties().filter((each) => complete || !kinds.isOptional(each));
    if (signature) {
      const isPlain = overloads.length + properties.length === 0;
      return isPlain && !(symbol && this.#vocabulary.isNamed(symbol))
        ? this.callback(signature, 0, depth)
        : undefined;
    }
    if (kinds.standardName(type) || (symbol && this.#vocabulary.isNamed(symbol))) return undefined;
    if (type.getConstructSignatures().length > 0 || !isBuildable(this.#checker, type)) {
      return undefined;
    }
    if (properties.length > MAX_WRITTEN_PROPERTIES * (complete ? 4 : 1)) return undefined;
    const entries = this.#entries(properties, depth + 1, complete);
    return entries && objectLiteral(entries);
  }

  #entries(
    properties: readonly ts.Symbol[],
    depth: number,
    complete: boolean,
  ): ProbeCode[] | undefined {
    const entries = properties.map((property) => {
      const key = this.key(property);
      const type = this.#checker.getTypeOfSymbol(property);
      const name = isIdentifier(property.name) ? property.name : "value";
      if (key === undefined) return undefined;
      if (kinds.isMethod(property) && type.getCallSignatures().length > 1) {
        return `${key}() ${UNFINISHED}`;
      }
      return `${key}: ${this.#written(type, name, depth, complete) ?? this.declared(type, name)}`;
    });
    return entries.every((entry) => entry !== undefined) ? entries : undefined;
  }
}

export function objectLiteral(entries: readonly ProbeCode[]): ProbeCode {
  if (entries.length === 0) return "{}";
  const inline = `{ ${entries.join(", ")} }`;
  return inline.length > 70 || inline.includes("\n") ? `{\n${entries.join(",\n")},\n}` : inline;
}
