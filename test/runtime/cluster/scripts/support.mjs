// What the scripts share. They run on the built release, since each is a process of its own.

import { setTimeout } from "node:timers/promises";
import { Cluster } from "../../../../build/runtime/releases/2.2/cluster.js";
import { Actor, ask, DeadLetter, Props } from "../../../../build/runtime/releases/2.2/index.js";

export const PATIENCE = 50_000;

export async function until(condition) {
  while (!(await condition())) await setTimeout(20);
}

/** Asks again until there is an answer, for paths that may lose a message. */
export async function insist(target, message) {
  for (;;) {
    const replies = await ask(target, message, 500).then(Array.of.bind(Array), () => []);
    if (replies.length > 0) return replies[0];
  }
}

/** Waits until all have joined and see each other. */
export async function gather(node, size) {
  const cluster = Cluster.get(node.system);
  await cluster.whenReady(PATIENCE);
  await until(() => cluster.members.length === size);
  await node.barrier("gathered");
  return cluster;
}

export function find(node, role, name) {
  return node.system.actorSelection(`${node.addressOf(role)}/user/${name}`).resolveOne(PATIENCE);
}

export function record(system, channel = DeadLetter) {
  const events = [];
  system.eventStream.subscribe((event) => events.push(event), channel);
  return events;
}

export class Echo extends Actor {
  receive(message) {
    this.sender.tell(message, this.self);
  }
}

/** Keeps what it is sent, and hands that over when asked. */
export class Keeper extends Actor {
  kept = [];
  receive(message) {
    if (message === "list") this.sender.tell(this.kept);
    else this.kept.push(message);
  }
}

/** Resolves to the `Terminated` of an actor. */
export function deathOf(system, ref) {
  return new Promise((resolve) => {
    class Watcher extends Actor {
      preStart = () => void this.context.watch(ref);
      receive = resolve;
    }
    system.actorOf(Props.create(Watcher));
  });
}

export function range(length) {
  return Array.from({ length }, (_, index) => index);
}
