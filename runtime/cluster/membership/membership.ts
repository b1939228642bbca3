import type { Bus } from "../nats/bus.js";
import { Routine } from "../routine.js";
import type { ClusterSettings } from "../settings.js";
import { Bucket } from "./bucket.js";
import { Lease, LeaseWatch } from "./lease.js";
import { place } from "./placement.js";
import {
  type Grant,
  type MemberRecord,
  NO_VIEW,
  type Offer,
  printState,
  type State,
  type ClusterView,
} from "./state.js";

export interface MembershipListener {
  offers(view: ClusterView): Offer[];
  /** Adds the shards that this node has messages for, and frees those that it has let go. */
  amend(grants: readonly Grant[]): readonly Grant[];
  onView(previous: ClusterView): void;
  onLease(): void;
  /** This member was removed, and the node goes on under a new id. */
  onExpulsion(): void;
  report(error: unknown): void;
}

/** Keeps this node in the cluster's state, and its view of that state fresh. */
export class Membership {
  view: ClusterView = NO_VIEW;
  lease: Lease;
  status: MemberRecord["status"] | "gone" = "up";
  /** Whether the state has this member, under its present id. */
  isListed = false;
  isStopped = false;
  private bucket: Promise<Bucket> | undefined;
  private readers: (() => void)[] = [];
  private expired: readonly string[] = [];
  private readonly watch = new LeaseWatch();
  private readonly renewing: Routine;
  private readonly watching: Routine;
  private readonly syncing: Routine;

  constructor(
    private readonly bus: Bus,
    private readonly settings: ClusterSettings,
    private readonly listener: MembershipListener,
  ) {
    this.lease = this.newLease();
    this.renewing = this.routine((bucket) => this.renew(bucket));
    this.watching = this.routine((bucket) => this.expel(bucket));
    this.syncing = this.routine((bucket) => this.sync(bucket));
    bus.subscribe("changed", () => this.refresh());
  }

  get id(): string {
    return this.lease.id;
  }

  has(id: string): boolean {
    return this.view.members.some((member) => member.id === id);
  }

  onConnect(): void {
    this.bucket = undefined;
    this.watch.reset();
    for (const routine of [this.renewing, this.watching, this.syncing]) routine.wake();
  }

  /** Reads the state and writes this node's wishes. `then` sees a view no older than this call. */
  refresh(then?: () => void): void {
    if (then) this.readers.push(then);
    this.syncing.wake();
  }

  /** Gives up this membership for a new one. The others remove the old when its lease runs out. */
  rejoin(): void {
    this.lease.end();
    this.isListed = false;
    if (this.status !== "up") return this.stop();
    this.lease = this.newLease();
    this.listener.onExpulsion();
    this.renewing.wake();
  }

  stop(): void {
    for (const routine of [this.renewing, this.watching, this.syncing]) routine.stop();
    this.status = "gone";
    this.isStopped = true;
    this.isListed = false;
    this.lease.end();
  }

  private newLease(): Lease {
    return new Lease(this.settings.lease, () => {
      this.listener.onLease();
      this.refresh();
    });
  }

  private routine(task: (bucket: Bucket) => Promise<void>): Routine {
    const run = async (): Promise<void> => {
      const { connection, systemName } = this.bus;
      if (connection) await task(await (this.bucket ??= Bucket.open(connection, systemName)));
    };
    return new Routine(this.settings.heartbeat, run, (error) => {
      this.bucket = undefined;
      this.watch.reset();
      if (this.bus.connection) this.listener.report(error);
    });
  }

  private async renew(bucket: Bucket): Promise<void> {
    const { lease } = this;
    if (this.status === "gone") return;
    if (!(await lease.renew(bucket)) && lease === this.lease) this.rejoin();
  }

  private async expel(bucket: Bucket): Promise<void> {
    const others = this.view.members.filter(({ id }) => id !== this.id);
    this.expired = await this.watch.expired(bucket, others);
    if (this.expired.length > 0) this.refresh();
  }

  private async sync(bucket: Bucket): Promise<void> {
    const { lease } = this;
    if (!this.isListed && !lease.isHeld && this.status !== "gone") return;
    const served = this.readers.length;
    const found = await bucket.read();
    if (lease !== this.lease) return;
    const isMissing = !found.members.some(({ id }) => id === lease.id);
    if (this.isListed && isMissing) return this.rejoin();
    const wanted = this.wish(found);
    const isSettled = printState(wanted) === printState(found);
    const revision = isSettled ? found.revision : await bucket.write(wanted, found.revision);
    if (revision === undefined) return this.refresh();
    if (!isSettled) this.bus.publish("changed", "");
    const removed = found.members.filter(({ id }) => !wanted.members.some((m) => m.id === id));
    const forgetting = Promise.allSettled(removed.map(({ id }) => bucket.forget(id)));
    if (this.status === "gone") await forgetting;
    if (lease === this.lease) this.adopt({ ...wanted, revision }, served);
  }

  private adopt(view: ClusterView, served: number): void {
    const previous = this.view;
    this.view = view;
    this.isListed = this.has(this.id);
    this.listener.onView(previous);
    for (const reader of this.readers.splice(0, served)) reader();
  }

  private wish(found: ClusterView): State {
    const { id, status, settings } = this;
    const members = found.members.filter((member) => !this.expired.includes(member.id));
    const index = members.findIndex((member) => member.id === id);
    const { nodeName: name, appVersion, lease } = settings;
    const hosts = this.listener.offers({ ...found, members });
    const own = status === "gone" ? [] : [{ id, name, appVersion, lease, status, hosts }];
    members.splice(index < 0 ? members.length : index, 1, ...own);
    const grants = this.listener.amend(found.grants);
    return place({ members, grants }, found.revision + 1, settings.rebalanceLimit);
  }
}
