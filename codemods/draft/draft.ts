import fs from "node:fs";
import path from "node:path";
import semver from "semver";
import { EvenkeelError } from "../../base/errors.js";
import { relativePath } from "../../base/files/paths.js";
import type { Package } from "../../base/packages/package.js";
import type { CommonOptions, Finding } from "../../checker/index.js";
import {
  checkPackages,
  inSession,
  openSource,
  published,
  type Session,
  type SourcePackage,
} from "../../checker/internal.js";
import { loadMigration } from "../engine/migrations/load.js";
import { migrationsSetting } from "../engine/migrations/shipped.js";
import type { MigrationRule } from "../engine/rules/rule.js";
import { attributed, isCovered, needsRule } from "./breaks.js";
import { type Head, addRules, withIds } from "./file.js";
import { Inventory } from "./inventory.js";
import { type Proposal, propose } from "./proposals.js";

/** What {@link draft} takes. */
export interface DraftOptions extends CommonOptions {
  /** The new version, in any form that `check` takes. `cwd` by default. */
  readonly source?: string | undefined;
  /** The version that users come from, in the same forms. */
  readonly against: string;
  /** The file to write. By default `<version>/migration.yaml` in the package's folder of migrations. */
  readonly out?: string | undefined;
}

/**
 * A rule that {@link draft} added.
 *
 * @sealed
 */
export interface DraftedRule {
  /** Its id, which no other rule of the file has. */
  readonly id: string;
  /** The key of its kind, such as `rename` or `manual`. */
  readonly kind: string;
  /** Why a person should look at it, if it is a guess. */
  readonly review: string | null;
}

/**
 * What {@link draft} wrote.
 *
 * @sealed
 */
export interface DraftResult {
  /** From `cwd`. It is not written if there is no rule to add. */
  readonly file: string;
  /** The rules that were added. */
  readonly rules: readonly DraftedRule[];
  /** The package does not name a folder of migrations yet, so it would not ship this one. */
  readonly unlisted: boolean;
  /** Those of the comparison. */
  readonly warnings: readonly string[];
}

/**
 * Writes a first migration from the breaks between two versions. A file that exists keeps all that
 * it has, and gains rules for the breaks that it does not cover.
 *
 * @throws {@link EvenkeelError} if a source cannot be read.
 */
export function draft(options: DraftOptions): Promise<DraftResult> {
  return inSession(options, (session) => draftIn(session, options));
}

interface Difference {
  readonly subject: SourcePackage;
  readonly old: Package;
  readonly new: Package;
  readonly breaks: readonly Finding[];
}

async function draftIn(session: Session, options: DraftOptions): Promise<DraftResult> {
  const difference = await compare(session, options);
  const { home } = difference.subject;
  const head = headOf(difference);
  const folder = migrationsFolderOf(home);
  const usual = folder === undefined ? (home ?? ".") : path.join(folder, head.to);
  const file = path.resolve(session.cwd, options.out ?? path.join(usual, "migration.yaml"));
  const label = relativePath(session.cwd, file);
  const existing = fs.existsSync(file) ? loadMigration(file, label, true).rules : [];
  const open = difference.breaks.filter((finding) => !isCovered(finding, existing));
  session.progress("Looking for successors");
  const taken = existing.map(({ id }) => id);
  const rules = withIds(proposalsFor(open, existing, difference), head.package, taken);
  if (rules.length > 0) addRules(file, label, head, rules);
  return {
    file: label,
    rules: rules.map(({ id, fields, review }) => ({
      id,
      kind: Object.keys(fields)[0] ?? "",
      review: review ?? null,
    })),
    unlisted: folder === undefined && home !== undefined,
    warnings: [...session.warnings],
  };
}

async function compare(session: Session, options: DraftOptions): Promise<Difference> {
  const current = await openSource(options.source ?? ".", session);
  const [subject, other] = current.subjects;
  if (!subject || other) {
    throw new EvenkeelError("A migration is for one package. Name its folder.");
  }
  const { name } = subject.manifest;
  const baselines = (await openSource(options.against, session, current.folder)).all;
  const baseline =
    baselines.find(({ manifest }) => manifest.name === name) ??
    (baselines.length === 1 ? baselines[0] : undefined);
  if (!baseline) {
    throw new EvenkeelError(`${options.against} does not hold ${name}. Name another baseline.`);
  }
  const [old, fresh] = [await baseline.open(), await subject.open()];
  const preparation = { opened: current, baselines: [published(old)] };
  const { result, ungrouped } = await checkPackages(session, {}, preparation);
  const incomplete = result.comparisons[0]?.incomplete;
  if (incomplete) throw new EvenkeelError(incomplete.reason);
  const breaks = ungrouped.filter((finding) => needsRule(finding, subject.manifest));
  return { subject, old, new: fresh, breaks: breaks.map((each) => attributed(each, breaks)) };
}

/** A package whose version is not raised yet is taken to head for its next breaking release. */
function headOf({ subject, old }: Difference): Head {
  const { name, version } = subject.manifest;
  const from = semver.parse(old.manifest.version) ?? new semver.SemVer("0.0.0");
  const next = from.major === 0 ? `0.${from.minor + 1}.0` : `${from.major + 1}.0.0`;
  const isRaised = semver.valid(version) !== null && semver.gt(version, from);
  const to = isRaised ? (semver.coerce(version)?.version ?? version) : next;
  if (from.prerelease.length > 0) return { package: name, from: `>=${from.version} <${to}`, to };
  const line = from.major === semver.major(to) ? `${from.major}.${from.minor}` : from.major;
  return { package: name, from: `${line}.x`, to };
}

function migrationsFolderOf(home: string | undefined): string | undefined {
  if (home === undefined) return undefined;
  const name = migrationsSetting(home);
  return typeof name === "string" ? path.join(home, name) : undefined;
}

function proposalsFor(
  breaks: readonly Finding[],
  existing: readonly MigrationRule[],
  { old, new: fresh }: Difference,
): Proposal[] {
  if (breaks.length === 0) return [];
  const { manifest } = fresh;
  return propose(breaks, existing, {
    old: new Inventory(old),
    new: new Inventory(fresh),
    manifest,
  });
}
