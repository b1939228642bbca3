import path from "node:path";
import semver from "semver";
import { EvenkeelError } from "../../base/errors.js";
import { relativePath } from "../../base/files/paths.js";
import type { CheckOptions, CheckResult, Finding } from "../../checker/index.js";
import {
  checkPackages,
  inSession,
  openSource,
  type SourcePackage,
} from "../../checker/internal.js";
import type { Migration } from "../engine/migrations/load.js";
import { migrationsOf } from "../engine/migrations/selection.js";
import { chainOf, isAhead } from "../engine/migrations/shipped.js";
import type { MigrationRule } from "../engine/rules/rule.js";
import { attributed, isCovered, needsRule } from "./breaks.js";

/**
 * What {@link checkCoverage} found. It is `ok` only if the check is, and no break is uncovered.
 *
 * @sealed
 */
export interface CoverageResult extends CheckResult {
  /** The findings that call for a rule, and have none. Their `fails` speaks of the check alone. */
  readonly uncovered: readonly Finding[];
}

/**
 * Checks a package as `check` does, and also requires a rule for each break in the migrations that
 * it ships. Accepted breaks count, since they break users all the same; exempt ones do not.
 *
 * @throws {@link EvenkeelError} where `check` does, and if a migration cannot be read or would not
 * be published.
 */
export function checkCoverage(options: CheckOptions = {}): Promise<CoverageResult> {
  return inSession(options, async (session) => {
    const current = await openSource(options.source ?? ".", session);
    const { result, ungrouped } = await checkPackages(session, options, { opened: current });
    const uncovered: Finding[] = [];
    for (const subject of current.subjects) {
      uncovered.push(...(await uncoveredIn(subject, ungrouped)));
    }
    return { ...result, ok: result.ok && uncovered.length === 0, uncovered };
  });
}

async function uncoveredIn(
  subject: SourcePackage,
  findings: readonly Finding[],
): Promise<Finding[]> {
  const { manifest } = subject;
  const breaks = findings.filter(
    (each) => each.package === manifest.name && needsRule(each, manifest),
  );
  if (breaks.length === 0) return [];
  const migrations = await shippedBy(subject);
  const baselines = [...new Set(breaks.map(({ baseline }) => baseline))];
  const rules = new Map(
    baselines.map((baseline) => [baseline, rulesBetween(baseline, manifest.version, migrations)]),
  );
  return breaks.filter(
    (each) => !isCovered(attributed(each, breaks), rules.get(each.baseline) ?? []),
  );
}

async function shippedBy(subject: SourcePackage): Promise<Migration[]> {
  const { home, manifest } = subject;
  const migrations = migrationsOf(
    manifest.name,
    home ?? (await subject.open()).root,
    manifest.version,
  );
  if (home === undefined) return migrations;
  const { files } = await subject.open();
  const left = migrations.find(
    ({ file, isTrusted }) => !isTrusted && !files.has(relativePath(home, file)),
  );
  if (left) {
    throw new EvenkeelError(
      `${manifest.name} would not publish ${relativePath(home, left.file)}. Add ${relativePath(home, path.dirname(left.file))} to "files" in its package.json.`,
    );
  }
  return migrations;
}

/** A version that is not raised for the break yet sets no bound on the migrations that count. */
function rulesBetween(
  baseline: string,
  version: string,
  migrations: readonly Migration[],
): MigrationRule[] {
  if (!semver.valid(baseline)) return migrations.flatMap(({ rules }) => rules);
  const isRaised =
    semver.valid(version) !== null &&
    (semver.gtr(version, `^${baseline}`) ||
      (semver.prerelease(baseline) !== null && semver.gt(version, baseline)));
  const chain = isRaised
    ? chainOf(migrations, baseline, version)
    : migrations.filter((each) => isAhead(each, baseline));
  return chain.flatMap(({ rules }) => rules);
}
