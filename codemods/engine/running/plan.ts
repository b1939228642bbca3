import path from "node:path";
import { EvenkeelError } from "../../../base/errors.js";
import { configFormatOf, isSourceFile } from "../../../base/files/extensions.js";
import { isWithin } from "../../../base/files/paths.js";
import { listed } from "../../../base/lists.js";
import type { Package } from "../../../base/packages/package.js";
import { didYouMean } from "../../../base/suggestion.js";
import { MARKER } from "../edits/comments.js";
import { type OldVersion, findOldVersion, standInFor } from "../library/old-version.js";
import type { Migration } from "../migrations/load.js";
import { Configs } from "../project/configs.js";
import type { FileChange, FileTree } from "../project/tree.js";
import type { AppliedMigration } from "../result.js";
import type { MigrationRule } from "../rules/rule.js";
import { RunRecord } from "../writing/record.js";
import { type ManualSite, applyMigration } from "./apply.js";

export interface PlanRequest {
  readonly tree: FileTree;
  readonly cwd: string;
  readonly paths: readonly string[];
  readonly migrations: readonly Migration[];
  /** The versions that the first migration's old types may have, if that is narrower than it says. */
  readonly from?: string | undefined;
  /** Folders of the package that may hold frozen reports of its older versions. */
  readonly reportHomes: readonly string[];
  /** The old version for the first migration, if it is known. */
  readonly old?: Package | undefined;
  readonly only?: readonly string[] | undefined;
  readonly again?: boolean | undefined;
  readonly allowScripts?: boolean | undefined;
  readonly onProgress?: ((step: string) => void) | undefined;
}

/** What some migrations would do to a project. */
export interface MigrationPlan {
  readonly request: PlanRequest;
  readonly notes: readonly ManualSite[];
  readonly migrations: readonly AppliedMigration[];
  /** The new record of what has run. It is written only along with other changes. */
  readonly record: readonly FileChange[];
}

/** Runs the migrations one after another, in memory. */
export async function planMigrations(request: PlanRequest): Promise<MigrationPlan> {
  const { tree, paths, migrations, reportHomes } = request;
  checkSelection(request);
  const record = new RunRecord(tree.root);
  const configs = new Configs(tree);
  const isNamed = (file: string): boolean => paths.some((each) => isWithin(file, each));
  const notes: ManualSite[] = [];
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
        : findOldVersion(migration.package, range, tree, reportHomes);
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

function checkSelection({ only, migrations }: PlanRequest): void {
  const ids = migrations.flatMap(({ rules }) => rules.map(({ id }) => id));
  const unknown = only?.find((id) => !ids.includes(id));
  if (unknown !== undefined) {
    throw new EvenkeelError(`There is no rule "${unknown}".${didYouMean(unknown, ids)}`);
  }
  for (const { rules } of only ? migrations : []) requireWholeSwaps(rules, only ?? []);
}

/** A rename to a name that another rule takes away would be renamed again by a later run. */
function requireWholeSwaps(rules: readonly MigrationRule[], only: readonly string[]): void {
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

function refuseCode(migration: Migration, rules: readonly MigrationRule[]): void {
  const ids = rules.filter(({ runsCode }) => runsCode).map(({ id }) => id);
  if (ids.length === 0) return;
  throw new EvenkeelError(
    `The migration of ${migration.package} to ${migration.to} runs code of its own, in ${listed(ids)}. ` +
      `Read it in ${path.dirname(migration.file)}, and pass --allow-scripts if you trust it.`,
  );
}

function takesComments(file: string): boolean {
  return isSourceFile(file) || (configFormatOf(file) ?? "json") !== "json";
}

/** The TODO comments that an earlier run left, which are manual work until they are gone. */
function notesLeft(
  rules: readonly MigrationRule[],
  tree: FileTree,
  hasRun: (rule: string, file: string) => boolean,
): ManualSite[] {
  const ids = rules.map(({ id }) => id);
  const candidates = tree.files.filter(
    (file) => takesComments(file) && ids.some((id) => hasRun(id, file)),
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
