import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import {
  Actor,
  ActorSystem,
  ask,
  DeadLetter,
  gracefulStop,
  OneForOneStrategy,
  PoisonPill,
  Props,
  SmallestMailboxRouter,
} from "../../build/runtime/releases/2.1/index.js";
import { TestProbe } from "../../build/runtime/releases/2.1/testkit.js";
import { Ring, ringMemory } from "../../runtime/kernel/threads/ring.js";
import { Point, Refusal, Worker } from "./support/threaded.mjs";

const MODULE = new URL("./support/threaded.mjs", import.meta.url);
const WAIT = 30_000;
const worker = (dispatcher = "two") => Props.module(MODULE, "Worker").withDispatcher(dispatcher);

function start() {
  const [logs, dead] = [[], []];
  const config = `two { type = worker-threads, parallelism-min = 2, parallelism-max = 2 }
    own.type = pinned
    tasks { core-pool-size = 1, max-pool-size = 1, task-queue-size = 1 }
    actors.actor.deployment./placed.dispatcher = two
    actors.test.default-timeout = 30s`;
  const system = ActorSystem.create("threads", config, { loggers: [(event) => logs.push(event)] });
  system.eventStream.subscribe((letter) => dead.push(letter.message), DeadLetter);
  onTestFinished(() => system.terminate());
  return { system, logs, dead, probe: new TestProbe(system) };
}

function supervised(system, directive) {
  const errors = [];
  class Parent extends Actor {
    supervisorStrategy = new OneForOneStrategy((error) => (errors.push(error), directive));
    child = this.context.actorOf(worker("own"));
    receive() {
      this.sender.tell(this.child);
    }
  }
  return ask(system.actorOf(Props.create(Parent)), "child", WAIT).then((ref) => ({ ref, errors }));
}

test("actors share a dispatcher's threads, the deployment wins, and a pinned one has its own", async () => {
  const { system } = start();
  const refs = [
    system.actorOf(worker("actors.actor.default-dispatcher"), "placed"),
    system.actorOf(worker()),
    system.actorOf(worker()),
    system.actorOf(worker("own")),
    system.actorOf(Props.module(MODULE, "Worker")),
  ];
  const ids = await Promise.all(refs.map((ref) => ask(ref, { do: "where" }, WAIT)));
  expect([new Set(ids.slice(0, 3)).size, new Set(ids).size]).toEqual([2, 4]);
  expect(await ask(refs[0], { do: "relay", to: refs[3] }, WAIT)).toBe(ids[3]);
  expect(await ask(refs[3], { do: "find", path: "../placed" }, WAIT)).toBe(ids[0]);
});

test("refs, registered classes, signals and cycles survive the trip, and logs come back", async () => {
  const { system, probe, logs } = start();
  const ref = system.actorOf(worker());
  const value = {
    refs: new Map([[probe.ref, ref]]),
    point: new Point(),
    pill: PoisonPill,
    bytes: Buffer.from("x"),
    day: new Date(0),
  };
  value.self = value;
  ref.tell({ do: "say" });
  probe.send(ref, { do: "echo", value });
  const back = await probe.expectMsg(value).then(() => ask(ref, { do: "echo", value }, WAIT));
  expect([back.refs.get(probe.ref) === ref, probe.lastSender === ref, back.self === back]).toEqual([
    true,
    true,
    true,
  ]);
  expect(logs.map(({ message }) => message)).toContain("from a thread");
});

test("plain and cloned messages keep one order and their values, also past a full ring", async () => {
  const { system, probe } = start();
  const ref = system.actorOf(worker());
  const shared = { n: 1 };
  const kinds = ["é".repeat(2000), [1.5, null], -0, NaN, undefined, new Date(0), "\ud800", "@"];
  const values = Array.from({ length: 4000 }, (_, index) => [index, kinds[index % kinds.length]]);
  for (const value of values) probe.send(ref, { do: "echo", value });
  expect(await probe.receiveN(values.length)).toEqual(values);
  const [first, second] = await ask(ref, { do: "echo", value: [shared, shared] }, WAIT);
  expect(first).toBe(second);
});

test("a reply arrives though its thread goes straight on to block", async () => {
  const { system, probe } = start();
  const ref = system.actorOf(worker());
  const gate = new Int32Array(new SharedArrayBuffer(4));
  for (let count = 0; count < 100; count++) probe.send(ref, { do: "next" });
  probe.send(ref, { do: "block", gate });
  expect((await probe.receiveN(101)).slice(-2)).toEqual([100, "blocked"]);
  Atomics.store(gate, 0, 1);
  Atomics.notify(gate, 0);
});

test("a ring gives back what it took, in order, however often it wraps or fills", () => {
  const steps = fc.array(fc.oneof(fc.nat(200_000), fc.constant("read")), { minLength: 100 });
  const property = fc.property(steps, (all) => {
    const memory = ringMemory();
    const [writer, reader, waiting] = [new Ring(memory), new Ring(memory), []];
    for (const [index, step] of all.entries()) {
      const text = `${index}`.padEnd(Number(step), index % 2 ? "€" : "x");
      if (step === "read") expect(reader.read(0) === waiting.shift()).toBe(true);
      else if (writer.write(text)) waiting.push(text);
      expect(reader.isEmpty).toBe(waiting.length === 0);
    }
  });
  fc.assert(property, { seed: 5, numRuns: 10 });
});

test("watching and selections cross the thread, both ways", async () => {
  const { system, probe } = start();
  const [ref, local] = [system.actorOf(worker(), "far"), system.actorOf(Props.create(Worker))];
  const child = await ask(ref, { do: "spawn" }, WAIT);
  expect((await system.actorSelection("/user/far/*").resolveOne(WAIT)) === child).toBe(true);
  probe.send(ref, { do: "watch", target: local });
  system.stop(local);
  expect((await probe.receiveOne()).actor === local).toBe(true);
  probe.watch(child);
  expect(await gracefulStop(ref, WAIT)).toBe(true);
  await probe.expectTerminated(child);
});

test("stop overtakes what waits for a blocked thread, and routers see its load", async () => {
  const { system, probe, dead } = start();
  const gate = new Int32Array(new SharedArrayBuffer(4));
  const pool = system.actorOf(worker().withRouter(new SmallestMailboxRouter(2)));
  probe.send(pool, { do: "block", gate });
  await probe.expectMsg("blocked");
  expect(await ask(pool, { do: "next" }, WAIT)).toBe(1);
  const blocked = system.actorFor(pool.path.child("$a"));
  probe.send(blocked, { do: "next" });
  system.stop(blocked);
  Atomics.store(gate, 0, 1);
  Atomics.notify(gate, 0);
  await probe.expectTerminated(blocked);
  expect(dead).toEqual([{ do: "next" }]);
});

test.each([
  ["refuse", Refusal, "no"],
  ["exit", Error, "exited with code 3"],
  ["explode", Error, 'dispatcher "own" died: stray'],
])(
  "%s is a supervised failure, and the restart keeps the mailbox",
  async (failing, type, reason) => {
    const { system, probe } = start();
    const { ref, errors } = await supervised(system, "restart");
    for (const action of ["next", "next", failing, "next", "next"]) probe.send(ref, { do: action });
    expect(await probe.receiveN(4)).toEqual([1, 2, 1, 2]);
    expect([errors, errors[0].message]).toEqual([
      [expect.any(type)],
      expect.stringContaining(reason),
    ]);
  },
);

test("when a thread dies for good, its children die too and the mail is dead letters", async () => {
  const { system, probe, dead } = start();
  const { ref } = await supervised(system, "stop");
  const child = await ask(ref, { do: "spawn" }, WAIT);
  ref.tell({ do: "exit" });
  ref.tell({ do: "next" });
  await probe.expectTerminated(child);
  await probe.expectTerminated(ref);
  expect(dead).toEqual([{ do: "next" }]);
});

test("what cannot cross is refused with the cause", async () => {
  const { system, probe, logs } = start();
  expect(() => system.actorOf(Props.create(Worker).withDispatcher("two"))).toThrow(
    "Use Props.module",
  );
  expect(() => system.scheduler.scheduleOnce(1, () => {}, "two")).toThrow("closure");
  await expect(system.dispatchers.lookup("two").run(() => 1)).rejects.toThrow("closure");
  const ref = system.actorOf(Props.module(MODULE, "Missing").withDispatcher("two"), "it");
  expect(() => ref.tell({ on: [() => {}] })).toThrow(
    "/user/it cannot be sent to another thread: message.on[] is a function",
  );
  await probe.expectTerminated(ref);
  expect(logs.find(({ cause }) => cause).cause.message).toContain(
    'exports no class or function "Missing"',
  );
});

test("a pool runs tasks on threads, bounds its queue, and finishes them when shut down", async () => {
  const tasks = start().system.dispatchers.lookup("tasks");
  expect(tasks.pool.size).toBe(0);
  const accepted = [tasks.run(MODULE, "add", 1, 2), tasks.run(MODULE, "add", 3, 4)];
  await expect(tasks.run(MODULE, "add", 0, 0)).rejects.toThrow("task-queue-size");
  await tasks.pool.shutdown();
  expect((await Promise.all(accepted)).map(([sum, thread]) => [sum, thread > 0])).toEqual([
    [3, true],
    [7, true],
  ]);
  await expect(tasks.run(MODULE, "add", 0, 0)).rejects.toThrow("shut down");
});

test("an actor that kills its thread as it starts is not restarted for ever", async () => {
  const { system, probe, logs } = start();
  await probe.expectTerminated(
    system.actorOf(Props.module(MODULE, "Doomed").withDispatcher("own")),
  );
  expect(logs.at(-1).cause.message).toMatch(/failed to start.*exited with code 3/);
});
