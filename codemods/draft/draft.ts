import fs from "node:fs";
import path from "node:path";
import semver from "semver";
import { stringify } from "yaml";
import { checkIn } from "../../checker/check.js";
import { EvenkeelError } from "../../checker/errors.js";
import { type CommonOptions, type Session, inSession } from "../../checker/session.js";
import { relativePath, upwards } from "../../checker/sources/disk.js";
import { type Subject, openSource, published } from "../../checker/sources/open.js";
import { oneLine } from "../engine/edits/comments.js";
import { newlineOf } from "../engine/edits/style.js";
import { loadMigration } from "../engine/format/load.js";
import { migrationsSetting } from "../engine/library/shipped.js";
import { decode, encode } from "../engine/project/encoding.js";
import { bytesOf, put } from "../engine/writing/durable.js";
import { isCovered, needsRule } from "./coverage.js";
import { Inventory } from "./inventory.js";
import { type Proposal, propose } from "./proposals.js";

export interface DraftOptions extends CommonOptions {
  /** The new version, in any form that `check` takes. `cwd` by default. */
  readonly source?: string;
  /** The version that users come from, in the same forms. */
  readonly against: string;
  /** The file to write. By default `<version>/migration.yaml` in the package's folder of migrations. */
  readonly out?: string;
}

export interface DraftResult {
  /** From `cwd`. It is not written if there is no rule to add. */
  readonly file: string;
  /** The rules that were added. */
  readonly rules: readonly {
    readonly id: string;
    readonly kind: string;
    readonly review: string | null;
  }[];
  /** The package does not name a folder of migrations yet, so it would not ship this one. */
  readonly isUnlisted: boolean;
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

async function draftIn(session: Session, options: DraftOptions): Promise<DraftResult> {
  const current = await openSource(options.source ?? ".", session);
  const [subject, other] = current.subjects;
  if (!subject || other) {
    throw new EvenkeelError("A migration is for one package. Name its folder.");
  }
  const { name, version } = subject.manifest;
  const baselines = (await openSource(options.against, session, current.folder)).all;
  const baseline =
    baselines.find(({ manifest }) => manifest.name === name) ??
    (baselines.length === 1 ? baselines[0] : undefined);
  if (!baseline) {
    throw new EvenkeelError(`${options.against} does not hold ${name}. Name another baseline.`);
  }
  const [old, fresh] = [await baseline.open(), await subject.open()];
  const { findings, warnings, comparisons } = await checkIn(session, {}, current, [published(old)]);
  const incomplete = comparisons[0]?.incomplete;
  if (incomplete) throw new EvenkeelError(incomplete.reason);

  const from = semver.parse(old.manifest.version) ?? new semver.SemVer("0.0.0");
  const next = from.major === 0 ? `0.${from.minor + 1}.0` : `${from.major + 1}.0.0`;
  const to =
    semver.valid(version) && semver.gt(version, from)
      ? (semver.coerce(version)?.version ?? version)
      : next;
  const folder = migrationsFolderOf(subject);
  const usual =
    folder === undefined
      ? path.join(subject.home ?? session.cwd, "migration.yaml")
      : path.join(folder, to, "migration.yaml");
  const file = options.out === undefined ? usual : path.resolve(session.cwd, options.out);
  const label = relativePath(session.cwd, file);
  const existing = fs.existsSync(file) ? loadMigration(file, label, true).rules : [];
  const open = findings.filter((finding) => needsRule(finding) && !isCovered(finding, existing));
  session.progress("Looking for successors");
  const proposals =
    open.length > 0
      ? propose(open, {
          old: new Inventory(old),
          new: new Inventory(fresh),
          manifest: fresh.manifest,
        })
      : [];
  const rules = withIds(
    proposals,
    name,
    existing.map(({ id }) => id),
  );
  const usualRange =
    from.major === semver.major(to) ? `${from.major}.${from.minor}.x` : `${from.major}.x`;
  const range = from.prerelease.length > 0 ? `>=${from.version} <${to}` : usualRange;
  if (rules.length > 0) write(file, label, { package: name, from: range, to }, rules);
  return {
    file: label,
    rules: rules.map(({ id, fields, review }) => ({
      id,
      kind: Object.keys(fields)[0] ?? "",
      review: review ?? null,
    })),
    isUnlisted: folder === undefined && subject.home !== undefined,
    warnings,
  };
}

function migrationsFolderOf({ home }: Subject): string | undefined {
  if (home === undefined) return undefined;
  const name = migrationsSetting(home);
  return typeof name === "string" ? path.join(home, name) : undefined;
}

type Drafted = Proposal & { readonly id: string };

function withIds(
  proposals: readonly Proposal[],
  packageName: string,
  taken: readonly string[],
): Drafted[] {
  const ids = new Set(taken);
  return proposals.map((proposal) => {
    const words = proposal.subject
      .replace(`${packageName}/`, "")
      .replaceAll(/(?<=[a-z\d])(?=[A-Z])/g, "-")
      .toLowerCase()
      .match(/[a-z\d]+/g);
    const stem = words?.join("-") ?? "rule";
    let id = stem;
    for (let number = 2; ids.has(id); number += 1) id = `${stem}-${number}`;
    ids.add(id);
    return { ...proposal, id };
  });
}

function write(file: string, label: string, head: object, rules: readonly Drafted[]): void {
  const bytes = bytesOf(file);
  const schema =
    "# yaml-language-server: $schema=" + relativePath(path.dirname(file), schemaNear(file));
  const { text, encoding } = decode(bytes ?? Buffer.from(`${schema}\n${stringify(head)}rules:\n`));
  const indent = /^rules:.*\r?\n(?:\s*(?:#.*)?\r?\n)*( *)-/m.exec(text)?.[1] ?? "  ";
  const lines = rules.flatMap(({ id, fields, review }) => [
    ...(review === undefined ? [] : [`# REVIEW: ${oneLine(review)}.`]),
    ...stringify([{ id, ...fields }], { lineWidth: 96 })
      .trimEnd()
      .split("\n"),
  ]);
  const newline = newlineOf(text);
  const start = text.replace(/^rules:\s*\[\s*\]/m, "rules:").trimEnd();
  put(file, encode([start, ...lines.map((line) => indent + line), ""].join(newline), encoding));
  try {
    loadMigration(file, label, true);
  } catch (error) {
    put(file, bytes);
    throw new EvenkeelError(
      `Cannot add rules to ${label}. Make "rules" its last key, with one "- " for each rule.`,
      { cause: error },
    );
  }
}

function schemaNear(file: string): string {
  const homes = upwards(path.dirname(file)).filter((folder) =>
    fs.existsSync(path.join(folder, "package.json")),
  );
  const home =
    homes.find((folder) => fs.existsSync(path.join(folder, "node_modules/evenkeel"))) ??
    homes[0] ??
    path.dirname(file);
  return path.join(home, "node_modules/evenkeel/schemas/migration.json");
}
