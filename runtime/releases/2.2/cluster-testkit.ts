import { Conductor } from "../../cluster/testkit/conductor.js";
import { findServer, Server } from "../../cluster/testkit/server.js";
import type { MultiNodeOptions, TestServer } from "../../model/cluster-testkit.js";

export type * from "../../model/cluster-testkit.js";

/**
 * Runs one script as several processes, which form a cluster on a server of their own. Resolves to
 * what each role's script returned. Rejects if one throws or dies, or if the time runs out.
 */
export function runMultiNode(options: MultiNodeOptions): Promise<Record<string, unknown>> {
  return new Conductor(options, new URL("./test-node.js", import.meta.url)).run();
}

/** Starts a server. `config` is in the server's own format, for passwords, TLS and so on. */
export async function startNatsServer(config?: string): Promise<TestServer> {
  const server = new Server(config);
  try {
    await server.start();
    return server;
  } catch (error) {
    await server.stop();
    throw error;
  }
}

/** Whether `nats-server` is on the path, in `/usr/sbin`, or named by the variable `NATS_SERVER`. */
export function hasNatsServer(): boolean {
  return findServer() !== undefined;
}
