import { ClusterError } from "../../model/cluster.js";

/** Shards move from a member that is `leaving`, and then singletons from one that is `exiting`. */
export const STATUSES = ["up", "leaving", "exiting"] as const;

export interface MemberRecord {
  readonly id: string;
  readonly name: string;
  readonly appVersion: string;
  readonly lease: number;
  readonly status: (typeof STATUSES)[number];
  readonly hosts: readonly Offer[];
}

/** A type of entity that a member can host. A singleton is such a type, with one shard. */
export interface Offer {
  readonly kind: string;
  readonly shards: number;
}

/** Who may run a shard. It changes hands only when its owner lets go or is removed. */
export interface Grant {
  readonly kind: string;
  readonly shard: number;
  readonly owner: string | null;
  /** The revision from which the owner has it. */
  readonly fence: number;
  /** The revision from which the owner is to let go, or 0. */
  readonly movingSince: number;
}

/** All that the nodes agree on. It is one value of the bucket, changed by compare-and-set. */
export interface State {
  /** The oldest first. */
  readonly members: readonly MemberRecord[];
  readonly grants: readonly Grant[];
}

export interface ClusterView extends State {
  readonly revision: number;
}

export const NO_VIEW: ClusterView = { members: [], grants: [], revision: 0 };

export const SINGLETON = "singleton-";

export function isMemberId(text: unknown): text is string {
  return typeof text === "string" && /^[\da-f]{16}$/.test(text);
}

export function printState({ members, grants }: State): string {
  return JSON.stringify({ members, grants });
}

export function parseState(text: string): State {
  try {
    const { members, grants }: Record<string, unknown> = JSON.parse(text);
    if (isListOf(members, isMember) && isListOf(grants, isGrant)) return { members, grants };
  } catch {
    // Refused below, like any other value that is no state.
  }
  throw new ClusterError('The key "state" of the cluster\'s bucket is malformed.');
}

function isListOf<T>(value: unknown, test: (item: unknown) => item is T): value is T[] {
  return Array.isArray(value) && value.every(test);
}

function isMember(value: unknown): value is MemberRecord {
  const { id, name, appVersion, lease, status, hosts }: Record<string, unknown> = Object(value);
  return (
    isMemberId(id) &&
    typeof name === "string" &&
    typeof appVersion === "string" &&
    typeof lease === "number" &&
    STATUSES.some((each) => each === status) &&
    isListOf(hosts, isOffer)
  );
}

function isOffer(value: unknown): value is Offer {
  const { kind, shards }: Record<string, unknown> = Object(value);
  return typeof kind === "string" && Number.isInteger(shards);
}

function isGrant(value: unknown): value is Grant {
  const { kind, shard, owner, fence, movingSince }: Record<string, unknown> = Object(value);
  return (
    typeof kind === "string" &&
    (owner === null || isMemberId(owner)) &&
    [shard, fence, movingSince].every(Number.isInteger)
  );
}
