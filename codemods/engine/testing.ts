import fs from "node:fs";
import path from "node:path";
import { EvenkeelError } from "../../checker/errors.js";
import { relativePath, writeInside } from "../../checker/sources/disk.js";
import {
  type Package,
  listFiles,
  openPublished,
  realFolder,
} from "../../checker/sources/package.js";
import { planMigrations, resultOf } from "./plan.js";
import { decode } from "./project/encoding.js";
import { type Change, Tree } from "./project/tree.js";
import type { MigrateResult } from "./result.js";
import { type Choice, select } from "./selection.js";
import { diffOf } from "./writing/diff.js";
import { bytesOf } from "./writing/durable.js";

export interface MigrationTest extends Choice {
  /** A project that is written for the old version. It is only read. */
  readonly before: string;
  /** What it must become. A file that is not there must stay as it was. */
  readonly after: string;
  /** The old version, as a package folder, a frozen report, a tarball or `npm:name@version`. By default it is found as `migrate` finds it. */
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
export async function testMigration(test: MigrationTest): Promise<MigrateResult> {
  const cwd = process.cwd();
  if (!fs.existsSync(test.before)) {
    throw new EvenkeelError(`The folder ${test.before} does not exist.`);
  }
  const root = realFolder(path.resolve(test.before));
  const tree = new Tree(
    root,
    listFiles(root).map((name) => path.posix.join(root, name)),
  );
  const selection = await select(test, cwd, tree);
  const old = test.old === undefined ? undefined : await openOld(test.old, cwd);
  const request = {
    ...selection,
    tree,
    cwd: root,
    paths: [root],
    only: test.only,
    old,
    again: true,
    allowScripts: true,
  };
  const result = await resultOf(await planMigrations(request), false);
  const made = new Map(tree.changes().map(({ file, after }) => [relativePath(root, file), after]));
  if (test.update) {
    fs.rmSync(test.after, { recursive: true, force: true });
    for (const [name, bytes] of made) if (bytes) writeInside(test.after, name, bytes);
    return result;
  }
  const wanted = fs.existsSync(test.after) ? listFiles(test.after) : [];
  const differences = [...new Set([...made.keys(), ...wanted])].flatMap((name): Change | [] => {
    const file = path.join(root, name);
    const actual = made.has(name) ? made.get(name) : bytesOf(file);
    const expected = wanted.includes(name)
      ? bytesOf(path.join(test.after, name))
      : actual && bytesOf(file);
    return actual?.toString("hex") === expected?.toString("hex")
      ? []
      : { file, before: expected, after: actual };
  });
  if (differences.length === 0) return result;
  const { text } = decode(await diffOf(differences, root));
  throw new Error(
    `The migration of ${test.before} differs from ${test.after} (- expected, + actual):\n${text}`,
  );
}

async function openOld(source: string, cwd: string): Promise<Package> {
  const [{ inSession }, { openSource }] = await Promise.all([
    import("../../checker/session.js"),
    import("../../checker/sources/open.js"),
  ]);
  return inSession({ cwd, built: true }, async (session) => {
    const [subject] = (await openSource(source, session)).subjects;
    if (!subject) throw new EvenkeelError(`${source} holds no package.`);
    return subject.home === undefined ? subject.open() : openPublished(subject.home, source);
  });
}
