import type { Node, SourceFile } from "ts-morph";

/**
 * A rule in TypeScript: the default export of the file that `script:` names. It sees the old code,
 * as every rule of its migration does, and changes it through the tools alone.
 */
export type Script = (tools: Tools) => void | Promise<void>;

/**
 * Fills a hole of a `replace` rule at one site: the export of the hole's name, in the file that
 * `compute:` gives for it. The code must need no parentheses. With none, the site is no match.
 */
export type Compute = (site: Node, tools: Tools) => Piece | undefined;

/**
 * New code, made by {@link Tools.code} or {@link Tools.importName}.
 *
 * @sealed
 */
export interface Code {
  /** Roughly what it will read as, for messages. */
  toString(): string;
}

/**
 * What goes into new code. A node is kept with its comments, is rewritten by other rules as usual,
 * and gets parentheses where it needs them. A string is code as it stands. The items of a list are
 * set apart by commas.
 */
export type Piece = Node | Code | string | readonly Piece[];

/**
 * A key of a config file.
 *
 * @sealed
 */
export interface ConfigEntry {
  /** The keys that lead to it, from the top. */
  readonly path: readonly string[];
  /** As the file spells it. */
  readonly value: string;
}

/**
 * A JSON, YAML or HOCON file. Edits keep its comments and its layout.
 *
 * @sealed
 */
export interface ConfigFile {
  /** From the root of the project. */
  readonly name: string;
  /** Every key that holds a value and not a section, in the order of the file. */
  entries(): ConfigEntry[];
  /** Changes or adds a key. The value is in the file's own syntax. */
  set(path: readonly string[], value: string): void;
  /** Removes a key with its value. */
  remove(path: readonly string[]): void;
  /** Leaves a key to the user. */
  report(path: readonly string[], note: string): void;
  /** Changes the targets of HOCON's `include`. */
  mapIncludes(change: (target: string) => string): void;
}

/**
 * What a {@link Script} works with. Nothing is written until all rules are done.
 *
 * @sealed
 */
export interface Tools {
  /** The `options` of the rule. */
  readonly options: Readonly<Record<string, unknown>>;
  /** The project's source files. They are for reading: ts-morph's own edits are refused. */
  sourceFiles(): SourceFile[];
  /** The source files that the rule leaves alone: outside the named paths, or done by an earlier run. */
  otherFiles(): SourceFile[];
  /**
   * The expressions, types, keys and overrides that use a symbol of the old version, such as
   * `createClient`, `Client.fetch` or `lib/http#Name`. Imports are left out, and go when their last
   * use does. A place that only may be a use is reported, and left out too.
   */
  uses(symbol: string): Node[];
  /** Whether the type of a node is, or derives from, a type as `where` would name it. */
  is(node: Node, type: string): boolean;
  /** Whether evaluating a node could do anything but give a value. */
  hasEffect(node: Node): boolean;
  /** Builds code from a template literal. Further lines are indented by two spaces a level. */
  code(this: void, strings: TemplateStringsArray, ...pieces: readonly Piece[]): Code;
  /** A name to import: from the main entry, another module, or a file by its path from the root (`./src/a.ts`). */
  importName(this: void, name: string, module?: string): Code;
  /**
   * Replaces a node. Where that would repeat, drop or reorder a side effect, the site is reported
   * and the answer is `false`.
   */
  replace(node: Node, code: Piece): boolean;
  /**
   * Adds code right before or after a node: on a line of its own, for a statement or a member.
   * Code that ends in a line break is then set apart by an empty line.
   */
  insert(where: "before" | "after", node: Node, code: Piece): void;
  /** Removes a statement, a member, or an item of a list. */
  remove(node: Node): void;
  /** Leaves a site to the user, with a TODO comment above it. */
  report(node: Node, note: string): void;
  /** The names of the project's files, from its root. Compiled output is left out. */
  fileNames(): string[];
  /** The text of a file, by its name from the root; nothing if there is none. */
  readFile(name: string): string | undefined;
  /** Creates a file that does not exist. */
  createFile(name: string, text: string): void;
  /** Changes a file that is not source code. */
  writeFile(name: string, text: string): void;
  /** The config files that match a glob. */
  configs(glob: string): ConfigFile[];
}
