import { ConfigError } from "../../../model/errors.js";

export interface Origin {
  readonly source: string;
  readonly line?: number;
}

interface Placed {
  readonly origin: Origin;
}

export interface Scalar extends Placed {
  readonly kind: "scalar";
  readonly value: string | number | boolean | null;
  /** As it was written, which is how a number enters a string. */
  readonly text: string;
}

export interface List<Item> extends Placed {
  readonly kind: "list";
  readonly items: readonly Item[];
}

export interface Table<Item> extends Placed {
  readonly kind: "table";
  readonly fields: ReadonlyMap<string, Item>;
  /** It replaced a value that was no object, which hides all that lies below. */
  readonly isOpaque?: boolean;
}

export interface Reference extends Placed {
  readonly kind: "reference";
  readonly path: readonly string[];
  /** Where the file that holds it was included. */
  readonly mount: readonly string[];
  readonly optional: boolean;
}

export interface Concatenation extends Placed {
  readonly kind: "concatenation";
  /** A string stands for the space between two parts. */
  readonly parts: readonly (Tree | string)[];
}

/** Two values of one key, whose merge depends on a substitution. */
export interface Layers extends Placed {
  readonly kind: "layers";
  readonly over: Tree;
  readonly under: Tree;
}

/** A value that a substitution copied. It still resolves as it does in its own place. */
interface Copy extends Placed {
  readonly kind: "copy";
  readonly original: Tree;
}

/** Settings that may still hold substitutions. */
export type Tree = Scalar | List<Tree> | Table<Tree> | Reference | Concatenation | Layers | Copy;

export type Resolved = Scalar | List<Resolved> | Table<Resolved>;

/** What a key holds when `over` is given after `under`. */
export function merge(over: Tree, under: Tree | undefined): Tree {
  if (!under || over.kind === "scalar" || over.kind === "list") return over;
  if (over.kind === "layers") return { ...over, under: merge(over.under, under) };
  if (over.kind === "table") {
    if (over.isOpaque) return over;
    if (under.kind === "table") return mergeTables(over, under);
    if (under.kind === "scalar" || under.kind === "list") return { ...over, isOpaque: true };
  }
  return { kind: "layers", over, under, origin: over.origin };
}

export function mergeTables(over: Table<Tree>, under: Table<Tree>): Table<Tree> {
  if (over.isOpaque) return over;
  const fields = new Map(under.fields);
  for (const [key, value] of over.fields) fields.set(key, merge(value, fields.get(key)));
  return { ...under, fields, origin: over.origin };
}

export function scalar(value: Scalar["value"], origin: Origin): Scalar {
  return { kind: "scalar", value, text: String(value), origin };
}

export function errorAt({ source, line }: Origin, reason: string): ConfigError {
  return new ConfigError(`${source}${line === undefined ? "" : `:${line}`}: ${reason}.`);
}

/** An object under construction. Adding in place keeps a long run of `a.b = c` lines linear. */
export class TableBuilder {
  private readonly fields = new Map<string, Tree | TableBuilder>();

  constructor(private readonly origin: Origin) {}

  add([key = "", ...rest]: readonly string[], value: Tree): void {
    const earlier = this.fields.get(key);
    const isOpen = value.kind === "table" && !value.isOpaque;
    if (rest.length === 0 && !isOpen) {
      this.fields.set(
        key,
        merge(value, earlier instanceof TableBuilder ? earlier.finish() : earlier),
      );
      return;
    }
    const inner = earlier instanceof TableBuilder ? earlier : new TableBuilder(value.origin);
    if (rest.length > 0) inner.add(rest, value);
    else if (isOpen) inner.addAll(value);
    const canGrow = earlier === undefined || earlier instanceof TableBuilder;
    this.fields.set(key, canGrow ? inner : merge(inner.finish(), earlier));
  }

  addAll(table: Table<Tree>): void {
    for (const [key, value] of table.fields) this.add([key], value);
  }

  finish(): Table<Tree> {
    const fields = new Map<string, Tree>();
    for (const [key, value] of this.fields) {
      fields.set(key, value instanceof TableBuilder ? value.finish() : value);
    }
    return { kind: "table", fields, origin: this.origin };
  }
}
