import path from "node:path";
import { realFolder } from "../../base/files/disk.js";
import { type MigrationChoice, select } from "./migrations/selection.js";
import { listProject } from "./project/listing.js";
import { projectRoot, resolvePaths } from "./project/root.js";
import { FileTree } from "./project/tree.js";
import type { MigrateResult } from "./result.js";
import { resultOf } from "./running/outcome.js";
import { planMigrations } from "./running/plan.js";
import { writeAllOrNone } from "./writing/all-or-none.js";
import { requireCommitted } from "./writing/committed.js";
import { Journal } from "./writing/journal.js";

/** What every job that changes a project takes. */
export interface WriteOptions {
  /** The folder that paths start from. `process.cwd()` by default. */
  readonly cwd?: string | undefined;
  /** Work out everything, and write nothing. */
  readonly dryRun?: boolean | undefined;
  /** Write although git has uncommitted changes. */
  readonly force?: boolean | undefined;
  /** Run the code steps of a migration that came with someone else's package. */
  readonly allowScripts?: boolean | undefined;
  /** Called with a short description of each step as it starts. */
  readonly onProgress?: ((step: string) => void) | undefined;
}

/** What {@link migrate} takes. */
export interface MigrateOptions extends MigrationChoice, WriteOptions {
  /** The files and folders to change. `cwd` by default. */
  readonly paths?: readonly string[] | undefined;
  /** Run only the rules with these ids. */
  readonly only?: readonly string[] | undefined;
  /** Run rules on paths that the record says they have run on. */
  readonly again?: boolean | undefined;
}

/**
 * Rewrites a project's code for a new version of a package: all files or none, under a journal that
 * {@link undo} reads. Prints nothing.
 *
 * @throws {@link EvenkeelError} if the job cannot be done. No file has changed then.
 */
export async function migrate(options: MigrateOptions): Promise<MigrateResult> {
  const { tree, cwd } = await openProject(options);
  const paths = resolvePaths(options.paths ?? [], cwd, tree.root);
  const selection = await select(options, cwd, tree);
  const plan = await planMigrations({ ...options, ...selection, tree, cwd, paths });
  const changes = tree.changes();
  const result = await resultOf(plan, options.dryRun ?? false);
  if (options.dryRun || changes.length === 0) return result;
  if (!options.force) {
    await requireCommitted(
      tree.root,
      changes,
      selection.migrations.map(({ file }) => file),
    );
  }
  options.onProgress?.(`Writing ${changes.length} files`);
  writeAllOrNone(tree.root, [...changes, ...plan.record]).commit();
  return result;
}

export async function openProject(options: WriteOptions): Promise<{ tree: FileTree; cwd: string }> {
  const given = path.resolve(options.cwd ?? ".");
  const root = await projectRoot(given);
  Journal.requireSettled(root);
  return { tree: new FileTree(root, await listProject(root)), cwd: realFolder(given) };
}
