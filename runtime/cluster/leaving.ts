import { shutdownOf } from "../kernel/shutdown/coordinator.js";
import { SINGLETON } from "./membership/state.js";
import type { ClusterNode } from "./node.js";
import { until } from "./routine.js";

/** Each last step waits this long at most, so that all fit in their phase. */
const STEP_MILLISECONDS = 4500;

/** Makes the node leave in the phases of the coordinated shutdown. */
export function leaveOnShutdown(node: ClusterNode): void {
  const shutdown = shutdownOf(node.system);
  shutdown.addTask("cluster-sharding-shutdown-region", "hand the shards over", () =>
    handOver(node, "leaving"),
  );
  shutdown.addTask("cluster-leave", "hand the singletons over", () => handOver(node, "exiting"));
  shutdown.addTask("cluster-shutdown", "give up the membership", () => resign(node));
  // Durable mailboxes need the connection until their actors have stopped.
  node.system.registerOnTermination(() => disconnect(node));
}

async function handOver(node: ClusterNode, status: "leaving" | "exiting"): Promise<void> {
  const { membership } = node;
  if (membership.status === "gone") return;
  membership.status = status;
  membership.refresh();
  const isDone = (): boolean => {
    const { members, grants } = membership.view;
    const own = grants.filter(({ owner }) => owner === membership.id);
    return (
      members.find(({ id }) => id === membership.id)?.status !== "up" &&
      own.every(({ kind }) => status === "leaving" && kind.startsWith(SINGLETON))
    );
  };
  await whileMember(node, isDone, Infinity);
}

async function resign(node: ClusterNode): Promise<void> {
  const { membership, regions, guests } = node;
  for (const guest of guests) guest.sendSystemMessage({ kind: "stop" });
  await whileMember(node, () => guests.size === 0 && isAllSent(node), STEP_MILLISECONDS);
  membership.lease.end();
  const isEmpty = (): boolean => regions.all.every(({ entities }) => !entities?.size);
  // While an entity still runs, the others must wait for the lease before they start it anew.
  if (await until(isEmpty, STEP_MILLISECONDS)) {
    membership.status = "gone";
    for (const { channel } of node.remoting.peers.values()) channel.flush();
    // Even a node that is not listed has to look, since its join may be on its way.
    let isRemoved = false;
    membership.refresh(() => (isRemoved = true));
    await until(() => isRemoved || membership.isStopped || !node.bus.connection, STEP_MILLISECONDS);
  }
  withdraw(node);
}

function isAllSent({ regions, remoting, membership }: ClusterNode): boolean {
  const staying = membership.view.members.filter(({ status }) => status === "up");
  const hosted = new Set(staying.flatMap(({ hosts }) => hosts.map(({ kind }) => kind)));
  return (
    regions.all.every(({ kind, buffered }) => buffered === 0 || !hosted.has(kind)) &&
    [...remoting.peers.values()].every(({ channel }) => channel.bytes === 0)
  );
}

/** A node that is cut off can hand nothing over, and need not wait. */
function whileMember(node: ClusterNode, isDone: () => boolean, limit: number): Promise<boolean> {
  return until(() => !node.remoting.isOpen || !node.membership.lease.isHeld || isDone(), limit);
}

function withdraw(node: ClusterNode): void {
  node.membership.stop();
  node.ticking.stop();
  node.remoting.close();
  node.addresses.close();
  node.regions.reconcile();
}

async function disconnect(node: ClusterNode): Promise<void> {
  const { journal, bus } = node;
  withdraw(node);
  await until(() => journal.turns.size === 0 || !bus.connection, node.settings.lease);
  journal.close();
  await bus.close();
  await until(() => journal.turns.size === 0, STEP_MILLISECONDS);
}
