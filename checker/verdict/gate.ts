import path from "node:path";
import { type Acceptance, byEntry, coversBaseline, matches } from "../acceptances/store.js";
import type { Analysis } from "../analysis/job.js";
import type { Draft } from "../draft.js";
import type { Comparison, Finding, Release, StaleAcceptance } from "../result.js";
import { isAddition } from "../rules/catalog.js";
import type { Subject } from "../sources/open.js";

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
  subject: Subject,
  baseline: string,
  analysis: Analysis,
  policy: Policy,
): Judgement {
  const { allowed, strict } = policy;
  const acceptances = policy.acceptances.filter((each) => coversBaseline(each, baseline));
  const findings = analysis.drafts.map((each) => {
    const finding = toFinding(each, subject, baseline);
    const found = byEntry(finding).map((part) =>
      acceptances.find((pattern) => matches(pattern, part)),
    );
    const acceptance = isAcceptable(finding) && !found.includes(undefined) ? found[0] : undefined;
    return acceptance
      ? { ...finding, waived: "accepted" as const, reason: acceptance.reason }
      : finding;
  });
  const counted = findings.filter((finding) => finding.waived !== "exempt");
  const fails = ({ severity, waived }: Finding): boolean =>
    !waived && (severity === "breaking" || (strict && severity === "risky"));
  const adds = ({ severity, rule }: Finding): boolean =>
    severity !== "compatible" || isAddition(rule);
  const compatible = counted.some(adds) ? "minor" : "patch";
  const required = counted.some(fails) ? "major" : compatible;
  const { compared, incomplete } = analysis;
  const { name, version } = subject.manifest;
  const ok = !incomplete && (required !== "major" || allowed === "major");
  return {
    comparison: { package: name, baseline, version, allowed, required, compared, ok, incomplete },
    findings,
  };
}

function isAcceptable({ severity, waived }: Finding): boolean {
  return severity !== "compatible" && waived !== "exempt";
}

export function toFinding(found: Draft, { manifest, prefix }: Subject, baseline: string): Finding {
  const { rule, severity, waived, entry, otherEntries, symbol, message, before, after, witness } =
    found;
  const location = { ...found.location, file: path.posix.join(prefix, found.location.file) };
  const undecided = rule === "undecided";
  return {
    package: manifest.name,
    baseline,
    rule,
    severity,
    undecided,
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
          isAcceptable(finding) && byEntry(finding).some((part) => matches(acceptance, part)),
      );
    return covered.length > 0 && !covered.some(isNeeded);
  };
  return acceptances.filter(isStale).map(({ file, rule, symbol }) => ({ file, rule, symbol }));
}

const ORDER = ["breaking", "risky", "accepted", "compatible", "exempt"];

export function worstFirst(findings: readonly Finding[]): Finding[] {
  const rank = ({ severity, waived }: Finding): number => ORDER.indexOf(waived ?? severity);
  return findings.toSorted((a, b) => rank(a) - rank(b));
}
