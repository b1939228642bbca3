import path from "node:path";
import type { SourcePackage } from "../1-sources/open.js";
import type { Analysis } from "../6-analysis/job.js";
import type { RawFinding } from "../raw-finding.js";
import type { Comparison, Finding, Release, StaleAcceptance } from "../result.js";
import { traitsOf } from "../rules/catalog.js";
import { entriesOf, matches } from "./acceptances/patterns.js";
import { type Acceptance, coversBaseline } from "./acceptances/store.js";
import { isAcceptable, isBreak, isFault } from "./breaks.js";

export interface Policy {
  readonly strict: boolean;
  readonly allowed: Release;
  readonly acceptances: readonly Acceptance[];
}

export interface Judgement {
  readonly comparison: Comparison;
  readonly findings: readonly Finding[];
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
  const findings = analysis.findings.map((rawFinding): Finding => {
    const finding = withAcceptance(toFinding(rawFinding, subject, baseline), acceptances);
    return { ...finding, fails: allowed !== "major" && isBreak(finding, strict) };
  });
  const required = requiredRelease(findings, strict);
  const { compared, incomplete } = analysis;
  const { name, version } = subject.manifest;
  const ok = !incomplete && !findings.some(({ fails }) => fails);
  return {
    comparison: { package: name, baseline, version, allowed, required, compared, ok, incomplete },
    findings,
  };
}

/** A finding is accepted only when it is for each of its entries. */
function withAcceptance(finding: Finding, acceptances: readonly Acceptance[]): Finding {
  const found = entriesOf(finding).map((entry) =>
    acceptances.find((acceptance) => matches(acceptance, finding, entry)),
  );
  const [first] = found;
  if (!first || found.includes(undefined) || !isAcceptable(finding)) return finding;
  return { ...finding, waived: "accepted", reason: first.reason };
}

function requiredRelease(findings: readonly Finding[], strict: boolean): Release {
  if (findings.some((finding) => isBreak(finding, strict))) return "major";
  const adds = ({ severity, rule, waived }: Finding): boolean =>
    waived !== "exempt" && (severity !== "compatible" || traitsOf(rule).isAddition);
  return findings.some(adds) ? "minor" : "patch";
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
    fails: isFault(found),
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
    const isNeeded = ({ comparison, findings }: Judgement): boolean =>
      comparison.incomplete !== null ||
      findings.some(
        (finding) =>
          isAcceptable(finding) &&
          entriesOf(finding).some((entry) => matches(acceptance, finding, entry)),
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
