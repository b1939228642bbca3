import semver from "semver";
import { EvenkeelError } from "../../base/errors.js";
import type { Package } from "../../base/packages/package.js";
import { defaultBaselines } from "../1-sources/baselines.js";
import { type Source, type SourcePackage, openSource } from "../1-sources/open.js";
import { readAcceptances } from "../7-verdict/acceptances/store.js";
import { largest, pendingReleases } from "../7-verdict/changesets.js";
import {
  type Judgement,
  judge,
  staleAcceptances,
  toFinding,
  worstFirst,
} from "../7-verdict/gate.js";
import { checkLockstep, groupOf } from "../7-verdict/lockstep.js";
import { loadSettings } from "../config/load.js";
import type { Settings } from "../config/settings.js";
import type { CheckResult, Finding, Release, StaleAcceptance } from "../result.js";
import { type CommonOptions, type Session, inSession } from "../session.js";
import { declaredRelease, isPlaceholder } from "../versioning.js";
import { compareVersions } from "./compare.js";

/** What {@link check} takes. */
export interface CheckOptions extends CommonOptions {
  /**
   * What to check: the folder of a package, a workspace or a frozen report, a `.tgz` file,
   * `npm:name@range` or `git:ref`. `cwd` by default.
   */
  readonly source?: string;
  /** Its baselines, in the same forms. By default its frozen reports, or else its last release. */
  readonly against?: string | readonly string[];
  /** Fail on risky findings too. */
  readonly strict?: boolean;
  /** The release that is planned, in place of what the version and the changesets declare. */
  readonly release?: Release;
}

/**
 * Compares a package with its baselines, and says whether it may be released as its version.
 * Prints nothing, changes nothing in the project, and runs no code but the `build` command.
 *
 * @throws {@link EvenkeelError} if a source or the config cannot be read, or there is no baseline.
 */
export function check(options: CheckOptions = {}): Promise<CheckResult> {
  return inSession(options, (session) => checkIn(session, options));
}

interface Run {
  readonly session: Session;
  readonly options: CheckOptions;
  readonly current: Source;
  /** The baselines that were named; none if each package has its default ones. */
  readonly named: readonly Source[];
  readonly pending: ReadonlyMap<string, Release>;
}

interface Outcome {
  readonly judgements: readonly Judgement[];
  /** Findings that no baseline and no version can excuse. */
  readonly faults: readonly Finding[];
  readonly stale: readonly StaleAcceptance[];
}

export async function checkIn(
  session: Session,
  options: CheckOptions,
  opened?: Source,
  baselines: readonly Source[] = [],
): Promise<CheckResult> {
  const against = [options.against ?? []].flat();
  // Only a package that is built already is likely to need no compiler.
  if (!options.built) session.compiler.warmUp?.();
  session.progress(`Opening ${[options.source ?? ".", ...against].join(", ")}`);
  const current = opened ?? (await openSource(options.source ?? ".", session));
  if (current.subjects.length === 0) {
    throw new EvenkeelError("The workspace has no public package to check.");
  }
  const named = [...baselines];
  for (const source of against) named.push(await openSource(source, session, current.folder));
  const pending = current.workspace
    ? await pendingReleases(current.workspace.root)
    : new Map<string, Release>();
  const outcomes: Outcome[] = [];
  for (const subject of current.subjects) {
    outcomes.push(await checkSubject(subject, { session, options, current, named, pending }));
  }

  for (const { manifest } of named.flatMap((source) =>
    source.all.length > 1 ? source.subjects : [],
  )) {
    const isKept = current.all.some(
      (each) => each.manifest.name === manifest.name && !each.manifest.private,
    );
    if (!isKept) {
      session.warnings.add(`${manifest.name} is no longer a public package of the workspace.`);
    }
  }
  const judgements = outcomes.flatMap((outcome) => outcome.judgements);
  if (judgements.length === 0) throw noBaseline(current, against);
  const faults = outcomes.flatMap((outcome) => outcome.faults);
  const comparisons = judgements.map(({ comparison }) => comparison);
  return {
    ok: faults.length === 0 && comparisons.every((comparison) => comparison.ok),
    comparisons,
    findings: worstFirst([...faults, ...judgements.flatMap((judgement) => judgement.findings)]),
    staleAcceptances: outcomes.flatMap((outcome) => outcome.stale),
    warnings: [...session.warnings],
  };
}

async function checkSubject(subject: SourcePackage, run: Run): Promise<Outcome> {
  const { session, options, current } = run;
  const { name, version } = subject.manifest;
  const opened = await subject.open();
  const settings = await loadSettings(session, subject.home, opened.root);
  const baselines = await baselinesOf(subject, settings, run);
  if (baselines.length === 0) {
    session.warnings.add(`${name} has no baseline, so it counts as a new package.`);
  }
  const acceptances =
    subject.home === undefined ? [] : await readAcceptances(subject.home, session.cwd);
  const group = groupOf(name, current.workspace?.members ?? [], settings.lockstep);
  const planned = largest(
    [name, ...group.map(({ manifest }) => manifest.name)].map((each) => run.pending.get(each)),
  );

  const judgements: Judgement[] = [];
  for (const baseline of baselines) {
    const before = baseline.manifest;
    const analysis = await compareVersions({ old: baseline, new: opened }, settings, session);
    const allowed = options.release ?? allowedRelease(before.version, version, planned, settings);
    judgements.push(
      judge(subject, before.version, analysis, {
        strict: options.strict ?? false,
        allowed,
        acceptances,
      }),
    );
  }
  const member = group.find(({ manifest }) => manifest.name === name);
  const faults = member ? checkLockstep(member, group) : [];
  return {
    judgements,
    faults: faults.map((fault) => toFinding(fault, subject, baselines[0]?.manifest.version ?? "")),
    stale: staleAcceptances(acceptances, judgements),
  };
}

async function baselinesOf(
  subject: SourcePackage,
  { versioning }: Settings,
  { named, current, session }: Run,
): Promise<Package[]> {
  if (named.length === 0) return defaultBaselines(subject, versioning, session);
  const baselines: Package[] = [];
  for (const { all } of named) {
    const [only] = all.length === 1 && current.subjects.length === 1 ? all : [];
    const counterpart = all.find(({ manifest }) => manifest.name === subject.manifest.name) ?? only;
    if (counterpart) baselines.push(await counterpart.open());
  }
  return baselines;
}

/** A pending changeset counts as if the version had been raised by it. */
function allowedRelease(
  baseline: string,
  version: string,
  planned: Release | undefined,
  { versioning }: Settings,
): Release {
  const next = planned && semver.inc(isPlaceholder(version) ? baseline : version, planned);
  return planned === "major" ? planned : declaredRelease(baseline, next ?? version, versioning);
}

function noBaseline({ subjects }: Source, against: readonly string[]): EvenkeelError {
  const what =
    subjects.length === 1 ? (subjects[0]?.manifest.name ?? "") : "any package of the workspace";
  if (against.length > 0) {
    return new EvenkeelError(`${against.join(", ")} does not hold ${what}. Name another baseline.`);
  }
  return new EvenkeelError(
    `There is no baseline for ${what}: no frozen report, and no published version. ` +
      "Freeze one with `evenkeel report --release`, or name one with --against, such as git:main.",
  );
}
