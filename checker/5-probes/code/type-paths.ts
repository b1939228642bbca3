import { ts } from "../../../base/compiler/typescript.js";
import { callParametersOf } from "../../3-surface/signatures.js";
import * as kinds from "../../3-surface/types.js";
import { type ProbeCode, quote } from "./snippets.js";

/** A type, with a way to write it that starts from an export. */
export interface TypePath {
  readonly type: ts.Type;
  readonly code: ProbeCode;
}

/** The search gives up after this many types. */
const MAX_TYPES = 20_000;
const MAX_PATHS = 8;

/**
 * Finds a way to write a type that is not exported, such as `ReturnType<typeof open>`.
 * What the API hands out is searched first, since that is where a consumer gets such a value.
 */
export class TypePaths {
  readonly #checker: ts.TypeChecker;
  readonly #start: () => TypePath[];
  readonly #found = new Map<ts.Symbol, ProbeCode[]>();
  readonly #seen = new Set<ts.Type>();
  #queue: TypePath[] | undefined;
  readonly #parameters: TypePath[] = [];
  #next = 0;

  constructor(checker: ts.TypeChecker, start: () => TypePath[]) {
    this.#checker = checker;
    this.#start = start;
  }

  *pathsTo(symbol: ts.Symbol): Generator<ProbeCode> {
    for (let index = 0; index < MAX_PATHS; index += 1) {
      const path = this.#search(symbol, index);
      if (path === undefined) return;
      yield path;
    }
  }

  #search(symbol: ts.Symbol, index: number): ProbeCode | undefined {
    const queue = (this.#queue ??= this.#start());
    while (!this.#found.get(symbol)?.[index] && this.#next < MAX_TYPES) {
      if (this.#next === queue.length) queue.push(...this.#parameters.splice(0, MAX_TYPES));
      const path = queue[this.#next];
      if (!path) break;
      this.#next += 1;
      this.#note(path);
      if (!this.#seen.has(path.type)) queue.push(...this.#visit(path));
    }
    return this.#found.get(symbol)?.[index];
  }

  #note({ type, code }: TypePath): void {
    for (const symbol of identitiesOf(type)) {
      const paths = this.#found.get(symbol) ?? [];
      if (paths.length < MAX_PATHS) this.#found.set(symbol, [...paths, code]);
    }
  }

  #visit({ type, code }: TypePath): TypePath[] {
    const checker = this.#checker;
    this.#seen.add(type);
    if (type.isUnion()) return this.#unionParts(type, code);
    if (!kinds.hasMembers(type)) return [];
    const standard = kinds.standardName(type);
    const [item] = kinds.argumentsOf(checker, type);
    if (standard && item && /Promise|Array/.test(standard)) {
      return [
        { type: item, code: standard.includes("Array") ? `(${code})[number]` : `Awaited<${code}>` },
      ];
    }
    return standard ? [] : [...this.#signatureParts(type, code), ...this.#properties(type, code)];
  }

  #unionParts(type: ts.UnionType, code: ProbeCode): TypePath[] {
    const present = this.#checker.getNonNullableType(type);
    if (present !== type) return [{ type: present, code: `NonNullable<${code}>` }];
    const [object, ...others] = type.types.filter(kinds.hasMembers);
    return object && others.length === 0
      ? [{ type: object, code: `Extract<${code}, object>` }]
      : [];
  }

  #signatureParts(type: ts.Type, code: ProbeCode): TypePath[] {
    const forms = [
      [type.getCallSignatures().at(-1), "ReturnType", "Parameters"],
      [type.getConstructSignatures().at(-1), "InstanceType", "ConstructorParameters"],
    ] as const;
    return forms.flatMap(([signature, result, parameters]) => {
      if (!signature || kinds.visibilityOf(signature.declaration) !== "public") return [];
      for (const [index, parameter] of callParametersOf(this.#checker, signature).entries()) {
        this.#parameters.push({ type: parameter.type, code: `${parameters}<${code}>[${index}]` });
      }
      return [{ type: signature.getReturnType(), code: `${result}<${code}>` }];
    });
  }

  #properties(type: ts.Type, code: ProbeCode): TypePath[] {
    const owner = code.startsWith("typeof ") ? `(${code})` : code;
    return type
      .getProperties()
      .filter((property) => kinds.visibilityOf(kinds.declarationOf(property)) === "public")
      .filter((property) => !property.name.startsWith("__@"))
      .map((property) => ({
        type: this.#checker.getTypeOfSymbol(property),
        code: `${owner}[${quote(property.name)}]`,
      }));
  }
}

/** The declarations that a type is known by. */
export function identitiesOf(type: ts.Type): ts.Symbol[] {
  const isValue = type.flags & (ts.TypeFlags.EnumLike | ts.TypeFlags.UniqueESSymbol);
  const symbols = [
    kinds.interfaceOf(type),
    type.aliasSymbol,
    isValue ? type.getSymbol() : undefined,
  ];
  return symbols.filter((symbol) => symbol !== undefined);
}
