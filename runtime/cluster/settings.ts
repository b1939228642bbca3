import { randomBytes } from "node:crypto";
import type { Settings } from "../kernel/config/settings.js";

/** There is no default server, so that no system joins a cluster by accident. */
export const CLUSTER_REFERENCE: string = `
actors {
  remote {
    servers = []
    connect-timeout = 5s
    tls.enabled = off
    maximum-message-size = 1MiB
    outbound-buffer-size = 32MiB
    deployment.allow-list = []
  }
  cluster {
    app-version = "0"
    lease = 10s
    heartbeat-interval = 1s
    replicas = 1
    buffer-size = 10000
    handoff-timeout = 10s
    rebalance-limit = 10
    durable-store-size = 256MiB
  }
}
`;

export interface ClusterSettings {
  readonly nodeName: string;
  readonly appVersion: string;
  readonly lease: number;
  readonly heartbeat: number;
  readonly replicas: number;
  readonly bufferSize: number;
  readonly handoffTimeout: number;
  readonly rebalanceLimit: number;
  readonly durableBytes: number;
  readonly messageBytes: number;
  readonly outboundBytes: number;
  readonly allowList: readonly string[];
  readonly logsLifecycle: boolean;
  readonly server: ServerSettings;
}

export interface ServerSettings {
  readonly servers: string[];
  readonly timeout: number;
  readonly user: string | undefined;
  readonly pass: string | undefined;
  readonly token: string | undefined;
  readonly credentialsFile: string | undefined;
  readonly tls: Record<"caFile" | "certFile" | "keyFile", string | undefined> | undefined;
}

export function readSettings(config: Settings): ClusterSettings {
  const cluster = config.getConfig("actors.cluster");
  const remote = config.getConfig("actors.remote");
  const nodeName = cluster.findString("node-name") ?? `node-${randomBytes(4).toString("hex")}`;
  if (!/^[\w.-]{1,100}$/.test(nodeName)) {
    cluster.reject("node-name", "up to 100 letters, digits, dots, - and _");
  }
  const appVersion = cluster.getString("app-version");
  if (!/^\d+(?:\.\d+)*(?:-[\w.-]+)?(?:\+[\w.-]+)?$/.test(appVersion)) {
    cluster.reject("app-version", "a version such as 2 or 1.4.0-rc.1");
  }
  const lease = span(cluster, "lease", 500);
  return {
    nodeName,
    appVersion,
    lease,
    heartbeat: Math.min(span(cluster, "heartbeat-interval", 10), lease / 5),
    replicas: cluster.getCount("replicas", 1),
    bufferSize: cluster.getCount("buffer-size", 1),
    handoffTimeout: cluster.getLimit("handoff-timeout"),
    rebalanceLimit: cluster.getCount("rebalance-limit", 0),
    durableBytes: size(cluster, "durable-store-size"),
    messageBytes: size(remote, "maximum-message-size"),
    outboundBytes: size(remote, "outbound-buffer-size"),
    allowList: remote.getStringList("deployment.allow-list"),
    logsLifecycle: remote.getBoolean("log-remote-lifecycle-events"),
    server: readServer(remote),
  };
}

function readServer(remote: Settings): ServerSettings {
  const servers = remote.getStringList("servers");
  const isAddress = (text: string): boolean =>
    /^(?:(?:nats|tls):\/\/)?(?:[\w.-]+|\[[\da-f:]+\])(?::[1-9]\d{0,4})?$/i.test(text);
  if (servers.length === 0 || !servers.every(isAddress)) {
    remote.reject("servers", 'one or more addresses like "nats://host:4222", with no password');
  }
  const tls = {
    caFile: remote.findString("tls.ca-file"),
    certFile: remote.findString("tls.cert-file"),
    keyFile: remote.findString("tls.key-file"),
  };
  const wantsTls =
    remote.getBoolean("tls.enabled") ||
    Object.values(tls).some(Boolean) ||
    servers.some((server) => /^tls:\/\//i.test(server));
  return {
    servers,
    timeout: span(remote, "connect-timeout", 10),
    user: remote.findString("user"),
    pass: remote.findString("password"),
    token: remote.findString("token"),
    credentialsFile: remote.findString("credentials-file"),
    tls: wantsTls ? tls : undefined,
  };
}

function span(section: Settings, key: string, least: number): number {
  const value = section.getDuration(key).toMillis();
  const fits = value >= least && value <= 86_400_000;
  return fits ? value : section.reject(key, `between ${least}ms and a day`);
}

function size(section: Settings, key: string): number {
  const value = section.getBytes(key);
  return value >= 4096 ? value : section.reject(key, "at least 4KiB");
}
