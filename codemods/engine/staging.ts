import { isDeclarationFile } from "../../checker/sources/package.js";
import type { Rule } from "./format/rule.js";
import { Library, entryFiles } from "./library/library.js";
import type { OldVersion } from "./library/old-version.js";
import { lastName, parseReference } from "./library/reference.js";
import type { Configs } from "./project/configs.js";
import { createProgram, syntaxErrorIn } from "./project/program.js";
import { Resolver } from "./project/resolver.js";
import { type Tree, isSourceFile } from "./project/tree.js";
import { Scene, type Setting } from "./scene.js";

export interface Stage {
  readonly old: OldVersion;
  readonly tree: Tree;
  readonly configs: Configs;
  /** The rules that are to run, and all of their migration. */
  readonly rules: readonly Rule[];
  readonly all: readonly Rule[];
  readonly aliases?: Readonly<Record<string, string>>;
  readonly admits: Setting["admits"];
}

/** Loads as much of the project as the rules can concern. */
export function setScene({ old, tree, configs, rules, all, aliases = {}, admits }: Stage): Scene {
  const resolver = new Resolver(tree, configs, old);
  const own = new Set(
    tree.files.filter(
      (file) =>
        isSourceFile(file) &&
        !resolver.isLibrary(file) &&
        !configs.isOutput(file) &&
        tree.read(file) !== undefined,
    ),
  );
  const holds = (file: string, words: readonly string[]): boolean =>
    words.some((word) => tree.read(file)?.includes(word));
  const words = rules.every((rule) => rule.words)
    ? rules.flatMap((rule) => rule.words ?? [])
    : undefined;
  const roots = [...own].filter((file) => !words || holds(file, words) || isDeclarationFile(file));
  const entries = new Set([
    old.name,
    ...Object.values(aliases).map((name) => parseReference(name, old.name).entry),
    ...rules.flatMap((rule) => [
      ...rule.subjects.map(({ entry }) => entry),
      ...(rule.entries ?? []),
    ]),
  ]);
  const program = createProgram(
    [...roots, ...[...entries].flatMap((entry) => entryFiles(entry, old, resolver))],
    { tree, configs, resolver },
  );

  const clues = [old.name, ...rules.flatMap(({ subjects }) => subjects.map(lastName))].filter(
    Boolean,
  );
  const files = program
    .getSourceFiles()
    .filter(({ fileName }) => own.has(fileName))
    .filter((file) => {
      const error = syntaxErrorIn(file);
      const matters =
        error !== undefined &&
        holds(file.fileName, clues) &&
        rules.some(({ id }) => admits(id, file.fileName));
      if (matters) tree.skipped.set(file.fileName, `It has a syntax error on ${error}`);
      return error === undefined;
    });
  const sorted = files.toSorted((a, b) => (a.fileName < b.fileName ? -1 : 1));
  return new Scene({
    program,
    library: new Library(old, program, resolver, aliases),
    tree,
    files: sorted,
    admits,
    rules: all,
  });
}
