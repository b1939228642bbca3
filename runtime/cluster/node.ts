import type { Cell } from "../kernel/cell/cell.js";
import type { Settings } from "../kernel/config/settings.js";
import { Log } from "../kernel/events/log.js";
import type { KernelProps } from "../kernel/props.js";
import type { Provider } from "../kernel/provider.js";
import type { Ref } from "../kernel/refs/ref.js";
import type { System } from "../kernel/system.js";
import { kindOf, toError } from "../kernel/values.js";
import { type Member, MemberLeaving, MemberRemoved, MemberUp } from "../model/cluster.js";
import type { Logger } from "../model/logging.js";
import { Journal } from "./durable/journal.js";
import { durableMailboxes } from "./durable/mailbox.js";
import { leaveOnShutdown } from "./leaving.js";
import { Membership, type MembershipListener } from "./membership/membership.js";
import type { Grant, MemberRecord, Offer, ClusterView } from "./membership/state.js";
import { Bus, type BusListener } from "./nats/bus.js";
import { Addresses, AddressRef } from "./remoting/addresses.js";
import type { AddressedLetter } from "./remoting/channel.js";
import { deploy } from "./remoting/deployment.js";
import { Remoting } from "./remoting/remoting.js";
import { Routine } from "./routine.js";
import { type ClusterSettings, readSettings } from "./settings.js";
import { Regions } from "./sharding/regions.js";

/** A problem is logged once in this time, and so are at most this many problems. */
const QUIET_MILLISECONDS = 30_000;
const MAX_REPORTS = 50;

/** The provider `cluster`: it holds the parts of one node, and passes news between them. */
export class ClusterNode implements Provider, BusListener, MembershipListener {
  readonly settings: ClusterSettings;
  readonly address: string;
  readonly bus: Bus;
  readonly membership: Membership;
  readonly journal: Journal;
  readonly regions: Regions = new Regions(this);
  readonly addresses: Addresses = new Addresses(this);
  /** The actors that other nodes have deployed here. No guardian has them. */
  readonly guests = new Set<Ref>();
  readonly ticking: Routine;
  /** The last thing that went wrong since the connection was made. */
  problem: Error | undefined;
  private current: Remoting | undefined;
  private readonly reported = new Set<string>();
  private quietUntil = 0;

  constructor(readonly system: System) {
    this.settings = readSettings(system.config);
    this.address = this.addressOf(this.settings.nodeName);
    this.bus = new Bus(system.name, this.settings, this);
    this.membership = new Membership(this.bus, this.settings, this);
    this.journal = new Journal(this);
    this.ticking = new Routine(
      this.settings.heartbeat,
      () => this.tick(),
      (error) => this.report(error),
    );
  }

  get log(): Logger {
    return new Log(this.system.eventStream, `${this.address}/system/cluster`);
  }

  get remoting(): Remoting {
    return (this.current ??= new Remoting(this, this.membership.id));
  }

  start(): void {
    this.system.dispatchers.mailboxTypes.set("durable", durableMailboxes(this));
    this.current = this.remoting;
    leaveOnShutdown(this);
    this.bus.open();
    this.ticking.wake();
  }

  addressOf(nodeName: string): string {
    return `actors://${this.system.name}@${nodeName}`;
  }

  memberOf({ id, name, appVersion, status }: MemberRecord): Member {
    const address = this.addressOf(name);
    return { id, address, appVersion, status: status === "up" ? "up" : "leaving" };
  }

  rootOf(address: string): Ref | undefined {
    return address.startsWith(this.addressOf("")) ? new AddressRef(this, address) : undefined;
  }

  deploy(
    parent: Cell,
    name: string,
    props: KernelProps,
    block: Settings | undefined,
  ): Ref | undefined {
    if (!block?.hasPath("remote")) return undefined;
    const address = block.getString("remote");
    if (!this.rootOf(address)) block.reject("remote", `like "${this.addressOf("node-name")}"`);
    if (address === this.address) return undefined;
    return deploy(this, address, { parent: parent.self, name }, props);
  }

  offers(view: ClusterView): Offer[] {
    return this.regions.offers(view);
  }

  amend(grants: readonly Grant[]): readonly Grant[] {
    return this.regions.amend(grants);
  }

  onConnect(): void {
    if (this.problem) this.note("Connected to NATS.");
    this.problem = undefined;
    this.reported.clear();
    this.membership.onConnect();
    this.ticking.wake();
  }

  onView(previous: ClusterView): void {
    const { members } = this.membership.view;
    const removed = previous.members.filter(({ id }) => !this.membership.has(id));
    for (const { id } of removed) this.remoting.remove(id);
    this.regions.reconcile();
    for (const member of removed) this.announce(MemberRemoved, member, "was removed");
    for (const member of members) {
      const before = previous.members.find(({ id }) => id === member.id);
      if (!before) this.announce(MemberUp, member, "is up");
      if (member.status !== "up" && (before?.status ?? "up") === "up") {
        this.announce(MemberLeaving, member, "is leaving");
      }
    }
  }

  onLease(): void {
    if (this.membership.lease.isHeld) return this.regions.reconcile();
    this.regions.halt();
    if (this.membership.lease.isOver) return;
    this.log.warning("The lease was not renewed in time. Singletons and shards stop until it is.");
  }

  onExpulsion(): void {
    const old = this.remoting;
    this.log.warning("This node was removed from the cluster, and joins again as a new member.");
    this.current = new Remoting(this, this.membership.id);
    this.current.remove(old.id);
    old.close();
  }

  report(thrown: unknown): void {
    const error = toError(thrown);
    this.problem = error;
    if (performance.now() > this.quietUntil) {
      this.quietUntil = performance.now() + QUIET_MILLISECONDS;
      this.reported.clear();
    }
    if (this.reported.has(error.message) || this.reported.size >= MAX_REPORTS) return;
    this.reported.add(error.message);
    this.log.error("{}", error.name === "ClusterError" ? error.message : `NATS: ${error.message}`);
  }

  /** Says why a message cannot leave this process. */
  refuse({ to, message }: AddressedLetter, cause: unknown): void {
    const reason = toError(cause).message.replace(/\.$/, "");
    const template = "A message of type {} for {} cannot be sent: {}.";
    this.log.error(template, kindOf(message), to.path, reason);
  }

  private tick(): void {
    for (const { channel } of this.remoting.peers.values()) channel.tick();
    for (const region of this.regions.all) region.tick();
  }

  private announce(
    Event: new (member: Member) => object,
    record: MemberRecord,
    news: string,
  ): void {
    const member = this.memberOf(record);
    this.note(`${member.address}, of app-version ${member.appVersion}, ${news}.`);
    this.system.eventStream.publish(new Event(member));
  }

  private note(news: string): void {
    if (this.settings.logsLifecycle) this.log.info("{}", news);
  }
}
