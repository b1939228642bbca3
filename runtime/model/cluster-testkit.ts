import type { ConfigObject } from "./config.js";
import type { DurationLike } from "./duration.js";
import type { ModuleLocation } from "./props.js";
import type { ActorSystem } from "./system.js";

/** How the process of one role is started. */
export interface RoleOptions {
  /** Overrides the config that all roles share. */
  readonly config?: ConfigObject | string;
  readonly env?: Readonly<Record<string, string>>;
  /** Flags for Node, such as `--max-old-space-size=64`. */
  readonly execArgv?: readonly string[];
  /** Waits until another role calls `start`. */
  readonly isDeferred?: boolean;
}

export interface MultiNodeOptions {
  /** Exports the script: an async function that each process calls with its {@link TestNode}. */
  readonly module: ModuleLocation;
  /** Default: `default`. */
  readonly exportName?: string;
  readonly roles: Readonly<Record<string, RoleOptions>>;
  readonly config?: ConfigObject | string;
  /** For the whole run. Default: a minute. */
  readonly timeout?: DurationLike;
  /** Takes each line that a process prints, after `[role] `. Default: `console.log`. */
  readonly output?: (line: string) => void;
}

/**
 * One process of a test. Nodes talk only to the server, so a fault is on one node's line to it.
 *
 * @sealed
 */
export interface TestNode {
  readonly role: string;
  /** Named `test`, with the role as its node's name. It has begun to join. */
  readonly system: ActorSystem;
  /** Waits until every role whose script is running has come to the barrier of this name. */
  barrier(name: string): Promise<void>;
  /** What the paths of that role's actors start with. */
  addressOf(role: string): string;
  /** Drops all traffic between a role and the server, and tells neither. */
  blackhole(role: string): Promise<void>;
  /** Limits that traffic, in each direction. */
  throttle(role: string, bytesPerSecond: number): Promise<void>;
  /** Ends a blackhole or a throttle. A connection that lost data is reset. */
  passThrough(role: string): Promise<void>;
  /** Ends a role's process with SIGKILL, and waits for that. */
  kill(role: string): Promise<void>;
  /** Freezes a role's process with SIGSTOP, as a long garbage collection would. */
  pause(role: string): Promise<void>;
  resume(role: string): Promise<void>;
  /** Starts a role that is deferred or has ended. */
  start(role: string): Promise<void>;
  /** Kills the server. Its store stays. */
  stopServer(): Promise<void>;
  startServer(): Promise<void>;
}

/**
 * A `nats-server` with JetStream, on a free loopback port and a temporary store.
 *
 * @sealed
 */
export interface TestServer {
  /** For `actors.remote.servers`. */
  readonly url: string;
  /** Ends the process and removes the store. */
  stop(): Promise<void>;
}
