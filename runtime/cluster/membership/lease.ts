import { randomBytes } from "node:crypto";
import { performance } from "node:perf_hooks";
import { clearTimeout, setTimeout } from "node:timers";
import type { Bucket } from "./bucket.js";
import type { MemberRecord } from "./state.js";

/** The holder gives up this early, which leaves the rest of the lease for its actors to stop. */
const USABLE_SHARE = 0.75;

/**
 * This member's right to run shards and singletons. It counts from before a renewal is sent, and
 * the others count from after they have read it, so no two clocks need to agree on the time.
 */
export class Lease {
  readonly id: string = randomBytes(8).toString("hex");
  isHeld = false;
  isOver = false;
  private heldUntil = 0;
  private revision = 0;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly duration: number,
    private readonly onChange: () => void,
  ) {}

  /** After a pause of the process, messages may be handled before any timer rings. */
  check(): void {
    if (this.isHeld && performance.now() >= this.heldUntil) this.hold(false);
  }

  /** Tells whether the lease still exists. */
  async renew(bucket: Bucket): Promise<boolean> {
    const sentAt = performance.now();
    const renewed = await bucket.renew(this.id, this.revision);
    // Only the holder writes, so a newer revision is a renewal whose answer was lost.
    const revision = renewed ?? (await bucket.leaseOf(this.id));
    if (revision === undefined) return false;
    this.revision = revision;
    if (renewed === undefined) return this.renew(bucket);
    this.heldUntil = sentAt + this.duration * USABLE_SHARE;
    const left = this.heldUntil - performance.now();
    if (left <= 0 || this.isOver) return true;
    this.hold(true);
    this.timer = setTimeout(() => this.hold(false), left);
    return true;
  }

  end(): void {
    this.isOver = true;
    this.hold(false);
  }

  private hold(isHeld: boolean): void {
    clearTimeout(this.timer);
    if (isHeld === this.isHeld) return;
    this.isHeld = isHeld;
    this.onChange();
  }
}

/**
 * Revokes the leases of others that have not been renewed in time. A TTL on the bucket would also
 * expire them all while the server is down, and so end every ref for no node's fault.
 */
export class LeaseWatch {
  private sightings = new Map<string, { readonly revision: number; readonly since: number }>();

  /** Time in which this node could not see the bucket counts against nobody. */
  reset(): void {
    this.sightings = new Map();
  }

  /** The ids of the members whose leases are gone. */
  async expired(bucket: Bucket, members: readonly MemberRecord[]): Promise<string[]> {
    const { sightings } = this;
    for (const id of sightings.keys()) {
      if (!members.some((member) => member.id === id)) sightings.delete(id);
    }
    const inspect = async ({ id, lease }: MemberRecord): Promise<string[]> => {
      const revision = await bucket.leaseOf(id);
      if (revision === undefined) return [id];
      const seen = sightings.get(id);
      if (seen?.revision !== revision) sightings.set(id, { revision, since: performance.now() });
      else if (performance.now() - seen.since >= lease && sightings === this.sightings) {
        await bucket.revoke(id, revision);
        if ((await bucket.leaseOf(id)) === undefined) return [id];
      }
      return [];
    };
    return (await Promise.all(members.map(inspect))).flat();
  }
}
