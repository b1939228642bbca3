import type { Comparison, Finding } from "../../checker/index.js";
import { listed } from "../../checker/lists.js";

export interface Verdict {
  /** What limits the verdict, and what to do next. */
  readonly notes: readonly string[];
  readonly line: string;
}

export function verdictOf(comparison: Comparison, findings: readonly Finding[]): Verdict {
  const { package: name, version, baseline, incomplete, compared } = comparison;
  const worst = findings.find((finding) => !finding.waived && finding.severity !== "compatible");
  const isBlocked = comparison.required === "major" && comparison.allowed !== "major";
  const notes = [
    compared === "javascript" &&
      `${name} ${baseline} has no types, so only JavaScript exports and the manifest were compared.`,
    incomplete && `Not compared: ${listed(incomplete.unreached, 8)}.`,
    isBlocked &&
      worst &&
      `\`evenkeel explain ${worst.rule}\` says how to make the change compatibly. If it is meant to break, raise the version or pass --release major.`,
  ];
  const line = `${name} ${version} against ${baseline}: ${tally(findings)}. ${conclusion(comparison)}`;
  return { notes: notes.filter((note) => typeof note === "string"), line };
}

function tally(findings: readonly Finding[]): string {
  const kindOf = (finding: Finding): string =>
    finding.waived ?? (finding.undecided ? "undecided" : finding.severity);
  const counts = ["breaking", "risky", "undecided", "compatible", "exempt", "accepted"].flatMap(
    (kind) => {
      const count = findings.filter((finding) => kindOf(finding) === kind).length;
      return count > 0 ? `${count} ${kind}` : [];
    },
  );
  return counts.join(", ") || "no findings";
}

function conclusion({ allowed, required, incomplete }: Comparison): string {
  if (required === "major" && allowed !== "major") return "Fails: needs a major release.";
  if (incomplete) return "Incomplete.";
  if (required === "major") return "Passes as a major release.";
  return required === "minor" && allowed === "patch"
    ? "Passes, but adds enough for a minor."
    : "Passes.";
}
