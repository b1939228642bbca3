// The causes that show only in all the findings about one type's members together.

import { groupBy } from "../../base/lists.js";
import { type RawFinding, removalOf } from "../raw-finding.js";

/** A changelog names this many removed members one by one, and no more. */
const MAX_NAMED_REMOVALS = 5;

export function withMemberCauses(findings: readonly RawFinding[]): RawFinding[] {
  const counted = findings.filter(({ waived }) => !waived);
  const causes = new Map(groupBy(counted, holderOf).flatMap(causesAmong));
  const gone = counted.filter(({ rule }) => rule === "export-removed");
  const names = new Set(gone.map(({ symbol }) => symbol));
  for (const found of gone) {
    const path = found.symbol.split(".");
    const holders = path.map((_, index) => path.slice(0, index + 1).join("."));
    causes.set(found, removalOf(holders.find((name) => names.has(name)) ?? found.symbol));
  }
  return findings.map((found) => {
    const cause = causes.get(found);
    return cause === undefined ? found : { ...found, causes: [...(found.causes ?? []), cause] };
  });
}

function causesAmong(siblings: readonly RawFinding[]): [RawFinding, string][] {
  const removed = siblings.filter(({ rule }) => rule === "member-removed");
  if (removed.length > MAX_NAMED_REMOVALS) {
    return removed.map((found) => [found, `the removal of much of \`${holderOf(found)}\``]);
  }
  const added = siblings.filter(
    ({ rule, before }) => rule === "member-required" && before === null,
  );
  const [gone, come] = [removed[0], added[0]];
  if (!gone || !come || removed.length + added.length > 2) return [];
  const isRenamed = gone.before && come.after && typeIn(gone.before) === typeIn(come.after);
  return isRenamed
    ? [gone, come].map((found) => [found, `the renaming of \`${gone.symbol}\``])
    : [];
}

function holderOf({ symbol }: RawFinding): string {
  return symbol.replace(/\.[^.]*$/, "");
}

/** What follows the name in the declaration of a member. */
function typeIn(declaration: string): string {
  return declaration.replace(/^[^:(<]*/, "");
}
