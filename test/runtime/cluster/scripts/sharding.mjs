import fs from "node:fs";
import { Cluster } from "../../../../build/runtime/releases/2.2/cluster.js";
import { Actor, ask, Props } from "../../../../build/runtime/releases/2.2/index.js";
import { gather, insist, PATIENCE, range, record, until } from "./support.mjs";

/** All nodes append to one file, which so shows what happened in which order. */
const note = (entry) => fs.appendFileSync(process.env.DIARY, `${JSON.stringify(entry)}\n`);

class Witness extends Actor {
  constructor(identity) {
    super();
    this.identity = identity;
  }
  preStart() {
    note({ ...this.identity, event: "start" });
  }
  postStop() {
    note({ ...this.identity, event: "stop" });
  }
  receive(message) {
    note({ ...this.identity, event: "message", message });
    if (typeof message === "string") this.sender.tell(this.identity.role);
  }
}

function declare({ system, role }, options = {}) {
  const cluster = Cluster.get(system);
  const props = (id, fence) => Props.create(Witness, { id, fence, role });
  const singleton = cluster.singleton("leader", (fence) => props("leader", fence));
  const sharding = cluster.sharding("things", { props, shards: 12, ...options });
  const entities = range(24).map((number) => sharding.entity(`thing/${number} é`));
  return { cluster, sharding, singleton, entities, all: [singleton, ...entities] };
}

const homesOf = (refs) => Promise.all(refs.map((ref) => insist(ref, "where")));
const loadOf = (sharding, address) =>
  [...sharding.owners.values()].filter((owner) => owner === address).length;

/** The victim is the oldest member, so it has the singleton. */
async function failover(node, { inflict, endure, heal }) {
  const { cluster, sharding, all } = declare(node);
  const address = node.addressOf("victim");
  await cluster.whenReady(PATIENCE);
  if (node.role === "victim") await node.start("b");
  await gather(node, 2);
  const before = await homesOf(all);
  const { id } = cluster.members[0];
  const isBack = () => cluster.members.some((each) => each.address === address && each.id !== id);
  await node.barrier("placed");
  if (node.role === "victim") {
    endure?.(all);
    await until(isBack);
    return node.barrier("done");
  }
  await inflict();
  await until(() => !cluster.members.some((member) => member.id === id));
  const during = await homesOf(all);
  await heal();
  await until(() => isBack() && loadOf(sharding, address) >= sharding.owners.size >> 1);
  const after = await homesOf(all);
  await node.barrier("done");
  return { before, during, after };
}

export function blackhole(node) {
  return failover(node, {
    inflict: () => node.blackhole("victim"),
    heal: () => node.passThrough("victim"),
  });
}

/** The victim freezes with messages in its mailboxes, which are first in line when it wakes. */
export function pause(node) {
  const [frozen, thawed] = ["frozen", "thawed"].map((name) => `${process.env.DIARY}.${name}`);
  return failover(node, {
    endure(all) {
      for (const ref of all) ref.tell(0);
      fs.writeFileSync(frozen, "");
      const sleeper = new Int32Array(new SharedArrayBuffer(4));
      while (!fs.existsSync(thawed)) Atomics.wait(sleeper, 0, 0, 20);
    },
    async inflict() {
      await until(() => fs.existsSync(frozen));
      await node.pause("victim");
      fs.writeFileSync(thawed, "");
    },
    heal: () => node.resume("victim"),
  });
}

export async function longOutage(node) {
  const { cluster, all } = declare(node);
  await homesOf(all);
  const [{ id }] = cluster.members;
  await node.stopServer();
  await until(() => fs.readFileSync(process.env.DIARY, "utf8").split('"stop"').length > all.length);
  const waiting = Promise.all(all.map((ref) => ask(ref, "meanwhile", PATIENCE)));
  await node.startServer();
  return { answers: (await waiting).length, isSameMember: cluster.members[0].id === id };
}

/** Two nodes send numbered messages while a third joins, gets its share, and the oldest leaves. */
export async function handoff(node) {
  const dead = record(node.system);
  const { cluster, sharding, all } = declare(node);
  await cluster.whenReady(PATIENCE);
  if (node.role === "c") return;
  if (node.role === "a") await node.start("b");
  await gather(node, 2);
  await homesOf(all);
  let sent = 0;
  const sendUntil = (isDone) =>
    until(() => {
      for (const ref of all) ref.tell({ from: node.role, number: sent });
      sent++;
      return isDone();
    });
  await sendUntil(() => sent === 3);
  if (node.role === "a") await node.start("c");
  const isOldest = () => cluster.members[0].address === cluster.address;
  const share = () => Math.max(Math.floor(sharding.owners.size / 3), 1);
  await sendUntil(() => loadOf(sharding, node.addressOf("c")) >= share());
  // The owner has to wait for b, which sends on without knowing of the handoff.
  if (node.role === "b") await node.blackhole("b");
  await node.barrier("cut off");
  if (node.role === "a") {
    const left = cluster.leave();
    await until(() => cluster.members[0].status === "leaving");
    await node.passThrough("b");
    await left;
  } else await sendUntil(isOldest);
  const homes = node.role === "b" && (await Promise.all(all.map((ref) => ask(ref, "", PATIENCE))));
  const loads = ["b", "c"].map((role) => loadOf(sharding, node.addressOf(role)));
  return { sent, homes, loads, dead: dead.filter(({ message }) => message.from).length };
}

export async function clients(node) {
  const cluster = Cluster.get(node.system);
  if (node.role === "host") {
    declare(node, { passivateAfter: 100 });
    await cluster.whenReady(PATIENCE);
    return node.barrier("hosting");
  }
  const dead = record(node.system);
  await node.barrier("hosting");
  if (node.role === "odd") {
    cluster.sharding("things", { shards: 5, props: () => Props.empty() });
    return cluster.whenReady(PATIENCE).catch((error) => error.message);
  }
  const nowhere = cluster.sharding("unhosted").entity("1");
  const thing = cluster.sharding("things", { shards: 12 }).entity("..");
  const homes = [await ask(thing, "first", PATIENCE)];
  await until(() => fs.readFileSync(process.env.DIARY, "utf8").includes('"stop"'));
  homes.push(await ask(thing, "second", PATIENCE));
  homes.push(await ask(cluster.singleton("leader"), "where", PATIENCE));
  for (const number of range(12)) nowhere.tell(number);
  return { homes, dead: dead.map(({ message }) => message) };
}

/** It handles numbers below its limit, and stashes "later". Then it hangs, until it is killed. */
class Clerk extends Actor {
  constructor(limit) {
    super();
    this.limit = limit;
  }
  receive(message) {
    if (message === "later" && this.limit < Infinity) return this.context.stash();
    if (message >= this.limit) return new Promise(() => {});
    note(message);
  }
}

export async function durable(node) {
  const { system, role } = node;
  const cluster = Cluster.get(system);
  const notes = () => fs.readFileSync(process.env.DIARY, "utf8");
  const start = (limit) => system.actorOf(Props.create(Clerk, limit).withMailbox("safe"), "clerk");
  if (role === "first") {
    start(20);
    system.actorOf(Props.empty(), "plain");
    return gather(node, 2).then(() => {});
  }
  if (role === "second") {
    const clerk = start(Infinity);
    clerk.tell("new");
    await until(() => notes().includes("new"));
    return system.terminate();
  }
  if (role === "third") {
    await cluster.deposit(start(Infinity), "last", PATIENCE);
    return until(() => notes().includes("last"));
  }
  await gather(node, 2);
  const [clerk, plain] = await Promise.all(
    ["clerk", "plain"].map((name) =>
      system.actorSelection(`${node.addressOf("first")}/user/${name}`).resolveOne(PATIENCE),
    ),
  );
  await Promise.all(["later", ...range(100)].map((each) => cluster.deposit(clerk, each, PATIENCE)));
  const refusal = await cluster.deposit(plain, 1, PATIENCE).catch((error) => error.message);
  await until(() => notes().includes("19"));
  await node.kill("first");
  note("killed");
  await node.stopServer();
  await node.startServer();
  await node.start("second");
  await node.barrier("second has ended");
  await node.start("third");
  return refusal;
}
