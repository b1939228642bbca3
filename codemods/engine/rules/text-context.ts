import type { FileTree } from "../project/tree.js";

/** Files as text, for the rules that need no types. They run after those that do. */
export interface TextContext {
  readonly tree: FileTree;
  /** The project's files, less what its compiler has written. */
  files(): string[];
  /** The files that the rule is to run on. */
  filesFor(rule: string): string[];
  report(file: string, line: number, rule: string, message: string): void;
}
