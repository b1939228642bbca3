import path from "node:path";
import semver from "semver";
import { publishedFiles } from "../../checker/building/published-files.js";
import { EvenkeelError } from "../../checker/errors.js";
import type { CheckResult, Finding } from "../../checker/result.js";
import { type CommonOptions, inSession } from "../../checker/session.js";
import { relativePath } from "../../checker/sources/disk.js";
import { importName } from "../../checker/sources/manifest.js";
import { type Subject, openSource } from "../../checker/sources/open.js";
import type { Migration } from "../engine/format/load.js";
import type { Rule } from "../engine/format/rule.js";
import type { Reference } from "../engine/library/reference.js";
import { chainOf, isAhead } from "../engine/library/shipped.js";
import { migrationsOf } from "../engine/selection.js";

/** The kinds of rule that answer a break of the manifest. */
const MANIFEST_BREAKS: Readonly<Record<string, string>> = {
  "engines-raised": "engines",
  "peer-narrowed": "dependencies",
  "peer-required": "dependencies",
};

/**
 * The breaks of a check for which the package ships no rule. Accepted breaks count, since they break
 * users all the same; exempt ones do not.
 *
 * @throws {@link EvenkeelError} if a migration cannot be read, or would not be published.
 */
export function uncoveredBreaks(
  result: CheckResult,
  options: CommonOptions & { readonly source?: string } = {},
): Promise<Finding[]> {
  return inSession(options, async (session) => {
    const uncovered: Finding[] = [];
    for (const subject of (await openSource(options.source ?? ".", session)).subjects) {
      const breaks = result.findings.filter(
        (each) =>
          each.package === subject.manifest.name &&
          needsRule(each) &&
          !subject.manifest.optionalPeers.includes(each.symbol),
      );
      const migrations = breaks.length > 0 ? await shippedBy(subject) : [];
      uncovered.push(
        ...breaks.filter(
          (finding) =>
            !isCovered(
              finding,
              rulesBetween(finding.baseline, subject.manifest.version, migrations),
            ),
        ),
      );
    }
    return uncovered;
  });
}

async function shippedBy(subject: Subject): Promise<Migration[]> {
  const { home, manifest } = subject;
  const migrations = migrationsOf(
    manifest.name,
    home ?? (await subject.open()).root,
    manifest.version,
  );
  if (home === undefined) return migrations;
  const files = new Set(await publishedFiles(home, manifest));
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
function rulesBetween(baseline: string, version: string, migrations: readonly Migration[]): Rule[] {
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

/** A command that is gone, or a group out of step, is nothing that a user's code could be changed for. */
export function needsRule({ severity, waived, rule }: Finding): boolean {
  return (
    severity === "breaking" &&
    waived !== "exempt" &&
    !["bin-removed", "lockstep-mismatch"].includes(rule)
  );
}

export function isManifestBreak({ rule }: Finding): boolean {
  return Object.hasOwn(MANIFEST_BREAKS, rule);
}

/** A rule covers its subject and all that is inside it. */
export function isCovered(finding: Finding, rules: readonly Rule[]): boolean {
  if (isManifestBreak(finding)) {
    return rules.some(({ kind }) => kind === MANIFEST_BREAKS[finding.rule]);
  }
  const { path: own } = referenceOf(finding);
  const entries = specifiersOf(finding);
  const covers = ({ entry, path: names }: Reference, rule: Rule): boolean =>
    (entries.includes(entry) || entries.some((each) => rule.relocate?.(each) !== undefined)) &&
    names.every((name, index) => name === own[index]);
  // A member's new name is itself a break for those who implement its type.
  const namesOf = ({ subjects, renamesTo }: Rule): Reference[] =>
    subjects.flatMap((subject) =>
      renamesTo === undefined || subject.path.length < 2
        ? subject
        : [subject, { ...subject, path: [...subject.path.slice(0, -1), renamesTo] }],
    );
  return rules.some((rule) => namesOf(rule).some((subject) => covers(subject, rule)));
}

/** The modules that a finding stands for, as code imports them. */
export function specifiersOf(finding: Finding): string[] {
  return [finding.entry, ...finding.otherEntries].map((entry) => specifierOf(finding, entry));
}

function specifierOf(finding: Finding, entry: string): string {
  return importName(finding.package) + entry.slice(1);
}

export function referenceOf(finding: Finding): Reference {
  const names = finding.symbol.split(".").filter((name) => name !== "" && name !== "prototype");
  return { entry: specifierOf(finding, finding.entry), path: names };
}
