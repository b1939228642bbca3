import semver from "semver";
import { EvenkeelError } from "../../base/errors.js";
import { isPlaceholder } from "../../base/packages/versions.js";
import { type Source, openSource } from "../1-sources/open.js";
import { readChangesets } from "../7-verdict/changesets.js";
import { worstFirst } from "../7-verdict/gate.js";
import { groupByCause } from "../7-verdict/grouping.js";
import type { CheckResult, Finding, Release, Skipped } from "../result.js";
import { type CommonOptions, type Session, inSession } from "../session.js";
import { BaseBranch } from "./base-branch.js";
import { type Outcome, type Run, checkPackage } from "./check-package.js";

/** What {@link check} takes. */
export interface CheckOptions extends CommonOptions {
  /**
   * What to check: the folder of a package, a workspace or a frozen report, a `.tgz` file,
   * `npm:name@range` or `git:ref`. `cwd` by default.
   */
  readonly source?: string;
  /** Its baselines, in the same forms. By default its frozen reports and its last release. */
  readonly against?: string | readonly string[];
  /** Fail on risky findings too. */
  readonly strict?: boolean;
  /** The release that is planned, in place of what the version and the changesets declare. */
  readonly release?: Release;
  /** The version that is about to be published, where a release tool keeps it out of the manifest. */
  readonly nextVersion?: string;
  /** The git ref that a pull request targets. Findings that it has too are marked as inherited. */
  readonly base?: string;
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

export async function checkIn(
  session: Session,
  options: CheckOptions,
  opened?: Source,
): Promise<CheckResult> {
  return (await checkPackages(session, options, { opened })).result;
}

interface Preparation extends Pick<Run, "isThorough"> {
  readonly opened?: Source | undefined;
  /** These are taken as they are, with no look at the package's releases. */
  readonly baselines?: readonly Source[] | undefined;
}

export interface Checked {
  /** One for each package of the source. */
  readonly outcomes: readonly Outcome[];
  readonly result: CheckResult;
  /** A finding for each edit, where the result has one for each cause. Worst first. */
  readonly ungrouped: readonly Finding[];
}

export async function checkPackages(
  session: Session,
  options: CheckOptions,
  { opened, baselines, isThorough }: Preparation = {},
): Promise<Checked> {
  const against = [options.against ?? []].flat();
  if (options.nextVersion !== undefined && semver.valid(options.nextVersion) === null) {
    throw new EvenkeelError(`${options.nextVersion} is not a version. Write it like 2.0.0-beta.1.`);
  }
  // Only a package that is built already is likely to need no compiler.
  if (!options.built) session.compiler.warmUp?.();
  session.progress(`Opening ${[options.source ?? ".", ...against].join(", ")}`);
  const current = opened ?? (await openSource(options.source ?? ".", session));
  if (current.subjects.length === 0) {
    throw new EvenkeelError("The workspace has no public package to check.");
  }
  const named = [...(baselines ?? [])];
  for (const source of against) named.push(await openSource(source, session, current.folder));
  const run: Run = {
    session,
    options,
    current,
    named,
    configured: new Map(),
    changesets: current.workspace && (await readChangesets(current.workspace)),
    base: options.base ? await BaseBranch.open(options.base, current, session) : undefined,
    isGate: baselines === undefined,
    isThorough,
  };
  const outcomes: Outcome[] = [];
  for (const subject of current.subjects) outcomes.push(await checkPackage(subject, run));
  if (outcomes.every(({ judgements }) => judgements.length === 0)) {
    throw noBaseline(outcomes, against);
  }
  const changes = outcomes.flatMap(({ judgements }) => judgements).flatMap((each) => each.changes);
  return {
    outcomes,
    ungrouped: worstFirst(changes.map(({ finding }) => finding)),
    result: resultOf(outcomes, [...current.passedOver, ...withdrawn(named, current)], session),
  };
}

function resultOf(
  outcomes: readonly Outcome[],
  passedOver: readonly Skipped[],
  { warnings }: Session,
): CheckResult {
  const judgements = outcomes.flatMap((outcome) => outcome.judgements);
  const faults = outcomes.flatMap((outcome) => outcome.faults);
  const comparisons = judgements.map(({ comparison }) => comparison);
  const groups = judgements.flatMap(({ changes }) => groupByCause(changes));
  const findings = groups.map(({ finding }) => finding);
  return {
    ok: !faults.some(({ fails }) => fails) && comparisons.every((comparison) => comparison.ok),
    comparisons,
    findings: worstFirst([...faults, ...findings]),
    staleAcceptances: outcomes.flatMap((outcome) => outcome.stale),
    warnings: [...warnings],
    skipped: [...outcomes.flatMap((outcome) => outcome.skipped ?? []), ...passedOver],
    base: outcomes.find((outcome) => outcome.base !== undefined)?.base ?? null,
  };
}

/** The packages that a named baseline publishes, and the workspace no longer does. */
function withdrawn(named: readonly Source[], { all, subjects, passedOver }: Source): Skipped[] {
  const kept = [...subjects, ...all.filter(({ manifest }) => !manifest.private)];
  const names = new Set([
    ...kept.map(({ manifest }) => manifest.name),
    ...passedOver.map((each) => each.package),
  ]);
  return named
    .flatMap((source) => (source.all.length > 1 ? source.subjects : []))
    .filter(({ manifest }) => !names.has(manifest.name))
    .map(({ manifest: { name, version } }) => {
      return {
        package: name,
        version,
        reason: "it is no longer a public package of the workspace",
      };
    });
}

function noBaseline(outcomes: readonly Outcome[], against: readonly string[]): EvenkeelError {
  const { package: name = "", version = "", reason = "" } = outcomes[0]?.skipped ?? {};
  const what = outcomes.length === 1 ? name : "any package of the workspace";
  if (against.length > 0) {
    return new EvenkeelError(`${against.join(", ")} does not hold ${what}. Name another baseline.`);
  }
  return new EvenkeelError(
    `There is no baseline for ${what}${outcomes.length === 1 ? "" : `, such as ${name}`}: ${reason}. ` +
      `${isPlaceholder(version) ? "Until its first release," : "Freeze one with `evenkeel report --release`, or"} name one with --against, such as git:main.`,
  );
}
