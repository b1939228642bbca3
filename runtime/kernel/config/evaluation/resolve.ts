import { MAX_DEPTH, printPath } from "../../../../hocon/syntax.js";
import {
  type Concatenation,
  errorAt,
  type Layers,
  type List,
  mergeTables,
  type Origin,
  type Reference,
  type Resolved,
  type Scalar,
  scalar,
  type Table,
  type Tree,
} from "./tree.js";

/** A value whose own kind is known, though what it holds may not be. */
type Head = Scalar | List<Tree> | Table<Tree>;

const MAX_CHAIN = 1000;
const MAX_VALUES = 500_000;
/** Characters are counted against the limit of values at this rate. */
const CHARACTERS_PER_VALUE = 32;

/** Replaces every substitution. Those that the tree does not define come from the environment. */
export function resolve(root: Table<Tree>): Table<Resolved> {
  return new Resolver(root).table(root);
}

class Resolver {
  private readonly heads = new Map<Tree, Head | undefined>();
  /** Keys that are being defined. A reference back to one sees its earlier value. */
  private readonly defining = new Set<Layers>();
  /** Substitutions under way, each with the number of keys that were being defined then. */
  private readonly started = new Map<Tree, number>();
  private readonly ancestors = new Set<Tree>();
  private cycles = 0;
  private chain = 0;
  private spent = 0;

  constructor(private readonly root: Table<Tree>) {}

  table(table: Table<Tree>): Table<Resolved> {
    const fields = new Map<string, Resolved>();
    for (const [key, field] of table.fields) {
      const value = this.whole(field);
      if (value) fields.set(key, value);
    }
    return { ...table, fields };
  }

  private whole(tree: Tree): Resolved | undefined {
    this.spend(1, tree.origin);
    const head = this.head(tree);
    if (!head || head.kind === "scalar") return head;
    const original = originalOf(tree);
    if (this.ancestors.has(original)) {
      throw errorAt(tree.origin, "this value holds itself through a cycle of substitutions");
    }
    if (this.ancestors.size > MAX_DEPTH) {
      throw errorAt(tree.origin, `this nests deeper than the limit of ${MAX_DEPTH} levels`);
    }
    this.ancestors.add(original);
    const value =
      head.kind === "table"
        ? this.table(head)
        : { ...head, items: head.items.flatMap((item) => this.whole(item) ?? []) };
    this.ancestors.delete(original);
    return value;
  }

  private head(given: Tree): Head | undefined {
    let tree = given;
    while (tree.kind === "layers" && this.defining.has(tree)) tree = tree.under;
    if (tree.kind === "scalar" || tree.kind === "list" || tree.kind === "table") return tree;
    if (tree.kind === "copy") return this.copy(this.head(originalOf(tree)));
    if (this.heads.has(tree)) return this.heads.get(tree);
    // Going round once more is of use only if a key on the way can now look back.
    if (this.started.get(tree) === this.defining.size) {
      this.cycles++;
      return undefined;
    }
    if (++this.chain > MAX_CHAIN) {
      throw errorAt(tree.origin, `substitutions chain further than the limit of ${MAX_CHAIN}`);
    }
    this.started.set(tree, this.defining.size);
    const head = this.evaluate(tree);
    this.started.delete(tree);
    this.chain--;
    if (!this.heads.has(tree)) this.heads.set(tree, head);
    return this.heads.get(tree);
  }

  private evaluate(tree: Layers | Concatenation | Reference): Head | undefined {
    if (tree.kind === "layers") return this.flatten(tree);
    return tree.kind === "reference" ? this.copy(this.follow(tree)) : this.concatenate(tree);
  }

  private flatten(layers: Layers): Head | undefined {
    this.defining.add(layers);
    const over = this.head(layers.over);
    const isFinal = over && (over.kind !== "table" || over.isOpaque);
    const under = isFinal ? undefined : this.head(layers.under);
    this.defining.delete(layers);
    if (over?.kind !== "table" || !under) return over ?? under;
    return under.kind === "table" ? mergeTables(over, under) : { ...over, isOpaque: true };
  }

  private follow({ path, mount, optional, origin }: Reference): Head | undefined {
    const { cycles } = this;
    const found = this.at([...mount, ...path]) ?? (mount.length > 0 ? this.at(path) : undefined);
    if (found) return found;
    const variable = process.env[path.join(".")];
    if (typeof variable === "string") return scalar(variable, origin);
    if (optional) return undefined;
    const reason =
      this.cycles > cycles
        ? "is part of a cycle of substitutions, and has no earlier value"
        : "is defined neither in the config nor in the environment";
    throw errorAt(origin, `\${${printPath(path)}} ${reason}`);
  }

  private at(path: readonly string[]): Head | undefined {
    let head: Head | undefined = this.root;
    for (const key of path) {
      const field: Tree | undefined = head?.kind === "table" ? head.fields.get(key) : undefined;
      head = field && this.head(field);
    }
    return head;
  }

  private copy(head: Head | undefined): Head | undefined {
    if (head?.kind !== "table") return head;
    this.spend(head.fields.size, head.origin);
    const fields = new Map<string, Tree>();
    for (const [key, original] of head.fields) {
      const { kind, origin } = original;
      fields.set(key, kind === "scalar" ? original : { kind: "copy", original, origin });
    }
    return { kind: "table", fields, origin: head.origin };
  }

  private concatenate({ parts, origin }: Concatenation): Head | undefined {
    const pieces = parts.map((part) => (typeof part === "string" ? part : this.head(part)));
    const values = pieces.filter((piece) => typeof piece === "object");
    const hasSpace = pieces.some((piece) => typeof piece === "string" && piece !== "");
    if (values.length === 0 || (values.length === 1 && !hasSpace)) return values[0];
    if (values.every((value) => value.kind === "scalar")) {
      const text = pieces.map(textOf).join("");
      this.spend(text.length / CHARACTERS_PER_VALUE, origin);
      return scalar(text, origin);
    }
    if (values.every((value) => value.kind === "list")) {
      for (const list of values) this.spend(list.items.length, origin);
      return { kind: "list", items: values.flatMap((list) => list.items), origin };
    }
    if (values.every((value) => value.kind === "table")) {
      return values.reduce((under, over) => mergeTables(over, under));
    }
    const names = { scalar: "a string", list: "an array", table: "an object" };
    const kinds = new Set(values.map((value) => names[value.kind]));
    throw errorAt(origin, `${[...kinds].join(" and ")} cannot be joined`);
  }

  private spend(amount: number, origin: Origin): void {
    this.spent += amount;
    if (this.spent > MAX_VALUES) {
      throw errorAt(origin, `the config expands beyond the limit of ${MAX_VALUES} values`);
    }
  }
}

function originalOf(tree: Tree): Tree {
  return tree.kind === "copy" ? originalOf(tree.original) : tree;
}

function textOf(piece: Head | string | undefined): string {
  if (typeof piece === "string") return piece;
  return piece?.kind === "scalar" ? piece.text : "";
}
