import { groupBy, listed } from "../../base/lists.js";
import type { RawFinding } from "../raw-finding.js";

/** One change shows again in each copy of the declarations, such as those for ESM and CommonJS. */
export function mergeCopies(findings: readonly RawFinding[]): RawFinding[] {
  const copies = groupBy(findings, ({ rule, severity, message, waived }) =>
    JSON.stringify([rule, severity, message, waived]),
  );
  return copies.flatMap(([first, ...others]) => {
    if (!first) return [];
    const elsewhere = [...new Set(others.map(({ entry }) => entry))].filter(
      (entry) => entry !== first.entry,
    );
    const isAside = elsewhere.length === 0 || first.entry === ".";
    const message = isAside ? first.message : `${first.message}; so too in ${listed(elsewhere)}`;
    return { ...first, message, otherEntries: [...first.otherEntries, ...elsewhere] };
  });
}
