import { Ref } from "../refs/ref.js";
import { isError, show } from "../values.js";
import { classNamed, nameOfClass } from "./classes.js";
import { Copier, keysOfError } from "./copier.js";
import type { Directory } from "./directory.js";

/** A value made ready for structured cloning, which keeps the marks' keys joined to the value. */
export interface Packet<T = unknown> {
  readonly value: T;
  readonly marks: Map<unknown, Mark>;
}

/** What an object of a packet stands for. A number is a `Kind`; a string names a class. */
type Mark = string | (typeof Kind)[keyof typeof Kind];

const Kind = { ref: 0, symbol: 1, buffer: 2 } as const;
const MAX_DEPTH = 500;

export interface Encoding {
  readonly directory: Directory;
  readonly isLenient: boolean;
  readonly onUnknownClass: (type: Function) => void;
}

export function encode<T>(value: T, encoding: Encoding): Packet<T>;
export function encode(value: unknown, encoding: Encoding): Packet {
  const encoder = new Encoder(encoding);
  return { value: encoder.copy(value), marks: encoder.marks };
}

class Encoder extends Copier {
  readonly marks = new Map<unknown, Mark>();
  private readonly copies = new Map<object, unknown>();

  constructor(private readonly encoding: Encoding) {
    super(encoding.isLenient);
  }

  copy(value: unknown): unknown {
    if (typeof value === "function") return this.refuse(value, "a function");
    if (typeof value === "symbol") {
      const key = Symbol.keyFor(value);
      return key === undefined ? this.refuse(value, "a symbol") : this.mark([key], Kind.symbol);
    }
    if (typeof value !== "object" || value === null) return value;
    if (value instanceof Ref) return this.mark([this.encoding.directory.describe(value)], Kind.ref);
    if (this.trail.length > MAX_DEPTH) {
      return this.refuse(value, `nested deeper than the limit of ${MAX_DEPTH}`);
    }
    return this.copies.get(value) ?? this.copyObject(value);
  }

  private copyObject(value: object): unknown {
    if (Array.isArray(value)) {
      const items = this.remember<unknown[]>(value, []);
      for (const item of value) items.push(this.inside("[]", item));
      return items;
    }
    const prototype: unknown = Object.getPrototypeOf(value);
    if (prototype === Object.prototype || prototype === null) {
      return this.copyFields(value, Object.keys(value));
    }
    if (value instanceof Map) {
      const map = this.remember(value, new Map());
      for (const [key, item] of value) {
        map.set(this.inside(".keys()", key), this.inside(".values()", item));
      }
      return map;
    }
    if (value instanceof Set) {
      const set = this.remember(value, new Set());
      for (const item of value) set.add(this.inside(".values()", item));
      return set;
    }
    return this.copyInstance(value, prototype);
  }

  private copyInstance(value: object, prototype: unknown): unknown {
    if (isError(value)) {
      return this.mark(this.copyFields(value, keysOfError(value)), errorClassOf(prototype));
    }
    const name = nameOfClass(prototype);
    if (name) return this.mark(this.copyFields(value, Object.keys(value)), name);
    if (Buffer.isBuffer(value)) return this.mark([new Uint8Array(value)], Kind.buffer);
    if (Object.prototype.toString.call(value) !== "[object Object]") {
      return this.isLenient && !canClone(value) ? show(value) : value;
    }
    if (!this.isLenient) this.encoding.onUnknownClass(value.constructor);
    return this.copyFields(value, Object.keys(value));
  }

  private copyFields(value: object, keys: readonly string[]): object {
    return this.copyInto(this.remember(value, {}), value, keys);
  }

  private remember<T>(original: object, copy: T): T {
    this.copies.set(original, copy);
    return copy;
  }

  private mark(placeholder: object, mark: Mark): object {
    this.marks.set(placeholder, mark);
    return placeholder;
  }
}

export function errorClassOf(prototype: unknown): string {
  return prototype
    ? (nameOfClass(prototype) ?? errorClassOf(Object.getPrototypeOf(prototype)))
    : "actors:Error";
}

function canClone(value: unknown): boolean {
  try {
    return structuredClone(value) !== undefined;
  } catch {
    return false;
  }
}

/** Puts refs, symbols and classes back, in place. The packet's value is a plain object. */
export function decode<T>({ value, marks }: Packet<T>, directory: Directory): T {
  const seen = new Set<object>();
  const revive = (item: unknown): unknown => {
    if (typeof item !== "object" || item === null) return item;
    const mark = marks.get(item);
    if (typeof mark === "number" && Array.isArray(item)) {
      if (mark === Kind.ref) return directory.resolve(item[0]);
      return mark === Kind.symbol ? Symbol.for(item[0]) : Buffer.from(item[0].buffer);
    }
    if (seen.has(item) || ArrayBuffer.isView(item)) return item;
    seen.add(item);
    reviveParts(item, revive);
    if (typeof mark === "string") restoreClass(item, mark);
    return item;
  };
  revive(value);
  return value;
}

function reviveParts(item: object, revive: (part: unknown) => unknown): void {
  if (item instanceof Map || item instanceof Set) {
    const entries = [...item.entries()];
    item.clear();
    for (const [key, part] of entries) {
      if (item instanceof Map) item.set(revive(key), revive(part));
      else item.add(revive(part));
    }
    return;
  }
  for (const key of Object.keys(item)) {
    const part: unknown = Reflect.get(item, key);
    if (typeof part === "object") Reflect.set(item, key, revive(part));
  }
}

export function restoreClass(item: object, name: string): void {
  Object.setPrototypeOf(item, classNamed(name)?.prototype ?? Object.prototype);
  if (!(item instanceof Error)) return;
  for (const key of ["name", "message", "stack", "cause"]) {
    if (Object.hasOwn(item, key)) Object.defineProperty(item, key, { enumerable: false });
  }
}
