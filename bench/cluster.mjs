// node bench/cluster.mjs: remote `tell` beside raw NATS publish and subscribe. The same two
// processes and the same server do both, in turns, and each figure is the median of the rounds.

import { fork } from "node:child_process";
import { once } from "node:events";
import { startNatsServer } from "../build/runtime/releases/2.2/cluster-testkit.js";
import { MESSAGES, startEnd } from "./cluster/ends.mjs";
import { rounded, Table } from "./tables.mjs";

const ROUNDS = Number(process.env.ROUNDS ?? 5);
const JOBS = [
  { name: "A stream of small messages", message: "small", count: 200_000, window: 10_000 },
  { name: "A stream of 1 kB messages", message: "large", count: 50_000, window: 2500 },
  { name: "One message and its answer at a time", message: "small", count: 5000, window: 1 },
];

const [url] = process.argv.slice(2);
if (url) await receive();
else await report();

async function receive() {
  const end = await startEnd(url, "receiver");
  process.send("ready");
  await once(process, "disconnect");
  await end.close();
}

async function report() {
  const server = await startNatsServer();
  const receiver = fork(import.meta.filename, [server.url]);
  await once(receiver, "message");
  const end = await startEnd(server.url, "sender");
  const ways = await end.ways();
  const table = new Table("remote", ["Job", "`tell`, per second", "Raw NATS, per second", "Ratio"]);
  for (const job of JOBS) {
    const rounds = [];
    // The first round is a warm-up.
    for (let round = 0; round <= ROUNDS; round++) {
      rounds.push({ raw: await rate(ways.raw, job), tell: await rate(ways.tell, job) });
    }
    const median = (pick) =>
      rounds
        .slice(1)
        .map(pick)
        .toSorted((a, b) => a - b)[ROUNDS >> 1];
    const [raw, tell] = ["raw", "tell"].map((way) => rounded(median((each) => each[way])));
    const ratio = median((each) => each.tell / each.raw).toFixed(2);
    table.row(job.name, tell, raw, ratio);
  }
  table.save();
  await end.close();
  receiver.disconnect();
  await once(receiver, "exit");
  await server.stop();
}

/** The receiver answers the last message of each window with its count, so a loss would show. */
async function rate(way, { message, count, window }) {
  const start = performance.now();
  for (let sent = 0; sent < count; sent += window) {
    for (let serial = 1; serial < window; serial++) way.send(MESSAGES[message](serial, false));
    const arrived = await way.finish(MESSAGES[message](window, true));
    if (arrived !== window) throw new Error(`Of ${window} messages, ${arrived} arrived.`);
  }
  return (1000 * count) / (performance.now() - start);
}
