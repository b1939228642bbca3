// Tells each cause once. This comes after the acceptances, so that accepting an edit in one place
// does not excuse the same edit, made later, in another.

import { groupBy } from "../../base/lists.js";
import type { Finding, Reach } from "../result.js";
import type { Change } from "./acceptances/patterns.js";

/** The finding that is told for a cause, with the changes that it stands for, its own first. */
export interface Group {
  readonly finding: Finding;
  readonly changes: readonly Change[];
}

export function groupByCause(changes: readonly Change[]): Group[] {
  const positions = new Map(changes.map((change, index) => [change, index]));
  const keyOf = (change: Change): string => {
    const { severity, waived, fails, inherited, undecided } = change.finding;
    const cause = change.cause ?? positions.get(change);
    return JSON.stringify([cause, severity, waived, fails, inherited, undecided]);
  };
  return groupBy(changes, keyOf).flatMap((group) => {
    const ranked = group.toSorted((a, b) => rankOf(a.finding) - rankOf(b.finding));
    const [lead, ...others] = ranked;
    if (!lead) return [];
    const places = [...others, ...ranked.flatMap(({ effects = [] }) => effects)];
    const reaches = places.map(({ finding }) => reachOf(finding));
    return { finding: { ...lead.finding, reaches }, changes: ranked };
  });
}

/** The best of a group has a short witness, and is in the main entry. */
function rankOf({ witness, consumer, entry }: Finding): number {
  const lines = (witness ?? consumer?.witness)?.code.split("\n").length ?? 1000;
  return Math.floor(lines / 8) * 2 + Number(entry !== ".");
}

function reachOf({ entry, symbol, message, location }: Finding): Reach {
  return { entry, symbol, message, location };
}
