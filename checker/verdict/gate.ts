import type { Analysis } from "../analysis/job.js";
import type { Pair } from "../pair.js";
import type { CheckResult, Comparison, Finding, Release, Severity } from "../result.js";
import { isAddition } from "../rules/catalog.js";
import type { Manifest } from "../sources/manifest.js";
import { type Versioning, declaredRelease } from "./versioning.js";

export interface Policy {
  readonly versioning: Versioning;
  readonly strict: boolean;
  readonly release: Release | undefined;
}

/** Holds what was found against one baseline to what the release may do. */
export function judge(manifests: Pair<Manifest>, analysis: Analysis, policy: Policy): CheckResult {
  const { name, version } = manifests.new;
  const baseline = manifests.old.version;
  const findings = analysis.drafts.map(({ candidate: _, rule, severity, ...rest }): Finding => ({
    package: name,
    baseline,
    rule,
    severity,
    undecided: rule === "undecided",
    ...rest,
  }));
  const counted = findings.filter((finding) => !finding.waived);
  const fails = ({ severity }: Finding): boolean =>
    severity === "breaking" || (policy.strict && severity === "risky");
  const adds = (finding: Finding): boolean =>
    finding.severity === "risky" || isAddition(finding.rule);
  const allowed = policy.release ?? declaredRelease(baseline, version, policy.versioning);
  const compatible = counted.some(adds) ? "minor" : "patch";
  const required = counted.some(fails) ? "major" : compatible;
  const { compared, incomplete, warnings } = analysis;
  const ok = !incomplete && (required !== "major" || allowed === "major");
  const comparison: Comparison = {
    package: name,
    baseline,
    version,
    allowed,
    required,
    compared,
    ok,
    incomplete,
  };
  return { ok, comparisons: [comparison], findings, warnings };
}

const ORDER: readonly Severity[] = ["breaking", "risky", "compatible"];

export function combine(results: readonly CheckResult[]): CheckResult {
  const rank = ({ severity, waived }: Finding): number =>
    ORDER.indexOf(severity) + (waived ? ORDER.length : 0);
  return {
    ok: results.every((result) => result.ok),
    comparisons: results.flatMap((result) => result.comparisons),
    findings: results.flatMap((result) => result.findings).toSorted((a, b) => rank(a) - rank(b)),
    warnings: [...new Set(results.flatMap((result) => result.warnings))],
  };
}
