import type { ts } from "../../../base/compiler/typescript.js";
import { isDeclarationFile, isSourceFile } from "../../../base/files/extensions.js";
import { Library, entryFiles } from "../library/library.js";
import type { OldVersion } from "../library/old-version.js";
import { lastName, parseReference } from "../library/reference.js";
import type { Configs } from "../project/configs.js";
import { Outline } from "../project/outline.js";
import { createProgram, syntaxErrorIn } from "../project/program.js";
import { Resolver } from "../project/resolver.js";
import type { FileTree } from "../project/tree.js";
import type { MigrationRule } from "../rules/rule.js";
import { TypedContext, type TypedContextParts } from "../rules/typed-context.js";
import { Leaks } from "../uses/leaks.js";

export interface LoadRequest {
  readonly old: OldVersion;
  readonly tree: FileTree;
  readonly configs: Configs;
  /** The rules that are to run, and all of their migration. */
  readonly rules: readonly MigrationRule[];
  readonly all: readonly MigrationRule[];
  readonly aliases?: Readonly<Record<string, string>>;
  readonly admits: TypedContextParts["admits"];
}

/** Loads as much of the project as the rules can concern. */
export function loadTypedContext(request: LoadRequest): TypedContext {
  const { old, tree, configs, rules } = request;
  const resolver = new Resolver(tree, configs, old);
  const isOwn = (file: string): boolean =>
    isSourceFile(file) &&
    !resolver.isLibrary(file) &&
    !configs.isOutput(file) &&
    tree.read(file) !== undefined;
  const own = new Set(tree.files.filter(isOwn));
  const named = rules.flatMap(({ subjects, entries = [] }) => [
    ...subjects.map(({ entry }) => entry),
    ...entries,
  ]);
  named.push(
    ...Object.values(request.aliases ?? {}).map((to) => parseReference(to, old.name).entry),
  );
  const filesOf = (entries: readonly string[]): string[] =>
    [...new Set(entries)].flatMap((entry) => entryFiles(entry, old, resolver));
  const load = (roots: readonly string[], outline?: Outline): TypedContext =>
    contextOf(
      createProgram(roots, { tree, configs, resolver, outline }),
      own,
      resolver,
      request,
      outline,
    );
  if (!rules.every((rule) => rule.words)) return load([...own, ...filesOf([old.name, ...named])]);

  const words = rules.flatMap((rule) => rule.words ?? []);
  const leaks = new Leaks(old.name, words, resolver);
  const roots = [...own].filter(
    (file) =>
      holds(tree, file, words) ||
      isDeclarationFile(file) ||
      leaks.mayBeIn(file, tree.read(file) ?? ""),
  );
  if (named.every((entry) => isPlainModule(filesOf([entry]), resolver))) {
    const texts = roots.map((file) => tree.read(file) ?? "");
    const outline = new Outline(words, texts, (file) => own.has(file));
    const context = load([...roots, ...filesOf(named)], outline);
    const isLeaking = (file: ts.SourceFile): boolean =>
      leaks.mayBeIn(file.fileName, file.text) && leaks.isIn(file, context.checker);
    if (!context.files.some(isLeaking)) return context;
  }
  return load([...roots, ...filesOf([old.name, ...named])]);
}

function holds(tree: FileTree, file: string, words: readonly string[]): boolean {
  return words.some((word) => tree.read(file)?.includes(word));
}

/** Whether an entry declares its exports one by one, and can be reached by an import alone. */
function isPlainModule(files: readonly string[], { host }: Resolver): boolean {
  const isPlain = (file: string): boolean =>
    isDeclarationFile(file) &&
    !/export\s*=|export as namespace|declare module "(?!\.)/.test(host.readFile(file) ?? "");
  return files.length > 0 && files.every(isPlain);
}

function contextOf(
  program: ts.Program,
  own: ReadonlySet<string>,
  resolver: Resolver,
  { old, tree, rules, all, aliases, admits }: LoadRequest,
  outline: Outline | undefined,
): TypedContext {
  const clues = [old.name, ...rules.flatMap(({ subjects }) => subjects.map(lastName))].filter(
    Boolean,
  );
  const files: ts.SourceFile[] = [];
  for (const file of program.getSourceFiles().filter(({ fileName }) => own.has(fileName))) {
    const { fileName } = file;
    const error = syntaxErrorIn(file);
    if (error === undefined) files.push(file);
    else if (holds(tree, fileName, clues) && rules.some(({ id }) => admits(id, fileName))) {
      tree.skipped.set(fileName, `It has a syntax error on ${error}`);
    }
  }
  return new TypedContext({
    program,
    library: new Library(old, program, resolver, aliases),
    tree,
    files: files.toSorted((a, b) => (a.fileName < b.fileName ? -1 : 1)),
    admits,
    rules: all,
    isOutline: outline !== undefined,
  });
}
