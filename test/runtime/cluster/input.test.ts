import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { setTimeout } from "node:timers/promises";
import { connect } from "@nats-io/transport-node";
import { expect, test, vi } from "vitest";
import { startNatsServer } from "../../../runtime/releases/2.2/cluster-testkit.js";
import { Cluster } from "../../../runtime/releases/2.2/cluster.js";
import { Actor, ActorSystem, ask, DeadLetter, Props } from "../../../runtime/releases/2.2/index.js";
import { STEADY, withServer } from "./support.js";

const PATIENCE = 50_000;

class Echo extends Actor {
  receive(message: unknown) {
    this.sender.tell(message);
  }
}

/** A server, and a way to start nodes on it in this process. All end with the test. */
async function startServer({ onTestFinished }, serverConfig = "") {
  const server = await startNatsServer(serverConfig);
  const { url } = server;
  onTestFinished(() => server.stop());
  const join = (config = "") => {
    const errors: string[] = [];
    const dead: unknown[] = [];
    const text = `actors.actor.provider = cluster, actors.remote.servers = ["${url}"]
      actors.remote.connect-timeout = 40s\n${STEADY}\n${config}`;
    const loggers = [({ level, message }) => level === "error" && errors.push(message)];
    const system = ActorSystem.create("test", text, { loggers });
    onTestFinished(() => system.terminate());
    system.eventStream.subscribe(({ message }) => dead.push(message), DeadLetter);
    const echo = system.actorOf(Props.create(Echo), "echo");
    const cluster = Cluster.get(system);
    const reach = (other) =>
      system.actorSelection(`${other.cluster.address}/user/echo`).resolveOne(PATIENCE);
    return { system, cluster, errors, dead, echo, reach, ready: () => cluster.whenReady(PATIENCE) };
  };
  return { server, url, join };
}

function makeCertificate(folder: string, name: string) {
  const [cert, key] = ["pem", "key"].map((ending) => path.join(folder, `${name}.${ending}`));
  const request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 1";
  const subject = ["-subj", `/CN=${name}`, "-addext", "subjectAltName=IP:127.0.0.1,DNS:localhost"];
  execFileSync("openssl", [...request.split(" "), ...subject, "-out", cert, "-keyout", key], {
    stdio: "pipe",
  });
  return { cert: JSON.stringify(cert), key: JSON.stringify(key) };
}

test("a cluster has no default server, and its settings are checked before it starts", () => {
  const create = (config) => () =>
    ActorSystem.create("test", `actors.actor.provider = cluster\n${config}`);
  expect(create("")).toThrow("actors.remote.servers must be one or more addresses");
  expect(create('actors.remote.servers = [""]')).toThrow("actors.remote.servers must be");
  expect(create('actors.cluster.node-name = "a b"')).toThrow("actors.cluster.node-name must be");
  expect(create("actors.cluster.app-version = new")).toThrow("actors.cluster.app-version must be");
  expect(create("actors.cluster.lease = 1ms")).toThrow("actors.cluster.lease must be");
  expect(() => Cluster.get(ActorSystem.create())).toThrow("actors.actor.provider = cluster");
});

withServer("bad input to a cluster", () => {
  test("a wrong password is named, is not logged, and leaves the node running", async (context) => {
    const { join } = await startServer(context, "authorization { user: ada, password: right }");
    const wrong = join("actors.remote { user = ada, password = sesame }");
    await expect(wrong.ready()).rejects.toThrow(/Authorization Violation.*password/);
    expect(wrong.errors).toEqual([expect.not.stringContaining("sesame")]);
    expect(await ask(wrong.echo, "alive", PATIENCE)).toBe("alive");
    await join("actors.remote { user = ada, password = right }").ready();
  });

  test("a certificate that is not trusted, or not there, is named", async (context) => {
    const folder = fs.mkdtempSync(path.join(os.tmpdir(), "evenkeel test-"));
    context.onTestFinished(() => fs.rmSync(folder, { recursive: true }));
    const [own, other] = ["own", "other"].map((name) => makeCertificate(folder, name));
    const files = `cert_file: ${own.cert}, key_file: ${own.key}, ca_file: ${own.cert}`;
    const { join } = await startServer(context, `tls { ${files}, verify: true, timeout: 40 }`);
    const using = (authority, { cert, key }, more = "") =>
      join(`actors.remote.tls { ca-file = ${authority}, cert-file = ${cert}, key-file = ${key} }
${more}`);
    await expect(using(other.cert, own).ready()).rejects.toThrow(/self.signed.*remote\.tls/);
    const { errors } = using(own.cert, other, "actors.remote.connect-timeout = 1s");
    await vi.waitUntil(() => errors.length > 0, PATIENCE);
    expect(errors[0]).toContain("actors.remote.tls");
    await expect(using('"none.pem"', own).ready()).rejects.toThrow(/none\.pem.*remote\.tls/);
    await using(own.cert, own).ready();
  });

  test("a node that is to use TLS does not fall back to plain text", async (context) => {
    const { join } = await startServer(context);
    await expect(join("actors.remote.tls.enabled = on").ready()).rejects.toThrow("remote.tls");
  });

  test("an unreachable server is named, and what waited for it becomes dead letters", async (context) => {
    const { server, url, join } = await startServer(context);
    await server.stop();
    const { system, cluster, errors, dead, echo } = join();
    system.actorSelection("actors://test@other/user/echo").tell("selected");
    cluster.singleton("leader").tell("single");
    await vi.waitUntil(() => errors.length > 0, PATIENCE);
    await expect(cluster.whenReady(1)).rejects.toThrow(`${url}: connection refused`);
    expect(await ask(echo, "alive", PATIENCE)).toBe("alive");
    await system.terminate();
    expect(dead).toEqual(["selected", "single"]);
  });

  test("an oversized or unserializable message is a dead letter, with the reason", async (context) => {
    const { join } = await startServer(context, "max_payload: 65536");
    const [a, b] = [join(), join()];
    await b.ready();
    const echo = await a.reach(b);
    const loop = { items: [] };
    loop.items.push(loop);
    const bad = ["é".repeat(40_000), { reply: { to() {} } }, loop, new WeakMap()];
    for (const message of bad) echo.tell(message);
    expect(a.dead).toEqual(bad);
    expect(a.errors).toEqual([
      expect.stringMatching(/takes 80\d+ bytes, and the limit is 65024/),
      expect.stringContaining("message.reply.to is a function"),
      expect.stringContaining("message.items[] is part of a cycle"),
      expect.stringContaining("message is a WeakMap"),
    ]);
    expect(await ask(echo, "x".repeat(64_000), PATIENCE)).toHaveLength(64_000);
  });

  test("malformed frames are logged and dropped, and the node goes on", async (context) => {
    const { url, join } = await startServer(context);
    const [a, b] = [join(), join()];
    await b.ready();
    const echo = await a.reach(b);
    const { id } = b.cluster.members.find(({ address }) => address === b.cluster.address);
    const [root, from] = [`${id} root ${b.cluster.address}/`, "f".repeat(16)];
    const frames = [
      7,
      ["launch"],
      ["tell", 1],
      ["select", root, "user"],
      ["tell", root, null, ["custom", "./module.js", ""]],
      ["order", root, { kind: "stop" }],
      ["order", root, { kind: "died", actor: ["ref", root] }],
      ["entity", "sharding-x", "", 1, null, 1],
      ["deploy", "x", {}],
    ];
    const deployment = ["deploy", `${from} 1 x`, { type: "node:fs", args: ["array"] }];
    const parcel = { protocol: 1, kind: "data", from, serial: 1, ack: 0 };
    const texts = ["{", "null", JSON.stringify({ ...parcel, frames: [...frames, deployment] })];
    const raw = await connect({ servers: url });
    for (const text of texts) raw.publish(`actors.test.node.${id}`, text);
    raw.publish("actors.test.changed", "noise");
    await raw.drain();
    expect(await ask(echo, "alive", PATIENCE)).toBe("alive");
    const dropped = expect.stringContaining("A frame that cannot be read was dropped");
    expect(b.errors).toEqual(Array(frames.length + 2).fill(dropped));
    expect([b.cluster.isReady, b.system.isTerminated]).toEqual([true, false]);
  });

  test("a node that terminates while it joins leaves no member behind", async (context) => {
    const { join } = await startServer(context);
    const staying = join();
    await staying.ready();
    for (let delay = 0; delay < 20; delay++) {
      const { system } = join();
      await setTimeout(delay);
      await system.terminate();
    }
    await vi.waitUntil(() => staying.cluster.members.length === 1, 30_000);
    expect(staying.cluster.members[0].address).toBe(staying.cluster.address);
  });

  test("wrong names, ids and placements are refused where they are written", async (context) => {
    const { system, cluster } = (await startServer(context)).join(`safe.mailbox-type = durable
      threads.type = pinned\nactors.actor.deployment./far.remote = "actors://test@far"`);
    const threaded = Props.module(import.meta.url, "None").withDispatcher("threads");
    expect(() => cluster.sharding("a b")).toThrow("not a valid name");
    expect(() => cluster.sharding("a", { shards: 0 })).toThrow("from 1 to 1000");
    expect(() => cluster.sharding("a").entity("")).toThrow("1 to 1000 characters");
    expect(() => cluster.sharding("a")).toThrow("already declared");
    expect(() => system.actorOf(threaded, "far")).toThrow("registerDeployableClasses");
    expect(() => system.actorOf(threaded.withMailbox("safe"))).toThrow("needs the main thread");
  });
});
