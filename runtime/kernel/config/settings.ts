import { parsePath, printPath } from "../../../hocon/syntax.js";
import type { Config, ConfigObject, ConfigValue } from "../../model/config.js";
import type { Duration } from "../../model/duration.js";
import { ConfigError } from "../../model/errors.js";
import { refuseForeign, stamp } from "../../model/release.js";
import { toError } from "../values.js";
import { resolve } from "./evaluation/resolve.js";
import { errorAt, mergeTables, type Resolved, type Table, type Tree } from "./evaluation/tree.js";
import { readBoolean, readBytes, readDuration, readNumber } from "./units.js";

/** The implementation of `Config`, with the stricter readers that the kernel uses. */
export class Settings implements Config {
  readonly #tree: Table<Tree>;
  /** The keys above this part of the config, for errors to name. */
  readonly #prefix: readonly string[];
  #resolved: Table<Resolved> | undefined;

  constructor(tree: Table<Tree>, prefix: readonly string[] = []) {
    this.#tree = tree;
    this.#prefix = prefix;
  }

  get root(): Table<Resolved> {
    return (this.#resolved ??= resolve(this.#tree));
  }

  hasPath(path: string): boolean {
    const value = this.#find(path);
    return value !== undefined && !(value.kind === "scalar" && value.value === null);
  }

  get(path: string): ConfigValue {
    return plain(this.#require(path));
  }

  getString(path: string): string {
    return this.#read(path, "a string", (text) => text);
  }

  getNumber(path: string): number {
    return this.#read(path, "a number", readNumber);
  }

  getInt(path: string): number {
    const value = this.getNumber(path);
    return Number.isSafeInteger(value) ? value : this.reject(path, "a whole number");
  }

  getBoolean(path: string): boolean {
    return this.#read(path, "on or off", readBoolean);
  }

  getDuration(path: string): Duration {
    return this.#read(path, "a duration such as 500ms or 5s", readDuration);
  }

  getBytes(path: string): number {
    return this.#read(path, "a size such as 512K or 10MB", readBytes);
  }

  getList(path: string): ConfigValue[] {
    return this.#items(path).map(plain);
  }

  getStringList(path: string): string[] {
    return this.#items(path).map(
      (item) => textOf(item) ?? this.reject(path, "a list of strings", item),
    );
  }

  getConfig(path: string): Settings {
    const value = this.#require(path);
    if (value.kind !== "table") this.reject(path, "an object");
    return new Settings({ ...value, isOpaque: false }, [...this.#prefix, ...keysOf(path)]);
  }

  keys(): string[] {
    return [...this.root.fields.keys()];
  }

  withFallback(other: Config): Settings {
    refuseForeign(other, "This config");
    if (!(other instanceof Settings)) throw new TypeError("A fallback must be a Config.");
    return new Settings(mergeTables(this.#tree, other.#tree), this.#prefix);
  }

  toObject(): ConfigObject {
    return plainObject(this.root);
  }

  findString(path: string): string | undefined {
    return this.hasPath(path) ? this.getString(path) : undefined;
  }

  getCount(path: string, least: number): number {
    const value = this.getInt(path);
    return value >= least ? value : this.reject(path, `at least ${least}`);
  }

  /** A count, or `Infinity` for -1. */
  getCapacity(path: string): number {
    const value = this.getCount(path, -1);
    return value < 0 ? Infinity : value;
  }

  /** Milliseconds, or `Infinity` for `off`. */
  getLimit(path: string): number {
    if (this.getString(path) === "off") return Infinity;
    const limit = this.getDuration(path).toMillis();
    return limit > 0 ? limit : this.reject(path, "a duration above zero, or off");
  }

  getChoice<Choice extends string>(path: string, choices: readonly Choice[]): Choice {
    return this.#read(path, `one of ${choices.join(", ")}`, (text) =>
      choices.find((choice) => choice === text.toLowerCase()),
    );
  }

  getEntry<T>(path: string, entries: ReadonlyMap<string, T>): T {
    return this.#read(path, `one of ${[...entries.keys()].join(", ")}`, (text) =>
      entries.get(text),
    );
  }

  /** Throws the error for a wrong value, which names its file, line and key. */
  reject(path: string, wanted: string, value: Resolved = this.#require(path)): never {
    const shapes = { list: "a list", table: "an object" };
    const found = value.kind === "scalar" ? JSON.stringify(value.value) : shapes[value.kind];
    throw errorAt(value.origin, `${this.#nameOf(path)} must be ${wanted}, but is ${found}`);
  }

  #read<T>(path: string, wanted: string, convert: (text: string) => T | undefined): T {
    const text = textOf(this.#require(path));
    return (text === undefined ? undefined : convert(text)) ?? this.reject(path, wanted);
  }

  /** An object with numbers for keys counts as a list, which lets the environment give one. */
  #items(path: string): readonly Resolved[] {
    const value = this.#require(path);
    if (value.kind === "list") return value.items;
    const fields = value.kind === "table" ? [...value.fields] : [];
    const numbered = fields.filter(([key]) => /^\d+$/.test(key));
    if (numbered.length === 0) this.reject(path, "a list");
    return numbered.toSorted(([a], [b]) => Number(a) - Number(b)).map(([, item]) => item);
  }

  #require(path: string): Resolved {
    const value = this.#find(path);
    if (value) return value;
    const reason = `${this.#nameOf(path)} is not set`;
    throw this.#prefix.length > 0
      ? errorAt(this.root.origin, reason)
      : new ConfigError(`${reason}.`);
  }

  #find(path: string): Resolved | undefined {
    let value: Resolved | undefined = this.root;
    for (const key of keysOf(path)) {
      value = value?.kind === "table" ? value.fields.get(key) : undefined;
    }
    return value;
  }

  #nameOf(path: string): string {
    return printPath([...this.#prefix, ...keysOf(path)]);
  }
}

stamp(Settings);

export function keysOf(path: string): string[] {
  try {
    return parsePath(path);
  } catch (error) {
    throw new ConfigError(`${JSON.stringify(path)} is no config path: ${toError(error).message}.`);
  }
}

function textOf(value: Resolved): string | undefined {
  return value.kind === "scalar" && value.value !== null ? value.text : undefined;
}

function plain(value: Resolved): ConfigValue {
  if (value.kind === "scalar") return value.value;
  return value.kind === "list" ? value.items.map(plain) : plainObject(value);
}

/** `fromEntries` defines its keys, so `__proto__` stays an ordinary one. */
function plainObject(table: Table<Resolved>): ConfigObject {
  return Object.fromEntries([...table.fields].map(([key, value]) => [key, plain(value)]));
}
