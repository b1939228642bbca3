import type { DurationLike } from "./duration.js";
import type { Props } from "./props.js";
import type { ActorRef } from "./ref.js";

/**
 * One node, from when it joins until it is removed. A node that joins again is a new member.
 *
 * @experimental
 * @sealed
 */
export interface Member {
  readonly id: string;
  /** What the paths of its actors start with, such as `actors://shop@node-1`. */
  readonly address: string;
  readonly appVersion: string;
  readonly status: "up" | "leaving";
}

/**
 * The base of the events about members, which are published on the event stream.
 *
 * @experimental
 */
export abstract class MemberEvent {
  constructor(readonly member: Member) {}
}

/** @experimental */
export class MemberUp extends MemberEvent {
  readonly type = "MemberUp";
}

/**
 * A member has begun to hand its shards and singletons over.
 *
 * @experimental
 */
export class MemberLeaving extends MemberEvent {
  readonly type = "MemberLeaving";
}

/**
 * A member has left, or its lease has run out.
 *
 * @experimental
 */
export class MemberRemoved extends MemberEvent {
  readonly type = "MemberRemoved";
}

/**
 * The cluster cannot be reached or used. The message names the cause.
 *
 * @experimental
 */
export class ClusterError extends Error {
  override readonly name: string = "ClusterError";
}

/**
 * Turns some values into bytes and back, wherever they stand in a message.
 *
 * @experimental
 */
export interface Serializer<T extends object = object> {
  handles(value: object): value is T;
  toBinary(value: T): Uint8Array;
  fromBinary(bytes: Uint8Array): T;
}

/** @experimental */
export interface ShardingOptions<M = unknown> {
  /**
   * Makes an entity. Without it, this node sends to entities and hosts none. `fence` is higher for
   * each new owner of the shard, so that a database can refuse an earlier one.
   */
  readonly props?: (entityId: string, fence: number) => Props<M>;
  /** The same on every node. Default: 100. */
  readonly shards?: number;
  /** Stops an entity that has been sent nothing for this long. Default: never. */
  readonly passivateAfter?: DurationLike;
}

/**
 * One type of entity, spread over the nodes that host it.
 *
 * @experimental
 * @sealed
 */
export interface Sharding<M = unknown> {
  /** The address of the owner of each shard in use, as far as this node knows. */
  readonly owners: ReadonlyMap<number, string>;
  /** Leads to the entity wherever it is, and starts it if need be. It never terminates. */
  entity(id: string): ActorRef<M>;
  /** The shard that an entity belongs to, from 0. */
  shardOf(id: string): number;
}

/**
 * A system's part in its cluster.
 *
 * @experimental
 * @sealed
 */
export interface Cluster {
  /** What the paths of this node's actors start with. */
  readonly address: string;
  /** The oldest first. */
  readonly members: readonly Member[];
  /** Whether this node is connected, up, holds its lease, and is listed for all that it hosts. */
  readonly isReady: boolean;
  /**
   * Resolves once `isReady` holds. Rejects with `ClusterError` when the time is up (default: 30 s),
   * or at once for a cause that waiting does not cure. The node keeps trying either way.
   */
  whenReady(timeout?: DurationLike): Promise<void>;
  /**
   * Leads to the one actor of this name, which runs on the oldest member that gave `props`. `fence`
   * is higher for each new owner, so that a database can refuse an earlier one.
   */
  singleton<M>(name: string, props?: Props<M> | ((fence: number) => Props<M>)): ActorRef<M>;
  /** Declares a type of entity, once on each node that uses it. */
  sharding<M>(name: string, options?: ShardingOptions<M>): Sharding<M>;
  /**
   * Sends to an actor with a durable mailbox, on any node, and resolves once the message is stored.
   * After an `AskTimeoutError` it may be stored or not.
   */
  deposit<M>(target: ActorRef<M>, message: NoInfer<M>, timeout: DurationLike): Promise<void>;
  /** Runs the coordinated shutdown, which hands everything over and terminates the system. */
  leave(): Promise<void>;
}
