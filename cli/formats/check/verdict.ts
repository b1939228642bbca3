import { groupBy, listed } from "../../../base/lists.js";
import type { CheckResult, Comparison, Finding } from "../../../checker/index.js";
import { isFault, nameOf, traitsOf } from "../../../checker/internal.js";
import { keyOf } from "./changes.js";

interface Outcome {
  /** Yellow for a pass that left something unchecked. */
  readonly tone: "green" | "yellow" | "red";
  readonly line: string;
}

/** With `--require-migration`, a result also lists the breaks that have no rule. */
export interface Gated extends CheckResult {
  readonly uncovered?: readonly Finding[];
}

/** One line for each comparison, and one for each reason that packages had none. */
export function verdictsOf(result: Gated): Outcome[] {
  const skipped = groupBy(result.skipped, ({ reason }) => reason).map((group): Outcome => {
    const [first, second] = group;
    const names = second
      ? listed(
          group.map((each) => each.package),
          8,
        )
      : `${first?.package} ${first?.version}`;
    const reason = second ? `for each, ${first?.reason}` : first?.reason;
    return { tone: "yellow", line: `${names}: not checked, since ${reason}.` };
  });
  return [...result.comparisons.map((comparison) => verdictOf(comparison, result)), ...skipped];
}

function verdictOf(comparison: Comparison, { findings, base, uncovered = [] }: Gated): Outcome {
  const { package: name, version, baseline, unchecked } = comparison;
  const ownOf = (some: readonly Finding[]): Finding[] => {
    const all = some.filter((each) => each.package === name && each.baseline === baseline);
    // Two baselines of one version show a change twice.
    return groupBy(all, keyOf).flatMap((copies) => copies.slice(0, 1));
  };
  const own = ownOf(findings);
  const fault = own.find((each) => isFault(each) && each.fails);
  const bare = comparison.ok ? ownOf(uncovered).length : 0;
  const verdict =
    bare > 0 ? `Fails: ${bare} without a migration rule.` : conclusion(comparison, own);
  const inherited = own.filter((each) => each.inherited);
  const isChange = ({ rule }: Finding): boolean => traitsOf(rule).scope !== "release";
  const added = tally(own.filter((each) => !each.inherited && isChange(each)));
  const counts =
    inherited.length > 0
      ? `${added} in this change, and ${tally(inherited)} already on ${base}`
      : added;
  const gaps = unchecked.length > 0 ? ` Not checked: ${unchecked.join("; ")}.` : "";
  const passing = unchecked.length > 0 ? "yellow" : "green";
  return {
    tone: comparison.ok && !fault && bare === 0 ? passing : "red",
    line: `${name} ${version} against ${baseline}: ${counts}. ${fault ? faultOf(fault) : verdict}${gaps}`,
  };
}

function faultOf({ rule }: Finding): string {
  return traitsOf(rule).scope === "release"
    ? "Fails: needs a larger version."
    : "Fails: out of step with its group.";
}

/** The verdict lines that own up to something, for a format that has no such lines of its own. */
export function gapNotesOf(result: CheckResult): string[] {
  return verdictsOf(result).flatMap(({ tone, line }) => (tone === "yellow" ? line : []));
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
  if (findings.some(({ fails }) => fails)) {
    return allowed === "major"
      ? "Fails: removes what was not deprecated."
      : "Fails: needs a major release.";
  }
  if (incomplete) return "Incomplete.";
  if (required === "major") return "Passes as a major release.";
  return required === "minor" && allowed === "patch"
    ? "Passes, but adds enough for a minor."
    : "Passes.";
}
