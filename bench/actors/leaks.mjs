// node --expose-gc bench/actors/leaks.mjs [COUNT]: prints by how many bytes the heap has grown
// after COUNT asks that time out, and after COUNT actors that start and stop.

import { setImmediate } from "node:timers/promises";
import {
  ActorSystem,
  ask,
  gracefulStop,
  Identify,
  Props,
} from "../../build/runtime/releases/2.1/index.js";

const BATCH = 10_000;
const system = ActorSystem.create("leaks", "actors.loglevel = off");
const silent = system.actorOf(Props.empty());
const jobs = {
  asks: () => ask(silent, "anyone?", 1).catch(() => {}),
  actors: () => gracefulStop(system.actorOf(Props.empty()), 60_000),
};

async function heapAfter(job, count) {
  for (let done = 0; done < count; done += BATCH)
    await Promise.all(Array.from({ length: BATCH }, job));
  // The answer comes once the mailbox, which holds the senders, is empty.
  await ask(silent, new Identify(), 600_000);
  // What the compiler and weak tables hold goes only after some turns and collections.
  for (let round = 0; round < 4; round++) {
    await setImmediate();
    globalThis.gc();
  }
  return process.memoryUsage().heapUsed;
}

const growth = {};
for (const [name, job] of Object.entries(jobs)) {
  const before = await heapAfter(job, BATCH);
  growth[name] = (await heapAfter(job, Number(process.argv[2] ?? 1e6))) - before;
}
console.log(JSON.stringify(growth));
await system.terminate();
