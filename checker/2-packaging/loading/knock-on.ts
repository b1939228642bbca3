import type { RawFinding } from "../../raw-finding.js";
import type { RuleId } from "../../rules/catalog.js";

/** The faults that leave a file without its exports, or in another format. */
const CAUSES: readonly RuleId[] = ["script-invalid", "file-missing"];

const EFFECTS: readonly RuleId[] = [
  "require-fails",
  "esm-only",
  "default-import-lost",
  "javascript-export-removed",
];

/** Gives one cause to a fault that stops an entry from loading, and to all that the entry loses by it. */
export function withKnockOnEffects(findings: readonly RawFinding[]): RawFinding[] {
  const faults = findings.filter(({ rule }) => CAUSES.includes(rule));
  return findings.map((found) => {
    const isBehind = (fault: RawFinding): boolean =>
      EFFECTS.includes(found.rule) &&
      !found.witness &&
      [fault.entry, ...fault.otherEntries].includes(found.entry);
    const fault = faults.includes(found) ? found : faults.find(isBehind);
    if (!fault) return found;
    const cause = `the ${fault.rule === "file-missing" ? "missing file" : "fault"} at ${fault.location.file}:${fault.location.line}`;
    return { ...found, causes: [cause, ...(found.causes ?? [])] };
  });
}
