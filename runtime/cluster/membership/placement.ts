import { type Grant, type MemberRecord, SINGLETON, type State } from "./state.js";

/**
 * Gives out the shards that have no owner, and marks those that have to move. Any node may do this,
 * since the result depends on the state alone. `revision` is above that of the state.
 */
export function place(state: State, revision: number, rebalanceLimit: number): State {
  const { members } = state;
  const isUpdating = newestOf(members).length < members.length;
  const kinds = new Set(state.grants.map(({ kind }) => kind));
  const grants = [...kinds].flatMap((kind) => {
    const hosts = members.filter((member) => member.hosts.some((offer) => offer.kind === kind));
    if (hosts.length === 0) return [];
    const candidates = candidatesOf(kind, hosts);
    const stays = (owner: MemberRecord): boolean =>
      kind.startsWith(SINGLETON) ? owner === candidates[0] : owner.status === "up";
    const current = state.grants
      .filter((grant) => grant.kind === kind)
      .map((grant) => {
        const owner = hosts.find(({ id }) => id === grant.owner);
        if (!owner) return freed(grant);
        return stays(owner) || grant.movingSince ? grant : { ...grant, movingSince: revision };
      });
    const given = allocate(current, candidates, revision);
    return isUpdating ? given : rebalance(given, candidates, revision, rebalanceLimit);
  });
  return { members, grants };
}

export function freed({ kind, shard }: Pick<Grant, "kind" | "shard">): Grant {
  return { kind, shard, owner: null, fence: 0, movingSince: 0 };
}

function candidatesOf(kind: string, hosts: readonly MemberRecord[]): MemberRecord[] {
  if (!kind.startsWith(SINGLETON)) return newestOf(hosts.filter(({ status }) => status === "up"));
  return hosts.filter(({ status }) => status !== "exiting").slice(0, 1);
}

function allocate(grants: Grant[], candidates: MemberRecord[], revision: number): Grant[] {
  const loads = loadsOf(grants, candidates);
  return grants.map((grant) => {
    const least = grant.owner === null ? sorted(loads)[0] : undefined;
    if (!least) return grant;
    least.count++;
    return { ...grant, owner: least.id, fence: revision };
  });
}

/** One round at a time, so that few entities are out of reach at once. */
function rebalance(
  grants: Grant[],
  candidates: MemberRecord[],
  revision: number,
  limit: number,
): Grant[] {
  if (grants.some((grant) => grant.movingSince)) return grants;
  const loads = loadsOf(grants, candidates);
  const moving = new Set<Grant | undefined>();
  for (let moves = 0; moves < limit; moves++) {
    const [least, ...others] = sorted(loads);
    const most = others.at(-1);
    if (!least || !most || most.count - least.count < 2) break;
    moving.add(grants.findLast((grant) => grant.owner === most.id && !moving.has(grant)));
    most.count--;
    least.count++;
  }
  return grants.map((grant) => (moving.has(grant) ? { ...grant, movingSince: revision } : grant));
}

interface Load {
  readonly id: string;
  count: number;
}

function loadsOf(grants: readonly Grant[], members: readonly MemberRecord[]): Load[] {
  return members.map(({ id }) => ({
    id,
    count: grants.filter(({ owner }) => owner === id).length,
  }));
}

function sorted(loads: readonly Load[]): Load[] {
  return loads.toSorted((a, b) => a.count - b.count);
}

function newestOf(members: readonly MemberRecord[]): MemberRecord[] {
  const versions = members.map(({ appVersion }) => appVersion);
  const newest = versions.toSorted(compareVersions).at(-1) ?? "";
  return members.filter(({ appVersion }) => compareVersions(appVersion, newest) === 0);
}

const byNumbers = new Intl.Collator("en", { numeric: true });

/** As in SemVer, a prerelease comes before its release and build data counts for nothing. */
export function compareVersions(a: string, b: string): number {
  const [[coreA, tagA], [coreB, tagB]] = [partsOf(a), partsOf(b)];
  return (
    byNumbers.compare(coreA, coreB) ||
    Number(!tagA) - Number(!tagB) ||
    byNumbers.compare(tagA, tagB)
  );
}

function partsOf(version: string): [core: string, tag: string] {
  const [, core = "", tag = ""] = /^([\d.]*)-?([^+]*)/.exec(version) ?? [];
  return [core.replace(/(?:\.0+)+$/, ""), tag];
}
