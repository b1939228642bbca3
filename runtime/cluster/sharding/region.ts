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
interface ShardState {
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
  private readonly shardStates = new Map<number, ShardState>();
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
    const shardState = this.shardStateOf(this.shardOf(letter.id));
    if (shardState.outbound.length === 0 && this.route(shardState, letter, to)) return;
    if (!shardState.grant && shardState.outbound.length === 0) membership.refresh();
    this.hold(shardState.outbound, letter);
  }

  arrive(letter: EntityLetter, revision: number): void {
    const { membership } = this.node;
    membership.lease.check();
    const shardState = this.shardStateOf(this.shardOf(checkedId(letter.id)));
    const grant = shardState.inbound.length === 0 ? this.openGrant(shardState) : undefined;
    if (grant) return this.entities?.deliver(grant, letter);
    shardState.awaited = Math.max(shardState.awaited, revision);
    this.hold(shardState.inbound, letter);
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
    for (const shardState of this.shardStates.values()) shardState.grant = undefined;
    for (const grant of membership.view.grants) {
      if (grant.kind === this.kind) this.shardStateOf(grant.shard).grant = grant;
    }
    const leaving = new Set<number>();
    for (const shardState of this.shardStates.values()) {
      this.pump(shardState);
      const { grant } = shardState;
      if (grant?.owner !== membership.id || !grant.movingSince) continue;
      if (shardState.drained !== grant.fence && this.isHeardFromAll(grant)) {
        shardState.drained = grant.fence;
        leaving.add(shardState.shard);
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
    const grant = this.kind.startsWith(SINGLETON)
      ? this.openGrant(this.shardStateOf(0))
      : undefined;
    if (grant && !grant.movingSince) this.entities?.ensure(grant, SINGLETON_ID);
  }

  /** Asks for an owner for each shard that this node needs, and frees those that it has left. */
  amend(grants: readonly Grant[]): Grant[] {
    const { kind } = this;
    const wanted = new Set(kind.startsWith(SINGLETON) ? [0] : []);
    for (const { shard, outbound } of this.shardStates.values()) {
      if (outbound.length) wanted.add(shard);
    }
    const kept = grants.map((grant) => {
      if (grant.kind !== kind) return grant;
      const { shard, owner, fence } = grant;
      wanted.delete(shard);
      const isLetGo =
        owner === this.node.membership.id && this.shardStates.get(shard)?.drained === fence;
      return isLetGo && !this.entities?.has(shard) ? freed(grant) : grant;
    });
    return [...kept, ...[...wanted].map((shard) => freed({ kind, shard }))];
  }

  /** An entity has stopped. What was held for it is older than all else that waits. */
  onStopped(shard: number, held: EntityLetter[]): void {
    const shardState = this.shardStateOf(shard);
    const grant = this.heldGrant(shardState);
    if (grant) for (const letter of this.take(held)) this.entities?.deliver(grant, letter);
    else shardState.inbound = [...held, ...shardState.inbound];
    if (this.node.membership.status === "gone") this.pump(shardState);
    if (!shardState.grant || shardState.drained !== shardState.grant.fence) return;
    if (!this.entities?.has(shard)) this.node.membership.refresh();
    else if (held.length > 0) this.entities.drain(new Set([shard]));
  }

  private pump(shardState: ShardState): void {
    const { id, view, status } = this.node.membership;
    if (this.conflict || status === "gone") {
      for (const letter of [...this.take(shardState.inbound), ...this.take(shardState.outbound)]) {
        this.bury(letter);
      }
    }
    const grant = this.openGrant(shardState);
    if (grant) {
      for (const letter of this.take(shardState.inbound)) this.entities?.deliver(grant, letter);
    } else if (
      shardState.inbound.length > 0 &&
      shardState.grant?.owner !== id &&
      view.revision >= shardState.awaited
    ) {
      shardState.outbound = [...shardState.inbound.splice(0), ...shardState.outbound];
    }
    let routed = 0;
    for (const letter of shardState.outbound) {
      if (!this.route(shardState, letter, this.entity(letter.id))) break;
      routed++;
    }
    this.buffered -= shardState.outbound.splice(0, routed).length;
  }

  /** Tells whether the shard could take the message. */
  private route(shardState: ShardState, letter: EntityLetter, to: Ref): boolean {
    const { grant } = shardState;
    const { remoting, membership } = this.node;
    if (!grant?.owner || grant.movingSince) return false;
    if (this.openGrant(shardState)) {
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

  private heldGrant({ grant }: ShardState): Grant | undefined {
    const { lease } = this.node.membership;
    lease.check();
    return grant?.owner === lease.id && lease.isHeld ? grant : undefined;
  }

  private openGrant(shardState: ShardState): Grant | undefined {
    return shardState.drained === shardState.grant?.fence ? undefined : this.heldGrant(shardState);
  }

  private take(queue: EntityLetter[]): EntityLetter[] {
    this.buffered -= queue.length;
    return queue.splice(0);
  }

  /** Nodes of different releases must agree on this, so it can never change. */
  shardOf(id: string): number {
    return (hash(id) >>> 0) % this.shards;
  }

  private shardStateOf(shard: number): ShardState {
    const known = this.shardStates.get(shard);
    if (known) return known;
    const shardState = { shard, grant: undefined, drained: undefined, awaited: 0 };
    const created = { ...shardState, outbound: [], inbound: [] };
    this.shardStates.set(shard, created);
    return created;
  }
}
