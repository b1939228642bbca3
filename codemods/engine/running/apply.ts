import type { ts } from "../../../base/compiler/typescript.js";
import { EvenkeelError } from "../../../base/errors.js";
import { relativePath } from "../../../base/files/paths.js";
import { lineAt } from "../../../base/files/text.js";
import type { Edit } from "../edits/edit.js";
import { tidy } from "../edits/tidy.js";
import { UnknownSymbol } from "../library/library.js";
import type { OldVersion } from "../library/old-version.js";
import type { Migration } from "../migrations/load.js";
import type { Configs } from "../project/configs.js";
import { parseSource, syntaxErrorIn } from "../project/program.js";
import type { FileTree } from "../project/tree.js";
import { unreadableMentions } from "../project/unreadable.js";
import type { MigrationRule } from "../rules/rule.js";
import type { TextContext } from "../rules/text-context.js";
import type { TypedContext } from "../rules/typed-context.js";
import { finishFile } from "./finish.js";
import { loadTypedContext } from "./load-context.js";

/** A site that is left to the user, in the text that the file had at the time. */
export interface ManualSite {
  readonly file: string;
  readonly rule: string;
  readonly message: string;
  readonly before: { readonly text: string; readonly line: number };
  readonly after: { readonly text: string; readonly line: number };
}

export interface MigrationStep {
  readonly migration: Migration;
  /** Those of its rules that are to run. */
  readonly rules: readonly MigrationRule[];
  readonly admits: (rule: string, file: string) => boolean;
  readonly findOld: () => Promise<OldVersion>;
  readonly progress: (step: string) => void;
}

/** Runs one migration on the tree in memory. */
export async function applyMigration(
  step: MigrationStep,
  tree: FileTree,
  configs: Configs,
): Promise<ManualSite[]> {
  const { migration, rules, admits } = step;
  const notes: ManualSite[] = [];
  const textContext: TextContext = {
    tree,
    files: () => tree.files.filter((file) => !configs.isOutput(file)),
    filesFor: (rule) => textContext.files().filter((file) => admits(rule, file)),
    report: (file, line, rule, message) => {
      const place = { text: tree.read(file) ?? "", line };
      notes.push({ file, rule, message, before: place, after: place });
    },
  };
  const typed = rules.filter(({ edit }) => edit);
  if (typed.length > 0) {
    const old = await step.findOld();
    step.progress(`Reading the project with ${old.name} ${old.version}`);
    const { rules: all, aliases } = migration;
    const context = loadTypedContext({ old, tree, configs, rules: typed, all, aliases, admits });
    for (const [index, rule] of typed.entries()) {
      step.progress(`Rule ${index + 1} of ${typed.length}: ${rule.id}`);
      await breathe();
      try {
        await rule.edit?.(context, textContext);
      } catch (error) {
        // What came with a later minor release has no uses here. A script may have stopped half-way.
        const isUnknown = error instanceof EvenkeelError && error.cause instanceof UnknownSymbol;
        if (!isUnknown || !migration.isShipped || rule.runsCode) throw error;
      }
    }
    step.progress(`Editing ${context.editsByFile.size} files`);
    notes.push(...finishFiles(context, migration, configs));
    reportUnreadable(migration.package, typed, textContext);
  }
  for (const rule of rules) await rule.process?.(textContext);
  return notes;
}

/** Lets a progress display and a signal handler run between two stretches of work. */
function breathe(): Promise<void> {
  return new Promise((resolve) => setImmediate(resolve));
}

function finishFiles(context: TypedContext, migration: Migration, configs: Configs): ManualSite[] {
  const { tree, checker } = context;
  return [...context.editsByFile].flatMap(([source, fileEdits]) => {
    const file = source.fileName;
    const name = relativePath(tree.root, file);
    const { text, rules, reports, isRespelled } = finishFile(fileEdits, {
      checker,
      packageName: migration.package,
      options: configs.optionsFor(file),
      relocate: (specifier) => context.relocate(specifier),
      resolveConflict: (first, second) => resolveConflict(first, second, migration, name, source),
    });
    const error = isRespelled ? undefined : syntaxErrorIn(parseSource(file, text));
    if (error !== undefined) {
      tree.skipped.set(
        file,
        `The edits of ${[...rules].join(", ")} would leave a syntax error on ${error}`,
      );
      return [];
    }
    const { width } = migration;
    const laidOut = width === undefined || text === source.text ? text : tidy(text, source, width);
    if (text !== source.text && !tree.write(file, laidOut, rules)) return [];
    return reports.map(({ report: { rule, message }, before, after }) => ({
      file,
      rule,
      message,
      before: { text: source.text, line: before },
      after: { text, line: after },
    }));
  });
}

function resolveConflict(
  first: Edit,
  second: Edit,
  { rules }: Migration,
  name: string,
  source: ts.SourceFile,
): Edit {
  const defers = (edit: Edit, other: Edit): boolean =>
    edit.manner === "yields" ||
    (rules.find(({ id }) => id === edit.rule)?.except.includes(other.rule) ?? false);
  const isSame =
    first.rule === second.rule && first.start === second.start && first.end === second.end;
  if (isSame || defers(second, first)) return second;
  if (defers(first, second)) return first;
  const place = `${name}:${lineAt(source.text, second.start)}`;
  throw new EvenkeelError(
    first.rule === second.rule
      ? `Rule "${first.rule}" makes two edits of the same text at ${place}. Nothing was written.`
      : `Rules "${first.rule}" and "${second.rule}" both claim the text at ${place}. ` +
          'Narrow one of them, or have one give way with "except". Nothing was written.',
  );
}

function reportUnreadable(
  name: string,
  rules: readonly MigrationRule[],
  textContext: TextContext,
): void {
  const files = new Set(rules.flatMap(({ id }) => textContext.filesFor(id)));
  for (const { file, line, message } of unreadableMentions(name, files, textContext.tree)) {
    textContext.report(file, line, "unreadable-file", message);
  }
}
