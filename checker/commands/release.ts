import path from "node:path";
import semver from "semver";
import { digest } from "../../base/cache/folders.js";
import { EvenkeelError } from "../../base/errors.js";
import { writeInside } from "../../base/files/disk.js";
import { relativePath } from "../../base/files/paths.js";
import { listed } from "../../base/lists.js";
import { isPlaceholder } from "../../base/packages/versions.js";
import { openSource } from "../1-sources/open.js";
import { nameOf } from "../7-verdict/acceptances/patterns.js";
import { requiredRelease } from "../7-verdict/bump.js";
import { type Changesets, planOf, readChangesets } from "../7-verdict/changesets.js";
import { groupByCause } from "../7-verdict/grouping.js";
import { groupOf } from "../7-verdict/lockstep.js";
import { releaseNotes } from "../7-verdict/notes.js";
import type { Release, Skipped } from "../result.js";
import { type Session, inSession } from "../session.js";
import { SIZES, coreOf, largest, nextVersion } from "../versioning.js";
import type { Outcome } from "./check-package.js";
import { type CheckOptions, checkPackages } from "./check.js";

/** What {@link release} takes. */
export interface ReleaseOptions extends Omit<CheckOptions, "release" | "nextVersion" | "base"> {
  /** Write no changeset. */
  readonly dryRun?: boolean;
}

/**
 * The next release of one package.
 *
 * @sealed
 */
export interface PlannedRelease {
  readonly package: string;
  /** The version of its last release. */
  readonly baseline: string;
  /** The smallest release that fits the changes to its API. */
  readonly required: Release;
  /** The lowest stable version that fits them, its manifest, its changesets and its group. */
  readonly version: string;
  /** The changes, as Markdown. Empty if the API is as it was. */
  readonly notes: string;
  /** The changeset that was written, or would be, relative to `cwd`. */
  readonly changeset: string | null;
  /** Those of the comparison. */
  readonly unchecked: readonly string[];
}

/**
 * What {@link release} worked out.
 *
 * @sealed
 */
export interface ReleaseResult {
  readonly packages: readonly PlannedRelease[];
  /** The packages that have no release yet, or that changesets ignores. */
  readonly skipped: readonly Skipped[];
  readonly warnings: readonly string[];
}

/**
 * Gives the version that the changes since the last release call for, and notes on them. In a
 * project with changesets, it writes one for each package whose pending ones fall short.
 *
 * @throws {@link EvenkeelError} if the check cannot be done in full.
 */
export function release(options: ReleaseOptions = {}): Promise<ReleaseResult> {
  return inSession(options, (session) => releaseIn(session, options));
}

/** What the changes of one package call for, before its group is asked. */
interface Need extends Omit<PlannedRelease, "changeset"> {
  readonly outcome: Outcome;
}

export async function releaseIn(session: Session, options: ReleaseOptions): Promise<ReleaseResult> {
  const opened = await openSource(options.source ?? ".", session);
  const { outcomes, result } = await checkPackages(session, options, { opened, isThorough: true });
  const { comparisons, skipped } = result;
  const incomplete = comparisons.find((comparison) => comparison.incomplete)?.incomplete;
  if (incomplete) throw new EvenkeelError(incomplete.reason);
  const isOwn = opened.subjects.every(({ commit }) => commit === undefined);
  const pending = isOwn && opened.workspace ? await readChangesets(opened.workspace) : undefined;
  const all = outcomes.flatMap((outcome) => needOf(outcome) ?? []);
  const needs = all.filter((need) => !pending?.ignored.includes(need.package));
  const bumps = new Map(needs.map((need) => [need, pending && missingBump(need, pending)]));
  const changesets = pending && withRequests(pending, bumps);
  const versions = new Map(needs.map((need) => [need.package, versionOf(need, changesets)]));

  const packages = needs.map(({ outcome, ...need }, index): PlannedRelease => {
    const members = opened.workspace?.members ?? [];
    const group = groupOf(need.package, members, outcome.settings.lockstep);
    const names = [need.package, ...group.map(({ manifest }) => manifest.name)];
    const [version = need.version] = semver.rsort(
      names.flatMap((name) => versions.get(name) ?? []),
    );
    const bump = [...bumps.values()][index];
    const file = pending && bump && writeChangeset(need, bump, pending.folder, options);
    return { ...need, version, changeset: file ? relativePath(session.cwd, file) : null };
  });
  const ignored = all
    .filter((need) => !needs.includes(need))
    .map(({ outcome }): Skipped => {
      const { name, version } = outcome.subject.manifest;
      return { package: name, version, reason: "changesets ignores it" };
    });
  const remarks = [...bumps].flatMap(([need, bump]) => remarksOn(need, Boolean(pending) && !bump));
  return {
    packages,
    skipped: [...skipped, ...ignored],
    warnings: [...result.warnings, ...remarks],
  };
}

function remarksOn({ package: name, notes, outcome }: Need, isPlanned: boolean): string[] {
  const removals = (outcome.last?.changes ?? []).filter(({ unannounced }) => unannounced);
  const names = listed(removals.map(({ finding }) => nameOf(finding)));
  const remarks = [
    removals.length > 0 &&
      `check fails any release of ${name}, since ${names} went without a deprecation.`,
    isPlanned &&
      notes !== "" &&
      `The release of ${name} is large enough as planned, so its notes go into no changeset.`,
  ];
  return remarks.filter((remark) => remark !== false);
}

function needOf(outcome: Outcome): Need | undefined {
  const { last, settings } = outcome;
  if (!last) return undefined;
  const { package: name, baseline, version: own, unchecked } = last.comparison;
  if (isPlaceholder(baseline)) {
    throw new EvenkeelError(
      `The baseline of ${name} has the placeholder version ${baseline}, so none can follow from it. Name a release with --against.`,
    );
  }
  const changes = last.changes.map((change) => ({
    ...change,
    finding: { ...change.finding, message: change.unannounced ?? change.finding.message },
  }));
  const findings = groupByCause(changes).map(({ finding }) => finding);
  const required = requiredRelease(findings, settings.strict, settings.minimumBump);
  const lowest = nextVersion(baseline, required, settings.versioning);
  const version = !isPlaceholder(own) && semver.gte(coreOf(own), lowest) ? coreOf(own) : lowest;
  return {
    package: name,
    baseline,
    required,
    version,
    notes: releaseNotes(findings),
    unchecked,
    outcome,
  };
}

/** The smallest changeset that reaches the version. In 0.x, a break asks for a `minor` one. */
function missingBump(need: Need, changesets: Changesets): Release | undefined {
  const { version: own } = need.outcome.subject.manifest;
  const reaches = (version: string | null): boolean =>
    version !== null && semver.gte(coreOf(version), coreOf(need.version));
  if (need.notes === "" || reaches(afterChangesets(need, changesets))) return undefined;
  const from = isPlaceholder(own) ? need.baseline : own;
  return SIZES.find((size) => reaches(semver.inc(from, size))) ?? "major";
}

function afterChangesets(need: Need, changesets: Changesets): string | null {
  const plan = planOf(need.package, changesets);
  if (!plan) return semver.valid(coreOf(need.outcome.subject.manifest.version));
  return semver.inc(isPlaceholder(plan.from) ? need.baseline : plan.from, plan.release);
}

function withRequests(
  pending: Changesets,
  bumps: ReadonlyMap<Need, Release | undefined>,
): Changesets {
  const requested = new Map(pending.requested);
  for (const [need, bump] of bumps) {
    const size = largest([bump, requested.get(need.package)]);
    if (size) requested.set(need.package, size);
  }
  return { ...pending, requested };
}

function versionOf(need: Need, changesets: Changesets | undefined): string {
  const planned = changesets && afterChangesets(need, changesets);
  return planned && semver.gt(planned, need.version) ? planned : need.version;
}

/** The name ends in a hash of the text, so that no other changeset is overwritten. */
function writeChangeset(
  { package: name, notes }: Pick<Need, "package" | "notes">,
  bump: Release,
  folder: string,
  { dryRun }: ReleaseOptions,
): string {
  // Changesets makes an item of a list from the text, where a heading has no place.
  const body = notes.replaceAll(/^### (.*)/gm, "$1:");
  const text = `---\n${JSON.stringify(name)}: ${bump}\n---\n\n${body}`;
  const file = `${name.match(/[\w-]+/g)?.join("-")}-api-${digest(text).slice(0, 6)}.md`;
  if (!dryRun) writeInside(folder, file, text);
  return path.join(folder, file);
}
