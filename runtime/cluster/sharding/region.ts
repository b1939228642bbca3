import type { Letter, Ref } from "../../kernel/refs/ref.js";
import { hash } from "../../kernel/routing/logics.js";
import { ClusterError, type Sharding, type ShardingOptions } from "../../model/cluster.js";
import { toMillis } from "../../model/duration.js";
import { freed } from "../membership/placement.js";
import { type Grant, SINGLETON } from "../membership/state.js";
import type { ClusterNode } from "../node.js";
import { Entities } from "./entities.js";
import { checkedId, EntityRef } from "./ref.js";

export const SINGLETON_ID = "instance";

export interface EntityLetter extends Letter {
  readonly id: string;
}

/** What this node knows of one shard, and the messages that wait for it. */
interface Slot {
  readonly shard: number;
  grant: Grant | undefined;
  /** Sent on this node. */
  outbound: EntityLetter[];
  /** Sent here by nodes that saw this one as the owner, in views up to `awaited`. */
  inbound: EntityLetter[];
  awaited: number;
  /** The fence of the grant that this node is letting go. */
  drained: number | undefined;
}

/**
 * Routes the messages of one type of entity. In a handoff, each node holds its messages back and
 * tells the owner so, behind the last one that it sent. When the owner has heard from all, it lets
 * its entities finish and frees the shard. So nothing is lost, and nothing overtakes.
 */
export class Region implements Sharding {
  readonly shards: number;
  readonly entities: Entities | undefined;
  /** Set while the other nodes divide this type into another number of shards. */
  conflict: ClusterError | undefined;
  /** How many messages wait on this node. */
  buffered = 0;
  private readonly idleLimit: number;
  private readonly slots = new Map<number, Slot>();
  private readonly refs = new Map<string, WeakRef<EntityRef>>();
  private readonly sweeper = new FinalizationRegistry<string>((id) => {
    if (!this.refs.get(id)?.deref()) this.refs.delete(id);
  });

  constructor(
    readonly node: ClusterNode,
    readonly kind: string,
    { props, shards = 100, passivateAfter = Infinity }: ShardingOptions,
  ) {
    if (!Number.isInteger(shards) || shards < 1 || shards > 1000) {
      throw new RangeError(`The number of shards must be from 1 to 1000, but is ${shards}.`);
    }
    this.shards = shards;
    this.idleLimit = toMillis(passivateAfter);
    this.entities = props && new Entities(this, props);
  }

  get owners(): Map<number, string> {
    const { members, grants } = this.node.membership.view;
    const addresses = new Map(members.map(({ id, name }) => [id, this.node.addressOf(name)]));
    const pairs = grants.flatMap(({ kind, shard, owner }) => {
      const address = kind === this.kind && owner ? addresses.get(owner) : undefined;
      return address ? [[shard, address] as const] : [];
    });
    return new Map(pairs);
  }

  entity(id: string): EntityRef {
    const known = this.refs.get(id)?.deref();
    if (known) return known;
    const ref = new EntityRef(this, checkedId(id));
    this.refs.set(id, new WeakRef(ref));
    this.sweeper.register(ref, id);
    return ref;
  }

  send(letter: EntityLetter, to: Ref): void {
    const { membership } = this.node;
    membership.lease.check();
    if (this.conflict || membership.status === "gone") return this.bury(letter);
    const slot = this.slotOf(this.shardOf(letter.id));
    if (slot.outbound.length === 0 && this.route(slot, letter, to)) return;
    if (!slot.grant && slot.outbound.length === 0) membership.refresh();
    this.hold(slot.outbound, letter);
  }

  arrive(letter: EntityLetter, revision: number): void {
    const { membership } = this.node;
    membership.lease.check();
    const slot = this.slotOf(this.shardOf(checkedId(letter.id)));
    const grant = slot.inbound.length === 0 ? this.openGrant(slot) : undefined;
    if (grant) return this.entities?.deliver(grant, letter);
    slot.awaited = Math.max(slot.awaited, revision);
    this.hold(slot.inbound, letter);
    membership.refresh();
  }

  hold(queue: EntityLetter[], letter: EntityLetter): void {
    if (this.buffered < this.node.settings.bufferSize) {
      this.buffered++;
      return void queue.push(letter);
    }
    const reason = `actors.cluster.buffer-size is used up for ${this.kind}`;
    this.node.report(new ClusterError(`Messages are dropped: ${reason}.`));
    this.bury(letter);
  }

  bury({ id, message, sender }: EntityLetter): void {
    this.node.system.deadLetter(message, sender, this.entity(id));
  }

  /** Acts on the present view, lease and connection. */
  reconcile(): void {
    const { membership } = this.node;
    for (const slot of this.slots.values()) slot.grant = undefined;
    for (const grant of membership.view.grants) {
      if (grant.kind === this.kind) this.slotOf(grant.shard).grant = grant;
    }
    const leaving = new Set<number>();
    for (const slot of this.slots.values()) {
      this.pump(slot);
      const { grant } = slot;
      if (grant?.owner !== membership.id || !grant.movingSince) continue;
      if (slot.drained !== grant.fence && this.isHeardFromAll(grant)) {
        slot.drained = grant.fence;
        leaving.add(slot.shard);
      }
    }
    this.startSingleton();
    if (leaving.size === 0) return;
    this.entities?.drain(leaving);
    membership.refresh();
  }

  /** Runs at each heartbeat. */
  tick(): void {
    this.entities?.sweep(this.idleLimit, this.node.settings.handoffTimeout);
  }

  /** One that has stopped comes back with the next view, so within a heartbeat. */
  private startSingleton(): void {
    const grant = this.kind.startsWith(SINGLETON) ? this.openGrant(this.slotOf(0)) : undefined;
    if (grant && !grant.movingSince) this.entities?.ensure(grant, SINGLETON_ID);
  }

  /** Asks for an owner for each shard that this node needs, and frees those that it has left. */
  amend(grants: readonly Grant[]): Grant[] {
    const { kind } = this;
    const wanted = new Set(kind.startsWith(SINGLETON) ? [0] : []);
    for (const { shard, outbound } of this.slots.values()) if (outbound.length) wanted.add(shard);
    const kept = grants.map((grant) => {
      if (grant.kind !== kind) return grant;
      const { shard, owner, fence } = grant;
      wanted.delete(shard);
      const isLetGo = owner === this.node.membership.id && this.slots.get(shard)?.drained === fence;
      return isLetGo && !this.entities?.has(shard) ? freed(grant) : grant;
    });
    return [...kept, ...[...wanted].map((shard) => freed({ kind, shard }))];
  }

  /** An entity has stopped. What was held for it is older than all else that waits. */
  onStopped(shard: number, held: EntityLetter[]): void {
    const slot = this.slotOf(shard);
    const grant = this.heldGrant(slot);
    if (grant) for (const letter of this.take(held)) this.entities?.deliver(grant, letter);
    else slot.inbound = [...held, ...slot.inbound];
    if (this.node.membership.status === "gone") this.pump(slot);
    if (!slot.grant || slot.drained !== slot.grant.fence) return;
    if (!this.entities?.has(shard)) this.node.membership.refresh();
    else if (held.length > 0) this.entities.drain(new Set([shard]));
  }

  private pump(slot: Slot): void {
    const { id, view, status } = this.node.membership;
    if (this.conflict || status === "gone") {
      for (const letter of [...this.take(slot.inbound), ...this.take(slot.outbound)]) {
        this.bury(letter);
      }
    }
    const grant = this.openGrant(slot);
    if (grant) for (const letter of this.take(slot.inbound)) this.entities?.deliver(grant, letter);
    else if (slot.inbound.length > 0 && slot.grant?.owner !== id && view.revision >= slot.awaited) {
      slot.outbound = [...slot.inbound.splice(0), ...slot.outbound];
    }
    let routed = 0;
    for (const letter of slot.outbound) {
      if (!this.route(slot, letter, this.entity(letter.id))) break;
      routed++;
    }
    this.buffered -= slot.outbound.splice(0, routed).length;
  }

  /** Tells whether the shard could take the message. */
  private route(slot: Slot, letter: EntityLetter, to: Ref): boolean {
    const { grant } = slot;
    const { remoting, membership } = this.node;
    if (!grant?.owner || grant.movingSince) return false;
    if (this.openGrant(slot)) {
      this.entities?.deliver(grant, letter);
      return true;
    }
    const peer = remoting.isOpen ? remoting.peer(grant.owner) : undefined;
    const { id, message, sender } = letter;
    peer?.post(["entity", this.kind, id, membership.view.revision], { to, message, sender });
    return peer !== undefined;
  }

  private isHeardFromAll({ movingSince }: Grant): boolean {
    const { membership, remoting } = this.node;
    return membership.view.members.every(
      ({ id }) => id === membership.id || (remoting.peers.get(id)?.seen ?? 0) >= movingSince,
    );
  }

  private heldGrant({ grant }: Slot): Grant | undefined {
    const { lease } = this.node.membership;
    lease.check();
    return grant?.owner === lease.id && lease.isHeld ? grant : undefined;
  }

  private openGrant(slot: Slot): Grant | undefined {
    return slot.drained === slot.grant?.fence ? undefined : this.heldGrant(slot);
  }

  private take(queue: EntityLetter[]): EntityLetter[] {
    this.buffered -= queue.length;
    return queue.splice(0);
  }

  /** Nodes of different releases must agree on this, so it can never change. */
  shardOf(id: string): number {
    return (hash(id) >>> 0) % this.shards;
  }

  private slotOf(shard: number): Slot {
    const known = this.slots.get(shard);
    if (known) return known;
    const slot = { shard, grant: undefined, drained: undefined, awaited: 0 };
    const created = { ...slot, outbound: [], inbound: [] };
    this.slots.set(shard, created);
    return created;
  }
}
