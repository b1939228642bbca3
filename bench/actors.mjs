// node bench/actors.mjs: the runtime beside nact and xstate. Each figure is the median of several
// rounds; in a round the contenders take turns, each in a fresh process, after a warm-up.

import { execFileSync } from "node:child_process";
import { loadavg } from "node:os";
import { actor } from "../build/runtime/releases/2.1/dsl.js";
import { ActorSystem, Props, RoundRobinRouter } from "../build/runtime/releases/2.1/index.js";
import {
  evenkeel,
  nactActors,
  QUIET,
  xstateCallbacks,
  xstateMachines,
} from "./actors/contenders.mjs";

const CONTENDERS = {
  evenkeel,
  nact: nactActors,
  "xstate machines": xstateMachines,
  "xstate callbacks": xstateCallbacks,
};
const COUNTS = { pingPong: 500_000, counting: 500_000, ask: 300_000, spawn: 100_000 };
const ROUNDS = Number(process.env.ROUNDS ?? 3);

const [job, ...parameters] = process.argv.slice(2);
if (job) console.log(JSON.stringify(await { race, pi, lateness }[job](...parameters)));
else report();

function report() {
  for (const name of Object.keys(COUNTS)) {
    const names = Object.keys(CONTENDERS);
    const results = medians(names.map((each) => ["race", name, each]));
    for (const [index, { rate, bytes }] of results.entries()) {
      const ratio = index > 0 ? `, ratio ${(results[0].rate / rate).toFixed(2)}` : "";
      const memory = name === "spawn" ? `, ${bytes} bytes each` : "";
      console.log(`${name}, ${names[index]}: ${Math.round(rate)}/s${ratio}${memory}`);
    }
  }
  for (const size of [
    [10_000, 10_000, 1000],
    [10_000, 10_000, 50_000],
    [100, 4_000_000, 10],
  ]) {
    const [one, two] = medians([1, 2].map((threads) => ["pi", threads, ...size]));
    const [chunks, terms, warmUp] = size;
    console.log(
      `Pi, ${chunks} chunks of ${terms}, after ${warmUp}: ${one.time} ms on one thread, ` +
        `${two.time} on two (${(one.time / two.time).toFixed(2)}x)`,
    );
  }
  const [{ late }] = medians([["lateness"]]);
  console.log(`1 ms timer in ping-pong, 99th percentile: ${late.toFixed(1)} ms late`);
  console.log(
    `heap growth in bytes after a million:`,
    run(`${import.meta.dirname}/actors/leaks.mjs`),
  );
  console.log(`load average: ${loadavg()[0].toFixed(2)}`);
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
  const count = COUNTS[name];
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
