import { listed } from "../../../base/lists.js";
import type { CheckResult, Comparison, Finding } from "../../../checker/index.js";
import { isFault, nameOf } from "../../../checker/internal.js";

interface Outcome {
  readonly ok: boolean;
  readonly line: string;
}

/** With `--require-migration`, a result also lists the breaks that have no rule. */
export interface Gated extends CheckResult {
  readonly uncovered?: readonly Finding[];
}

/** One line for each comparison. */
export function verdictsOf({ comparisons, findings, uncovered = [] }: Gated): Outcome[] {
  return comparisons.map((comparison) => {
    const { package: name, version, baseline } = comparison;
    const own = findings.filter((each) => each.package === name && each.baseline === baseline);
    const isOutOfStep = own.some(isFault);
    const bare = comparison.ok ? own.filter((each) => uncovered.includes(each)).length : 0;
    const verdict =
      bare > 0 ? `Fails: ${bare} without a migration rule.` : conclusion(comparison, own);
    const end = isOutOfStep ? "Fails: out of step with its group." : verdict;
    return {
      ok: comparison.ok && !isOutOfStep && bare === 0,
      line: `${name} ${version} against ${baseline}: ${tally(own)}. ${end}`,
    };
  });
}

/** Why comparisons stopped early. */
export function failuresOf({ comparisons }: CheckResult): string[] {
  return comparisons.flatMap(({ incomplete }) => incomplete?.reason ?? []);
}

/** What limits the verdicts. */
export function caveatsOf({ comparisons, uncovered = [] }: Gated): string[] {
  const notes = comparisons.flatMap(({ package: name, baseline, compared, incomplete }) => [
    compared === "javascript"
      ? `${name} ${baseline} has no types, so only JavaScript exports and the manifest were compared.`
      : [],
    incomplete ? `Not compared: ${listed(incomplete.unreached, 8)}.` : [],
  ]);
  const bare = [...new Set(uncovered.map(nameOf))];
  const advice = `No migration rule covers ${listed(bare, 20)}. \`evenkeel draft --against SOURCE\` writes a first one for each.`;
  return [...new Set(notes.flat()), ...(bare.length > 0 ? [advice] : [])];
}

/** A sentence for each acceptance that matches nothing. */
export function staleNotesOf({ staleAcceptances }: CheckResult): string[] {
  return staleAcceptances.map(
    ({ file, rule, symbol }) =>
      `${file} accepts ${`${rule} ${symbol}`.trim()}, which matches nothing. Remove it.`,
  );
}

function tally(findings: readonly Finding[]): string {
  const kindOf = (finding: Finding): string =>
    finding.waived ?? (finding.undecided ? "undecided" : finding.severity);
  const counts = ["breaking", "risky", "undecided", "accepted", "compatible", "exempt"].flatMap(
    (kind) => {
      const count = findings.filter((finding) => kindOf(finding) === kind).length;
      return count > 0 ? `${count} ${kind}` : [];
    },
  );
  return counts.join(", ") || "no findings";
}

function conclusion(comparison: Comparison, findings: readonly Finding[]): string {
  const { allowed, required, incomplete } = comparison;
  if (findings.some(({ fails }) => fails)) return "Fails: needs a major release.";
  if (incomplete) return "Incomplete.";
  if (required === "major") return "Passes as a major release.";
  return required === "minor" && allowed === "patch"
    ? "Passes, but adds enough for a minor."
    : "Passes.";
}
