import { ClusterFacade } from "../../cluster/facade.js";
import { ClusterNode } from "../../cluster/node.js";
import { deployables } from "../../cluster/remoting/deployment.js";
import { serializers } from "../../cluster/remoting/values.js";
import { classSource } from "../../kernel/props.js";
import { toSystem } from "../../kernel/system.js";
import type { Actor } from "../../model/actor.js";
import type { Cluster as Joined, Serializer } from "../../model/cluster.js";
import { ConfigError } from "../../model/errors.js";
import type { ActorSystem } from "../../model/system.js";

export {
  ClusterError,
  type Member,
  MemberEvent,
  MemberLeaving,
  MemberRemoved,
  MemberUp,
  type Serializer,
  type Sharding,
  type ShardingOptions,
} from "../../model/cluster.js";

const facades = new WeakMap<ClusterNode, Joined>();

/**
 * A system's part in its cluster.
 *
 * @experimental
 */
export type Cluster = Joined;

/** @experimental */
export const Cluster = {
  /** Throws `ConfigError` unless `actors.actor.provider` is `cluster`. */
  get(system: ActorSystem): Cluster {
    const { provider, host } = toSystem(system);
    if (host) throw new Error("The cluster is used from the main thread only.");
    if (!(provider instanceof ClusterNode)) {
      throw new ConfigError("This system is local. Set actors.actor.provider = cluster.");
    }
    const facade = facades.get(provider) ?? new ClusterFacade(provider);
    facades.set(provider, facade);
    return facade;
  },
} as const;

/**
 * Sends the values that a serializer handles in its own format. Call it on every node, with the
 * same name. The first serializer that handles a value is used.
 *
 * @experimental
 */
export function registerSerializer<T extends object>(
  name: string,
  serializer: Serializer<T>,
): void {
  register(serializers, "serializer", name, serializer);
}

/**
 * Names actor classes for remote deployment. Call it on both nodes; the one that runs the actor
 * must also have the name in `actors.remote.deployment.allow-list`.
 *
 * @experimental
 */
export function registerDeployableClasses(
  classes: Readonly<Record<string, new (...args: never) => Actor>>,
): void {
  for (const [name, type] of Object.entries(classes)) {
    classSource(type, []);
    register(deployables, "class", name, type);
  }
}

function register<T>(entries: Map<string, T>, what: string, name: string, entry: T): void {
  if ((entries.get(name) ?? entry) !== entry) {
    throw new Error(`Another ${what} is already registered as "${name}".`);
  }
  entries.set(name, entry);
}
