// node bench/actors.mjs: the runtime beside nact and xstate. Each figure is the median of several
// rounds; in a round the contenders take turns, each in a fresh process, after a warm-up.

import { execFileSync } from "node:child_process";
import { actor } from "../build/runtime/releases/2.1/dsl.js";
import { ActorSystem, Props, RoundRobinRouter } from "../build/runtime/releases/2.1/index.js";
import {
  evenkeel,
  nactActors,
  QUIET,
  xstateCallbacks,
  xstateMachines,
} from "./actors/contenders.mjs";
import { rounded, Table, times } from "./tables.mjs";

const CONTENDERS = {
  evenkeel,
  nact: nactActors,
  "xstate, machines": xstateMachines,
  "xstate, lightest": xstateCallbacks,
};
const JOBS = {
  pingPong: { title: "Ping-pong", count: 500_000 },
  counting: { title: "One-way counting", count: 500_000 },
  ask: { title: "`ask`, one after another", count: 300_000 },
  spawn: { title: "Spawning actors", count: 100_000 },
};
const PI_SIZES = [
  { chunks: 10_000, terms: 10_000, warmUp: 1000 },
  { chunks: 10_000, terms: 10_000, warmUp: 50_000 },
  { chunks: 100, terms: 4_000_000, warmUp: 10 },
];
const ROUNDS = Number(process.env.ROUNDS ?? 3);

const [job, ...parameters] = process.argv.slice(2);
if (job) console.log(JSON.stringify(await { race, pi, lateness }[job](...parameters)));
else for (const report of [reportRaces, reportThreads, reportUpkeep]) report();

function reportRaces() {
  const names = Object.keys(CONTENDERS);
  const results = Object.fromEntries(
    Object.keys(JOBS).map((name) => [name, medians(names.map((each) => ["race", name, each]))]),
  );
  const table = new Table("actors", ["Job", "Count", "Per second", ...names.slice(1)]);
  for (const [name, { title, count }] of Object.entries(JOBS)) {
    const [own, ...peers] = results[name];
    const ratios = peers.map(({ rate }) => times(own.rate, rate));
    table.row(title, rounded(count), rounded(own.rate), ...ratios);
  }
  table.save();

  const memory = new Table("actors-memory", ["Library", "Bytes of heap for an idle actor"]);
  for (const [index, { bytes }] of results.spawn.entries())
    memory.row(names[index], rounded(bytes));
  memory.save();
}

function reportThreads() {
  const sizes = ["Chunks", "Terms in each", "Chunks of warm-up"];
  const table = new Table("threads", [...sizes, "One thread", "Two threads", "Times as fast"]);
  for (const { chunks, terms, warmUp } of PI_SIZES) {
    const size = [chunks, terms, warmUp];
    const [one, two] = medians([1, 2].map((threads) => ["pi", threads, ...size]));
    table.row(...size.map(rounded), `${one.time} ms`, `${two.time} ms`, times(one.time, two.time));
  }
  table.save();
}

function reportUpkeep() {
  const [{ late }] = medians([["lateness"]]);
  const { asks, actors } = run(`${import.meta.dirname}/actors/leaks.mjs`);
  const kilobytes = (bytes) => `${Math.round(bytes / 1000)} kB`;
  const table = new Table("upkeep", ["Measure", "Figure"]);
  table.row("Lateness of a 1 ms timer during ping-pong, 99th percentile", `${late.toFixed(1)} ms`);
  table.row("Heap growth after a million asks that time out", kilobytes(asks));
  table.row("Heap growth after a million actors start and stop", kilobytes(actors));
  table.save();
}

function run(...args) {
  return JSON.parse(
    execFileSync(process.execPath, ["--expose-gc", ...args.map(String)], { encoding: "utf8" }),
  );
}

function medians(jobs) {
  const rounds = Array.from({ length: ROUNDS }, () =>
    jobs.map((args) => run(import.meta.filename, ...args)),
  );
  const middle = (index, key) =>
    rounds.map((round) => round[index][key]).toSorted((a, b) => a - b)[ROUNDS >> 1];
  return rounds[0].map((result, index) =>
    Object.fromEntries(Object.keys(result).map((key) => [key, middle(index, key)])),
  );
}

function heap() {
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}

async function race(name, contender) {
  const { count } = JOBS[name];
  const library = CONTENDERS[contender]();
  await library[name](count / 10);
  const before = heap();
  const start = performance.now();
  await library[name](count);
  const rate = (1000 * count) / (performance.now() - start);
  const bytes = Math.round((heap() - before) / count);
  await library.close();
  return { rate, bytes };
}

async function pi(...numbers) {
  const [threads, chunks, terms, warmUp] = numbers.map(Number);
  const system = ActorSystem.create(
    "pi",
    `${QUIET}\nwork { type = worker-threads
      parallelism-min = ${threads}, parallelism-max = ${threads} }`,
  );
  const props = Props.module(
    new URL("./actors/leibniz.mjs", import.meta.url),
    "Leibniz",
  ).withDispatcher("work");
  const pool = system.actorOf(props.withRouter(new RoundRobinRouter(threads)));
  const sum = (count) =>
    new Promise((done) => {
      let left = count;
      const master = actor(system, (act) => act.become(() => --left === 0 && done()));
      for (let chunk = 0; chunk < count; chunk++)
        pool.tell({ start: chunk * terms, terms }, master);
    });
  for (let left = warmUp; left > 0; left -= chunks) await sum(Math.min(left, chunks));
  const start = performance.now();
  await sum(chunks);
  const time = Math.round(performance.now() - start);
  await system.terminate();
  return { time };
}

async function lateness() {
  const library = evenkeel();
  const delays = [];
  let last = performance.now();
  const timer = setInterval(() => {
    delays.push(performance.now() - last - 1);
    last = performance.now();
  }, 1);
  await library.pingPong(5_000_000);
  delays.push(performance.now() - last - 1);
  clearInterval(timer);
  await library.close();
  return { late: delays.toSorted((a, b) => a - b)[Math.floor(delays.length * 0.99)] };
}
