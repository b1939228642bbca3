import { readFile } from "node:fs/promises";
import type { JetStreamClient, JetStreamManager } from "@nats-io/jetstream";
import type { KV } from "@nats-io/kv";
import type { NatsConnection } from "@nats-io/transport-node";
import { toError } from "../../kernel/values.js";
import { ClusterError } from "../../model/cluster.js";
import type { ClusterSettings, ServerSettings } from "../settings.js";

const PACKAGES = "@nats-io/transport-node @nats-io/kv @nats-io/jetstream";

/** A cause that waiting does not cure, such as a wrong password. */
export class Refusal extends ClusterError {}

/** An open connection, which reconnects by itself. */
export interface Connection {
  readonly client: NatsConnection;
  readonly streams: JetStreamClient;
  readonly manager: JetStreamManager;
  /** Makes the bucket if it is not there. */
  openBucket(name: string): Promise<KV>;
}

/** Loads the NATS client, which is an optional peer, and connects. */
export async function connect(settings: ClusterSettings): Promise<Connection> {
  const [transport, { Kvm }, { jetstream }] = await Promise.all([
    import("@nats-io/transport-node"),
    import("@nats-io/kv"),
    import("@nats-io/jetstream"),
  ]).catch((cause: unknown) => {
    const command = `npm install ${PACKAGES.replaceAll(/\S+/g, "$&@3.4")}`;
    throw new Refusal(`A cluster needs the NATS client. Run: ${command}`, { cause });
  });
  const { credentialsFile, ...options } = settings.server;
  try {
    const client = await transport.connect({
      ...options,
      ...(credentialsFile && {
        authenticator: transport.credsAuthenticator(await readFile(credentialsFile)),
      }),
      name: settings.nodeName,
      noEcho: true,
      noAsyncTraces: true,
      maxReconnectAttempts: -1,
      ignoreAuthErrorAbort: true,
      reconnectTimeWait: settings.heartbeat,
      pingInterval: settings.lease / 2,
    });
    const streams = jetstream(client, { timeout: Math.min(settings.lease / 2, 5000) });
    // A direct read may be answered by a replica that is behind.
    const bucketOptions = { history: 1, replicas: settings.replicas, allow_direct: false };
    return {
      client,
      streams,
      manager: await streams.jetstreamManager(false),
      openBucket: (name) => new Kvm(streams).create(name, bucketOptions),
    };
  } catch (thrown) {
    throw explain(toError(thrown), settings.server);
  }
}

function explain(cause: Error, { servers, tls }: ServerSettings): ClusterError {
  const text = `Cannot connect to NATS at ${servers.join(", ")}: ${cause.message.trim()}.`;
  const clues = `${cause.message} ${String(Reflect.get(cause, "code"))}`;
  if (/authoriz|authentic|credentials|ENOENT/i.test(clues)) {
    const keys = "user, password, token or credentials-file";
    return new Refusal(`${text} Check actors.remote.${keys}.`, { cause });
  }
  if (/cert|\btls\b|_TLS_|SSL|doesn't exist/i.test(clues)) {
    return new Refusal(`${text} Check actors.remote.tls.`, { cause });
  }
  // Under TLS 1.3 a server turns a client down after the handshake, which shows as a timeout.
  const doubt = tls ? ", and that the server accepts the certificate in actors.remote.tls" : "";
  return new ClusterError(`${text} Check actors.remote.servers${doubt}.`, { cause });
}

/** Whether JetStream answered with this error number. */
export function hasCode(error: unknown, ...codes: number[]): boolean {
  return codes.includes(Reflect.get(Object(error), "code"));
}
