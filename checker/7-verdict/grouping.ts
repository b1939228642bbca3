// Tells each cause once. This comes after the acceptances, so that accepting an edit in one place
// does not excuse the same edit, made later, in another.

import { groupBy, listed } from "../../base/lists.js";
import type { Finding, Reach } from "../result.js";
import { type Change, nameOf } from "./acceptances/patterns.js";

/** The finding that is told for a cause, with the changes that it stands for, its own first. */
export interface Group {
  readonly finding: Finding;
  readonly changes: readonly Change[];
}

export function groupByCause(changes: readonly Change[]): Group[] {
  const positions = new Map(changes.map((change, index) => [change, index]));
  const positionOf = ({ changes: [lead] }: Group): number => (lead && positions.get(lead)) ?? 0;
  const alike = groupBy(changes, ({ finding }) =>
    JSON.stringify([
      finding.severity,
      finding.undecided,
      finding.waived,
      finding.fails,
      finding.inherited,
    ]),
  );
  return alike.flatMap(cover).toSorted((a, b) => positionOf(a) - positionOf(b));
}

/** Takes the cause that explains the most, then the one that explains the most of the rest, and so on. */
function cover(changes: readonly Change[]): Group[] {
  const sharers = new Map<string, Set<Change>>();
  for (const change of changes) {
    for (const cause of change.causes ?? []) {
      sharers.set(cause, (sharers.get(cause) ?? new Set<Change>()).add(change));
    }
  }
  const rest = new Set(changes);
  const groups: Group[] = [];
  for (let best = largest(sharers); best; best = largest(sharers)) {
    const members = [...best.members];
    groups.push(...groupOf(members, best.cause));
    for (const member of members) {
      rest.delete(member);
      for (const cause of member.causes ?? []) sharers.get(cause)?.delete(member);
    }
  }
  return [...groups, ...[...rest].flatMap((change) => groupOf([change], undefined))];
}

function largest(
  sharers: ReadonlyMap<string, ReadonlySet<Change>>,
): { cause: string; members: ReadonlySet<Change> } | undefined {
  let best;
  for (const [cause, members] of sharers) {
    if (members.size > (best?.members.size ?? 1)) best = { cause, members };
  }
  return best;
}

function groupOf(members: readonly Change[], cause: string | undefined): Group[] {
  const changes = members.toSorted((a, b) => rankOf(a.finding) - rankOf(b.finding));
  const [lead, ...others] = changes;
  if (!lead) return [];
  const places = [...others, ...changes.flatMap(({ effects = [] }) => effects)];
  const names = new Set(others.map(({ finding }) => nameOf(finding)));
  names.delete(nameOf(lead.finding));
  const remark =
    names.size > 0 ? `. The cause, ${cause}, also reaches ${listed([...names], 2)}` : "";
  const reaches = places.map(({ finding }) => reachOf(finding));
  return [
    { finding: { ...lead.finding, message: lead.finding.message + remark, reaches }, changes },
  ];
}

/** The best of a group has a short witness, is in the main entry, shows the edit, and is near the top. */
function rankOf({ witness, consumer, entry, symbol, before, after }: Finding): number {
  const lines = (witness ?? consumer?.witness)?.code.split("\n").length ?? 1000;
  // A declaration that came or went is the edit itself. One that changed may only pass it on.
  const shown = [before, after].filter((text) => text !== null).length;
  const distance = shown === 0 ? 2 : shown - 1;
  const depth = Math.min(symbol.split(".").length, 9);
  return Math.floor(lines / 16) * 60 + Number(entry !== ".") * 30 + distance * 10 + depth;
}

function reachOf({ entry, symbol, message, location }: Finding): Reach {
  return { entry, symbol, message, location };
}
