import type { ActorRef } from "./ref.js";
import type { SupervisorStrategy } from "./supervision.js";

/** Lets a pool grow and shrink with its load. */
export interface Resizer {
  readonly lowerBound: number;
  readonly upperBound: number;
  /** A routee is busy when it has this many messages in hand or waiting. Default: 1. */
  readonly pressureThreshold?: number;
  /** The share by which the pool grows when all routees are busy. Default: 0.2. */
  readonly rampupRate?: number;
  /** The pool shrinks when a smaller share of routees than this is busy. Default: 0.3. */
  readonly backoffThreshold?: number;
  /** The share by which it then shrinks. Default: 0.1. */
  readonly backoffRate?: number;
  /** Default: 10. */
  readonly messagesPerResize?: number;
}

/** A pool has `nrOfInstances` or a `resizer`; a group has `routees`. */
export interface RouterOptions {
  readonly nrOfInstances?: number;
  readonly resizer?: Resizer;
  /** Actors that exist already, as refs or as absolute paths. */
  readonly routees?: readonly (ActorRef | string)[];
  /** How a pool treats its routees' failures. Default: escalate. */
  readonly supervisorStrategy?: SupervisorStrategy;
  /** The key for consistent hashing. Default: the message's `consistentHashKey` property. */
  hashKey?(this: void, message: unknown): string | number | undefined;
}

/**
 * What `Props.withRouter` takes. A number stands for `{ nrOfInstances }`.
 *
 * @sealed
 */
export abstract class RouterConfig {
  /** The name of the router in the deployment section. */
  abstract readonly logic: string;
  readonly options: RouterOptions;

  constructor(options: RouterOptions | number = {}) {
    this.options = typeof options === "number" ? { nrOfInstances: options } : options;
  }
}

/** Gives each routee a message in turn. */
export class RoundRobinRouter extends RouterConfig {
  readonly logic = "round-robin";
}

/** Picks a routee at random. */
export class RandomRouter extends RouterConfig {
  readonly logic = "random";
}

/** Gives every message to all routees. */
export class BroadcastRouter extends RouterConfig {
  readonly logic = "broadcast";
}

/** Picks the routee with the least work in hand and waiting. */
export class SmallestMailboxRouter extends RouterConfig {
  readonly logic = "smallest-mailbox";
}

/** Gives messages with the same key to the same routee. */
export class ConsistentHashingRouter extends RouterConfig {
  readonly logic = "consistent-hashing";
}

/** Takes the router from the entry for its path in `actors.actor.deployment`. */
export class FromConfig extends RouterConfig {
  readonly logic = "from-config";
}
