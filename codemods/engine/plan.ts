import path from "node:path";
import { EvenkeelError } from "../../checker/errors.js";
import { listed } from "../../checker/lists.js";
import { relativePath, repositoryOf } from "../../checker/sources/disk.js";
import { uncommittedFiles } from "../../checker/sources/git.js";
import type { Package } from "../../checker/sources/package.js";
import { didYouMean } from "../../checker/suggestion.js";
import { type Note, applyMigration } from "./apply.js";
import { MARKER, oneLine } from "./edits/comments.js";
import type { Migration } from "./format/load.js";
import type { Rule } from "./format/rule.js";
import { type OldVersion, findOldVersion, standInFor } from "./library/old-version.js";
import { Configs } from "./project/configs.js";
import { isWithin } from "./project/root.js";
import { type Change, type Tree, isSourceFile } from "./project/tree.js";
import type { AppliedMigration, ManualItem, MigrateResult } from "./result.js";
import { diffOf, lineMapper } from "./writing/diff.js";
import { RunRecord } from "./writing/record.js";

export interface Request {
  readonly tree: Tree;
  readonly cwd: string;
  readonly paths: readonly string[];
  readonly migrations: readonly Migration[];
  /** The versions that the first migration's old types may have, if that is narrower than it says. */
  readonly from?: string | undefined;
  /** Folders of the package that may hold frozen reports of its older versions. */
  readonly holders: readonly string[];
  /** The old version for the first migration, if it is known. */
  readonly old?: Package | undefined;
  readonly only?: readonly string[] | undefined;
  readonly again?: boolean | undefined;
  readonly allowScripts?: boolean | undefined;
  readonly onProgress?: ((step: string) => void) | undefined;
}

/** What some migrations would do to a project. */
export interface Plan {
  readonly request: Request;
  readonly notes: readonly Note[];
  readonly migrations: readonly AppliedMigration[];
  /** The new record of what has run. It is written only along with other changes. */
  readonly record: readonly Change[];
}

/** Runs the migrations one after another, in memory. */
export async function planMigrations(request: Request): Promise<Plan> {
  const { tree, paths, migrations, holders } = request;
  checkSelection(request);
  const record = new RunRecord(tree.root);
  const configs = new Configs(tree);
  const isNamed = (file: string): boolean => paths.some((each) => isWithin(file, each));
  const notes: Note[] = [];
  const applied: AppliedMigration[] = [];
  for (const [index, migration] of migrations.entries()) {
    const admits = (rule: string, file: string): boolean =>
      isNamed(file) && (request.again === true || !record.has(migration, rule, file));
    const chosen = migration.rules.filter(({ id }) => request.only?.includes(id) ?? true);
    const rules = chosen.filter(({ id }) => tree.files.some((file) => admits(id, file)));
    const done = chosen.filter((rule) => !rules.includes(rule));
    if (!migration.isTrusted && !request.allowScripts) refuseCode(migration, rules);
    const range = (index === 0 ? request.from : undefined) ?? migration.from;
    const findOld = async (): Promise<OldVersion> =>
      index === 0 && request.old
        ? standInFor(request.old, tree)
        : findOldVersion(migration.package, range, tree, holders);
    const progress = request.onProgress ?? ((): void => undefined);
    const earlier = notesLeft(chosen, tree, (rule, file) => isNamed(file) && !admits(rule, file));
    notes.push(
      ...earlier,
      ...(await applyMigration({ migration, rules, admits, findOld, progress }, tree, configs)),
    );
    if (rules.length > 0) {
      record.add(
        migration,
        rules.map(({ id }) => id),
        paths,
        [...tree.skipped.keys()].filter(isNamed),
      );
    }
    const { from, to } = migration;
    applied.push({ package: migration.package, from, to, alreadyRun: done.map(({ id }) => id) });
  }
  return {
    request,
    notes,
    migrations: applied,
    record: tree.changes().length > 0 ? record.changes() : [],
  };
}

function checkSelection({ only, migrations }: Request): void {
  const ids = migrations.flatMap(({ rules }) => rules.map(({ id }) => id));
  const unknown = only?.find((id) => !ids.includes(id));
  if (unknown !== undefined) {
    throw new EvenkeelError(`There is no rule "${unknown}".${didYouMean(unknown, ids)}`);
  }
  for (const { rules } of only ? migrations : []) requireWholeSwaps(rules, only ?? []);
}

/** A rename to a name that another rule takes away would be renamed again by a later run. */
function requireWholeSwaps(rules: readonly Rule[], only: readonly string[]): void {
  const renames = rules.filter(({ renamesTo }) => renamesTo !== undefined);
  const others = renames.filter(({ id }) => !only.includes(id));
  for (const rule of renames.filter(({ id }) => only.includes(id))) {
    const newPath = [...(rule.subjects[0]?.path.slice(0, -1) ?? []), rule.renamesTo].join(".");
    const other = others.find(({ subjects }) => subjects[0]?.path.join(".") === newPath);
    if (!other) continue;
    throw new EvenkeelError(
      `Rule "${rule.id}" gives the name that "${other.id}" takes away, so they must run together. ` +
        `Add --only ${other.id}.`,
    );
  }
}

function refuseCode(migration: Migration, rules: readonly Rule[]): void {
  const ids = rules.filter(({ runsCode }) => runsCode).map(({ id }) => id);
  if (ids.length === 0) return;
  throw new EvenkeelError(
    `The migration of ${migration.package} to ${migration.to} runs code of its own, in ${listed(ids)}. ` +
      `Read it in ${path.dirname(migration.file)}, and pass --allow-scripts if you trust it.`,
  );
}

/** The TODO comments that an earlier run left, which are manual work until they are gone. */
function notesLeft(
  rules: readonly Rule[],
  tree: Tree,
  hasRun: (rule: string, file: string) => boolean,
): Note[] {
  const ids = rules.map(({ id }) => id);
  const candidates = tree.files.filter(
    (file) =>
      (isSourceFile(file) || /\.(?:conf|ya?ml)$/.test(file)) && ids.some((id) => hasRun(id, file)),
  );
  return candidates.flatMap((file) => {
    const text = tree.read(file) ?? "";
    const lines = text.includes(MARKER) ? text.split("\n") : [];
    return lines.flatMap((line, index) => {
      const [, rule = "", message = ""] =
        /^\s*(?:\/\/|#) TODO\(evenkeel (\S+)\): (.*)/.exec(line) ?? [];
      const place = {
        text,
        line: lines.findIndex((each, at) => at > index && !each.includes(MARKER)) + 1,
      };
      return ids.includes(rule) && hasRun(rule, file)
        ? { file, rule, message, before: place, after: place }
        : [];
    });
  });
}

/** @throws unless git can tell the run's changes from all others. */
export async function requireCommitted(
  root: string,
  changes: readonly Change[],
  spared: readonly string[],
): Promise<void> {
  const top = repositoryOf(root);
  if (top === undefined) return;
  const touched = new Set(changes.map(({ file }) => file));
  const names = (await uncommittedFiles(root))
    .map(({ name, isTracked }) => ({ file: path.posix.join(top, name), isTracked }))
    .filter(({ file, isTracked }) => (isTracked || touched.has(file)) && !spared.includes(file))
    .map(({ file }) => relativePath(root, file));
  if (names.length === 0) return;
  throw new EvenkeelError(
    `There are uncommitted changes, in ${listed(names)}. Commit or stash them, or pass --force.`,
  );
}

export async function resultOf(
  { request, notes, migrations }: Plan,
  isDryRun: boolean,
): Promise<MigrateResult> {
  const { tree, cwd, paths } = request;
  const changes = tree.changes();
  const manual = new Map<string, ManualItem>();
  for (const { file, rule, message, before, after } of notes) {
    const [place, text = ""] = isDryRun ? [before, tree.original(file)] : [after, tree.read(file)];
    const line =
      place.text === text ? place.line : (await lineMapper(place.text, text))(place.line);
    const item = { file: relativePath(cwd, file), line, rule, message: oneLine(message) };
    manual.set(JSON.stringify(item), item);
  }
  const byFile = (a: { file: string }, b: { file: string }): number =>
    a.file.localeCompare(b.file, "en");
  const skipped = [...tree.skipped].filter(([file]) => paths.some((each) => isWithin(file, each)));
  return {
    ok: manual.size + skipped.length === 0,
    changed: changes.map(({ file }) => ({
      file: relativePath(cwd, file),
      rules: tree.rulesOf(file),
    })),
    manual: [...manual.values()].toSorted((a, b) => byFile(a, b) || a.line - b.line),
    skipped: skipped
      .map(([file, reason]) => ({ file: relativePath(cwd, file), reason }))
      .toSorted(byFile),
    migrations,
    diff: isDryRun ? await diffOf(changes, repositoryOf(tree.root) ?? cwd) : null,
  };
}
