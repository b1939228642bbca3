import { types } from "node:util";
import { Ref } from "../../kernel/refs/ref.js";
import { classNamed, nameOfClass } from "../../kernel/remote/classes.js";
import { errorClassOf, restoreClass } from "../../kernel/remote/codec.js";
import { Copier, keysOfError } from "../../kernel/remote/copier.js";
import { isError } from "../../kernel/values.js";
import type { Serializer } from "../../model/cluster.js";

// A message travels as JSON, which every version of Node reads alike. Each array of that JSON
// starts with a tag, which says what the rest of it stands for.

const MAX_DEPTH = 100;

export const serializers: Map<string, Serializer> = new Map();

const VIEWS = new Map<string, new (buffer: ArrayBuffer) => ArrayBufferView>(
  [
    [Int8Array, Uint8Array, Uint8ClampedArray, Int16Array, Uint16Array, Int32Array, Uint32Array],
    [Float32Array, Float64Array, BigInt64Array, BigUint64Array, DataView],
  ].flatMap((group) => group.map((type) => [type.name, type] as const)),
);

/** How refs are named to other nodes. */
export interface Naming {
  describe(ref: Ref): string;
  resolve(name: string): Ref;
  onUnknownClass(type: Function): void;
}

/** Makes a value fit for `JSON.stringify`. With `isLenient`, text stands for what is unfit. */
export function pack(value: unknown, naming: Naming, isLenient: boolean = false): unknown {
  return new Packer(naming, isLenient).copy(value);
}

class Packer extends Copier {
  private readonly ancestors: object[] = [];

  constructor(
    private readonly naming: Naming,
    isLenient: boolean,
  ) {
    super(isLenient, ["message"]);
  }

  copy(value: unknown): unknown {
    switch (typeof value) {
      case "number":
        if (Object.is(value, -0)) return ["number", "-0"];
        return Number.isFinite(value) ? value : ["number", String(value)];
      case "undefined":
        return ["undefined"];
      case "bigint":
        return ["bigint", `${value < 0 ? "-" : ""}0x${(value < 0 ? -value : value).toString(16)}`];
      case "function":
        return this.refuse(value, "a function");
      case "symbol": {
        const key = Symbol.keyFor(value);
        return key === undefined ? this.refuse(value, "a symbol") : ["symbol", key];
      }
      case "object":
        return value && this.enter(value);
      default:
        return value;
    }
  }

  private enter(value: object): unknown {
    if (value instanceof Ref) return ["ref", this.naming.describe(value)];
    if (this.ancestors.includes(value)) return this.refuse(value, "part of a cycle");
    if (this.ancestors.length >= MAX_DEPTH) {
      return this.refuse(value, `nested deeper than the limit of ${MAX_DEPTH}`);
    }
    this.ancestors.push(value);
    const packed = this.packObject(value);
    this.ancestors.pop();
    return packed;
  }

  private packObject(value: object): unknown {
    for (const [name, serializer] of serializers) {
      if (serializer.handles(value)) return ["custom", name, base64(serializer.toBinary(value))];
    }
    const prototype: unknown = Object.getPrototypeOf(value);
    if (prototype === Object.prototype || prototype === null) return this.fields(value);
    if (Array.isArray(value)) return this.items("array", value);
    if (value instanceof Map) return this.items("map", [...value].flat());
    if (value instanceof Set) return this.items("set", value);
    if (value instanceof Date) return ["date", String(value.getTime())];
    if (value instanceof RegExp) return ["regexp", value.source, value.flags];
    if (Buffer.isBuffer(value)) return ["buffer", base64(value)];
    if (types.isArrayBuffer(value)) return ["bytes", base64(new Uint8Array(value))];
    if (isError(value)) {
      return ["class", errorClassOf(prototype), this.fields(value, keysOfError(value))];
    }
    const name = nameOfClass(prototype);
    if (name) return ["class", name, this.fields(value)];
    const tag = Object.prototype.toString.call(value).slice(8, -1);
    if (ArrayBuffer.isView(value) && VIEWS.has(tag)) return ["view", tag, base64(value)];
    if (tag !== "Object") return this.refuse(value, `a ${tag}`);
    if (!this.isLenient) this.naming.onUnknownClass(value.constructor);
    return this.fields(value);
  }

  private items(tag: string, values: Iterable<unknown>): unknown[] {
    const packed: unknown[] = [tag];
    for (const item of values) packed.push(this.inside("[]", item));
    return packed;
  }

  private fields(value: object, keys: readonly string[] = Object.keys(value)): object {
    return this.copyInto({}, value, keys);
  }
}

function base64({ buffer, byteOffset, byteLength }: ArrayBufferView): string {
  return Buffer.from(buffer, byteOffset, byteLength).toString("base64");
}

/** The reverse of `pack`, in place. It runs no constructor, and loads no code. */
export function unpack(value: unknown, naming: Naming, depth: number = 0): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (depth > MAX_DEPTH) throw new RangeError(`it nests deeper than the limit of ${MAX_DEPTH}`);
  if (Array.isArray(value)) return unpackTagged(value, naming, depth);
  for (const key of Object.keys(value)) {
    const field: unknown = Reflect.get(value, key);
    if (typeof field === "object") Reflect.set(value, key, unpack(field, naming, depth + 1));
  }
  return value;
}

function unpackTagged([tag, ...rest]: unknown[], naming: Naming, depth: number): unknown {
  const items = (): unknown[] => rest.map((item) => unpack(item, naming, depth + 1));
  const [first, second] = rest;
  switch (tag) {
    case "array":
      return items();
    case "set":
      return new Set(items());
    case "map":
      return new Map(items().flatMap((key, at, all) => (at % 2 ? [] : [[key, all[at + 1]]])));
    case "undefined":
      return undefined;
    case "ref":
      return naming.resolve(text(first));
    case "class": {
      if (typeof second !== "object" || second === null || Array.isArray(second)) break;
      unpack(second, naming, depth);
      return instanceOf(text(first), second);
    }
    default:
      return unpackLeaf(text(tag), text(first), second);
  }
  throw new TypeError("an instance has no fields");
}

/** An error of a class that this node lacks is still an error. */
function instanceOf(name: string, fields: object): object {
  const type = classNamed(name) ?? ("stack" in fields ? Error : Object);
  const isAnError = type === Error || type.prototype instanceof Error;
  const instance = isAnError
    ? Object.defineProperties(new Error(), Object.getOwnPropertyDescriptors(fields))
    : fields;
  restoreClass(instance, type === Error ? "actors:Error" : name);
  return instance;
}

function unpackLeaf(tag: string, first: string, second: unknown): unknown {
  const bytes = (data: unknown): ArrayBuffer =>
    new Uint8Array(Buffer.from(text(data), "base64")).buffer;
  switch (tag) {
    case "number":
      return Number(first);
    case "bigint":
      return first.startsWith("-") ? -BigInt(first.slice(1)) : BigInt(first);
    case "symbol":
      return Symbol.for(first);
    case "date":
      return new Date(Number(first));
    case "regexp":
      return new RegExp(first, text(second));
    case "buffer":
      return Buffer.from(first, "base64");
    case "bytes":
      return bytes(first);
    case "view":
      return new (known(VIEWS, "typed array", first))(bytes(second));
    case "custom":
      return known(serializers, "serializer", first).fromBinary(new Uint8Array(bytes(second)));
    default:
      throw new TypeError(`${quoted(tag)} is no type of value`);
  }
}

function known<T>(entries: ReadonlyMap<string, T>, what: string, name: string): T {
  const found = entries.get(name);
  if (found) return found;
  throw new TypeError(`this node has no ${what} ${quoted(name)}`);
}

export function text(value: unknown): string {
  if (typeof value === "string") return value;
  throw new TypeError(`a string was expected, not a value of type ${typeof value}`);
}

export function count(value: unknown): number {
  if (typeof value === "number" && Number.isSafeInteger(value) && value >= 0) return value;
  throw new TypeError("a whole number was expected");
}

/** Text from another node, made short and safe for a log. */
export function quoted(foreign: string): string {
  return JSON.stringify(foreign.slice(0, 100));
}
