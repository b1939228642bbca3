import path from "node:path";
import { digest } from "../../base/cache/folders.js";
import type { SourcePackage } from "../1-sources/open.js";
import type { Analysis } from "../6-analysis/job.js";
import type { Settings } from "../config/settings.js";
import type { RawFinding } from "../raw-finding.js";
import type { Comparison, Finding, Release, StaleAcceptance } from "../result.js";
import { traitsOf } from "../rules/catalog.js";
import { type Change, entriesOf, matches } from "./acceptances/patterns.js";
import { type Acceptance, coversBaseline } from "./acceptances/store.js";
import { isAcceptable, isBreak, isFault } from "./breaks.js";
import { requiredRelease } from "./bump.js";

export interface Policy extends Pick<Settings, "strict" | "rules" | "requireDeprecation"> {
  readonly allowed: Release;
  readonly acceptances: readonly Acceptance[];
}

export interface Judgement {
  readonly comparison: Comparison;
  readonly changes: readonly Change[];
}

/** Holds what was found against one baseline to what the release may do. */
export function judge(
  subject: SourcePackage,
  baseline: string,
  analysis: Analysis,
  policy: Policy,
): Judgement {
  const { allowed, strict } = policy;
  const acceptances = policy.acceptances.filter((each) => coversBaseline(each, baseline));
  const changes = analysis.findings.map((raw): Change => {
    const change = changeOf(raw);
    const found = toFinding(withSeverity(raw, policy.rules), subject, baseline);
    const effects = (raw.effects ?? []).map((effect) => ({
      finding: toFinding(effect, subject, baseline),
      change: changeOf(effect),
    }));
    const finding = withAcceptance({ finding: found, change, effects }, acceptances);
    const isUnannounced =
      policy.requireDeprecation && traitsOf(raw.rule).isRemoval && !raw.wasDeprecated;
    const fails = isBreak(finding, strict) && (allowed !== "major" || isUnannounced);
    const remark = fails && isUnannounced ? `, and ${baseline} did not deprecate it` : "";
    const unannounced = remark === "" ? undefined : finding.message;
    return {
      finding: { ...finding, fails, message: finding.message + remark },
      change,
      unannounced,
      causes: raw.causes,
      effects,
    };
  });
  const findings = changes.map(({ finding }) => finding);
  const required = requiredRelease(findings, strict);
  const { compared, incomplete, unchecked = [] } = analysis;
  const { name, version } = subject.manifest;
  const ok = !incomplete && !findings.some(({ fails }) => fails);
  const versions = { package: name, baseline, version };
  return {
    comparison: { ...versions, allowed, required, compared, ok, incomplete, unchecked },
    changes,
  };
}

const CHANGE_LENGTH = 10;

export function changeOf({ outcome = "" }: RawFinding): string {
  return digest(outcome).slice(0, CHANGE_LENGTH);
}

export function withSeverity(finding: RawFinding, rules: Settings["rules"]): RawFinding {
  return { ...finding, severity: rules[finding.rule] ?? finding.severity };
}

function withAcceptance(change: Change, acceptances: readonly Acceptance[]): Finding {
  const { finding } = change;
  const [first] = withEffects(change).flatMap((each) => acceptanceOf(each, acceptances) ?? []);
  if (!first || !isAcceptable(finding)) return finding;
  return { ...finding, waived: "accepted", reason: first.reason };
}

function withEffects(change: Change): Change[] {
  return [change, ...(change.effects ?? [])];
}

/** A finding is accepted only when it is for each of its entries. */
function acceptanceOf(change: Change, acceptances: readonly Acceptance[]): Acceptance | undefined {
  const found = entriesOf(change.finding).map((entry) =>
    acceptances.find((acceptance) => matches(acceptance, change, entry)),
  );
  return found.includes(undefined) ? undefined : found[0];
}

export function toFinding(
  found: RawFinding,
  { manifest, prefix }: Pick<SourcePackage, "manifest" | "prefix">,
  baseline: string,
): Finding {
  const { rule, severity, waived, entry, otherEntries, symbol, message, before, after, witness } =
    found;
  const location = { ...found.location, file: path.posix.join(prefix, found.location.file) };
  return {
    package: manifest.name,
    baseline,
    rule,
    severity,
    fails: isFault(found) && severity === "breaking",
    inherited: false,
    undecided: rule === "undecided",
    waived,
    reason: null,
    entry,
    otherEntries,
    symbol,
    message,
    location,
    before,
    after,
    witness,
    consumer: found.consumer,
    reaches: [],
  };
}

/** The acceptances that had a baseline to apply to, and matched nothing there. */
export function staleAcceptances(
  acceptances: readonly Acceptance[],
  judgements: readonly Judgement[],
): StaleAcceptance[] {
  const isStale = (acceptance: Acceptance): boolean => {
    const covered = judgements.filter(({ comparison }) =>
      coversBaseline(acceptance, comparison.baseline),
    );
    const isNeeded = ({ comparison, changes }: Judgement): boolean =>
      comparison.incomplete !== null ||
      changes
        .filter(({ finding }) => isAcceptable(finding))
        .flatMap(withEffects)
        .some((change) =>
          entriesOf(change.finding).some((entry) => matches(acceptance, change, entry)),
        );
    return covered.length > 0 && !covered.some(isNeeded);
  };
  return acceptances.filter(isStale).map(({ file, rule, symbol }) => ({ file, rule, symbol }));
}

const ORDER = ["breaking", "risky", "accepted", "compatible", "exempt"];

export function worstFirst<T extends Finding>(findings: readonly T[]): T[] {
  const rank = ({ severity, waived }: Finding): number => ORDER.indexOf(waived ?? severity);
  return findings.toSorted((a, b) => rank(a) - rank(b));
}
