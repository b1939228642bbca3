import fs from "node:fs";
import path from "node:path";
import { EvenkeelError } from "../../base/errors.js";
import { listFiles, realFolder, writeInside } from "../../base/files/disk.js";
import { bytesOf, isSameBytes } from "../../base/files/durable.js";
import { decode } from "../../base/files/encoding.js";
import { isWithin, relativePath } from "../../base/files/paths.js";
import { type Package, openPublished } from "../../base/packages/package.js";
import { inSession, openSource } from "../../checker/internal.js";
import { type MigrationChoice, select } from "./migrations/selection.js";
import { type FileChange, FileTree } from "./project/tree.js";
import type { MigrateResult } from "./result.js";
import { resultOf } from "./running/outcome.js";
import { planMigrations } from "./running/plan.js";
import { diffOf } from "./writing/diff.js";

/** What {@link testMigration} takes. */
export interface TestMigrationOptions extends MigrationChoice {
  /** The folder that paths start from. `process.cwd()` by default. */
  readonly cwd?: string | undefined;
  /** A project that is written for the old version. It is only read. */
  readonly before: string;
  /** What it must become. A file that is not there must stay as it was. */
  readonly after: string;
  /**
   * The old version, as a package folder, a frozen report, a tarball or `npm:name@version`. By
   * default it is found as `migrate` finds it.
   */
  readonly old?: string | undefined;
  /** Run only the rules with these ids. */
  readonly only?: readonly string[] | undefined;
  /** Write `after` anew, in place of comparing. */
  readonly update?: boolean | undefined;
}

/**
 * Migrates a folder in memory, and compares the outcome with another, under any test runner.
 *
 * @throws an `Error` whose message is the difference, if there is one.
 */
export async function testMigration(options: TestMigrationOptions): Promise<MigrateResult> {
  const cwd = path.resolve(options.cwd ?? ".");
  const [before, after] = [path.resolve(cwd, options.before), path.resolve(cwd, options.after)];
  if (!fs.existsSync(before)) {
    throw new EvenkeelError(`The folder ${options.before} does not exist.`);
  }
  const root = realFolder(before);
  const tree = new FileTree(
    root,
    listFiles(root).map((name) => path.posix.join(root, name)),
  );
  const result = await migrateInMemory(tree, options, cwd);
  const made = new Map(tree.changes().map((each) => [relativePath(root, each.file), each.after]));
  if (options.update) {
    record(made, root, after);
    return result;
  }
  const differences = differencesOf(made, root, after);
  if (differences.length === 0) return result;
  const { text } = decode(await diffOf(differences, root));
  throw new Error(
    `The migration of ${options.before} differs from ${options.after} (- expected, + actual):\n${text}`,
  );
}

/** The new bytes of each file that changed, by its name. A file that was removed has none. */
type Outcome = ReadonlyMap<string, Buffer | undefined>;

async function migrateInMemory(
  tree: FileTree,
  options: TestMigrationOptions,
  cwd: string,
): Promise<MigrateResult> {
  const plan = await planMigrations({
    ...(await select(options, cwd, tree)),
    tree,
    cwd: tree.root,
    paths: [tree.root],
    only: options.only,
    old: options.old === undefined ? undefined : await openOld(options.old, cwd),
    again: true,
    allowScripts: true,
  });
  return resultOf(plan, false);
}

function record(made: Outcome, before: string, after: string): void {
  if (fs.existsSync(after) && isWithin(before, realFolder(after))) {
    throw new EvenkeelError(
      `Writing ${after} anew would delete ${before}. Give "after" a folder of its own.`,
    );
  }
  fs.rmSync(after, { recursive: true, force: true });
  for (const [name, bytes] of made) if (bytes) writeInside(after, name, bytes);
}

function differencesOf(made: Outcome, before: string, after: string): FileChange[] {
  const wanted = fs.existsSync(after) ? listFiles(after) : [];
  return [...new Set([...made.keys(), ...wanted])].flatMap((name): FileChange | [] => {
    const file = path.join(before, name);
    const actual = made.has(name) ? made.get(name) : bytesOf(file);
    const expected = wanted.includes(name)
      ? bytesOf(path.join(after, name))
      : actual && bytesOf(file);
    return isSameBytes(actual, expected) ? [] : { file, before: expected, after: actual };
  });
}

function openOld(source: string, cwd: string): Promise<Package> {
  return inSession({ cwd, built: true }, async (session) => {
    const [subject] = (await openSource(source, session)).subjects;
    if (!subject) throw new EvenkeelError(`${source} holds no package.`);
    return subject.home === undefined ? subject.open() : openPublished(subject.home, source);
  });
}
