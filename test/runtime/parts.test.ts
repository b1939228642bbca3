import { describe, expect, test } from "vitest";
import { actor, Inbox } from "../../runtime/releases/2.1/dsl.js";
import { Duration, millis, minutes, seconds } from "../../runtime/releases/2.1/duration.js";
import * as actors from "../../runtime/releases/2.1/index.js";
import { Agent, atomic, Ref, TArray, TMap, TSet } from "../../runtime/releases/2.1/stm.js";
import { crash, scripted, start } from "./support/system.js";

const { ask, PoisonPill, Props, ReceiveTimeout, Status, Terminated } = actors;

describe("actors", () => {
  test("pipeTo and Status.Failure settle an ask", async () => {
    const ref = start().spawn();
    const piping = (promise) => ask(ref, (me) => actors.pipeTo(promise(), me.sender), 1000);
    expect(await piping(async () => new Status.Success(1))).toBe(1);
    await expect(piping(async () => crash())).rejects.toThrow("crash");
  });

  test("asks fail at once for the dead, and when the system terminates", async () => {
    const { system, spawn, time } = start();
    const [silent, gone] = [spawn(), spawn()];
    await actors.gracefulStop(gone, 1000);
    await expect(ask(gone, 1, 1e9)).rejects.toThrow("already stopped");
    const errors = [actors.gracefulStop(silent, 5, "ignored"), ask(silent, 1, 1e12)].map((each) =>
      each.catch(String),
    );
    await time.advance(5);
    silent.tell(() => system.terminate());
    expect(await Promise.all(errors)).toEqual([
      expect.stringContaining("did not stop"),
      expect.stringContaining("terminated"),
    ]);
    expect(() => spawn()).toThrow("has stopped");
    await expect(actors.withTimeout(new Promise(() => {}), 1)).rejects.toThrow(actors.TimeoutError);
  });

  test("termination gives up on an actor that hangs, and names it", async () => {
    const { system, spawn, logs, idle } = start("actors.termination-timeout = 20ms");
    spawn({}, "stuck").tell(() => new Promise(() => {}));
    await idle();
    await system.terminate();
    expect(logs[0].message).toContain("/user/stuck");
  });

  test("termination names the actor that awaits it, and not its parent", async () => {
    const { system, spawn, logs, seen } = start("actors.termination-timeout = 20ms");
    const end = async () => {
      await system.terminate();
      seen.push("went on");
    };
    spawn({}, "parent").tell(({ context }) => context.actorOf(scripted(seen), "child").tell(end));
    await expect.poll(() => seen).toEqual(["went on"]);
    expect(logs[0].message).toMatch(/for Actor\[[^,]*\/parent\/child\] to stop.*without await/);
  });

  test("a termination task that returns terminate() does not wait for itself", async () => {
    const { system } = start();
    system.registerOnTermination(() => system.terminate());
    await system.terminate();
    expect(system.isTerminated).toBe(true);
  });

  test("a repeated message ends with its receiver", async () => {
    const { system, spawn, time, seen, dead } = start();
    const receiver = spawn();
    const ticks = system.scheduler.schedule(10, 10, receiver, "tick");
    await time.advance(20);
    system.stop(receiver);
    await time.advance(100);
    expect([seen, dead, ticks.isCancelled]).toEqual([["tick", "tick"], ["tick"], true]);
  });

  test("an actor that returns terminate() from a hook or a behaviour does not hold it up", async () => {
    const [hooked, composed] = [start(), start()];
    hooked.spawn({ postStop: () => hooked.system.terminate() }).tell(PoisonPill);
    const ending = actors.behavior().is("end", () => composed.system.terminate());
    composed.spawn({ receive: ending.is("other", crash) }).tell("end");
    await Promise.all([hooked.system.whenTerminated, composed.system.whenTerminated]);
    expect([...hooked.logs, ...composed.logs]).toEqual([]);
  });

  test("behaviours compose, and what none takes is published", async () => {
    const { system, spawn, seen, idle } = start();
    system.eventStream.subscribe(
      (event) => seen.push(["unhandled", event.message]),
      actors.UnhandledMessage,
    );
    const dates = actors
      .behavior()
      .on(Date, () => seen.push("date"))
      .is(1, () => seen.push("one"));
    const ref = spawn({
      receive: dates.orElse(actors.behavior().when(Array.isArray, () => seen.push("array"))),
    });
    for (const message of [[], 1, new Date(), 2]) ref.tell(message);
    await idle();
    expect(seen).toEqual(["array", "one", "date", ["unhandled", 2]]);
  });

  test("a receive timeout repeats, and is reset by all but the ignored messages", async () => {
    const { spawn, seen, time } = start();
    const ref = spawn({
      preStart() {
        this.context.setReceiveTimeout(100, { ignoring: (message) => message === "tick" });
      },
    });
    for (const [message, pause] of [
      ["work", 60],
      ["work", 60],
      ["tick", 140],
    ]) {
      ref.tell(message);
      await time.advance(pause);
    }
    expect(seen).toEqual(["work", "work", "tick", ReceiveTimeout, ReceiveTimeout]);
  });

  test("selections match wildcards and relative paths, and say when there is no one", async () => {
    const { system, spawn, seen, dead, idle, probe } = start();
    const [first] = ["ab", "ac", "b"].map((name) => spawn({}, name));
    system.actorSelection("/user/a*").tell("wild");
    first.tell((me) => me.context.actorSelection("../?").tell("relative"));
    system.actorFor("/user/none").tell("lost");
    await idle();
    expect([seen.map(String).toSorted(), dead]).toEqual([["relative", "wild", "wild"], ["lost"]]);
    expect(
      (await system.actorSelection(first.path).resolveOne(1000)) ===
        system.actorFor("actors://test/user/ab"),
    ).toBe(true);
    await expect(system.actorSelection("/user/none").resolveOne(1000)).rejects.toThrow(
      actors.ActorNotFoundError,
    );
    probe.send(first, new actors.Identify(7));
    await probe.expectMsg(new actors.ActorIdentity(7, first));
  });

  test("mistakes name their cause", () => {
    const { system, spawn } = start("odd { type = fast }");
    for (const name of ["", "a/b", "$a", "..", "é"])
      expect(() => spawn({}, name)).toThrow("not a valid actor name");
    expect(() => system.actorOf(Props.empty().withDispatcher("nope"))).toThrow(
      'no dispatcher "nope"',
    );
    expect(() => system.dispatchers.lookup("odd")).toThrow(
      ":3: odd.type must be one of event-loop",
    );
    expect(() => system.actorOf(Props.empty().withRouter(new actors.FromConfig()), "r")).toThrow(
      'deployment."/r".router',
    );
    expect(() => new actors.UntypedActor()).toThrow("cannot be made with new");
  });
});

describe("mailboxes, dispatchers and routers", () => {
  test.each([
    [{ capacity: 2 }, [3, 1], [2]],
    ["small", [3], [1, 2]],
    [{ priority: (message) => message.priority % 2 }, [2, 3, 1], []],
    ["ranked", [1, 2, 3], []],
  ])("the mailbox %j orders and bounds", async (mailbox, order, overflow) => {
    const { system, seen, dead, idle } = start(
      "small { mailbox-type = bounded, mailbox-capacity = 1 }, ranked.mailbox-type = priority",
    );
    const ref = system.actorOf(scripted(seen).withMailbox(mailbox));
    for (const priority of [3, 1, 2]) ref.tell({ priority });
    await idle();
    expect([seen, dead].map((list) => list.map(({ priority }) => priority))).toEqual([
      order,
      overflow,
    ]);
  });

  test("throughput sets how many messages an actor takes in a turn", async () => {
    const { system, seen, idle } = start("pairs.throughput = 2");
    const refs = [0, 1].map(() => system.actorOf(scripted(seen).withDispatcher("pairs")));
    for (const index of [0, 0, 0, 1, 1, 1]) refs[index].tell(index);
    await idle();
    expect(seen).toEqual([0, 0, 1, 1, 0, 1]);
  });

  test("a warning names the actor that blocks the event loop", async () => {
    const { system, logs, idle } = start("strict.blocking-warning = 5ms");
    system
      .actorOf(scripted([]).withDispatcher("strict"), "hog")
      .tell(() => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20));
    await idle();
    expect(logs[0].message).toContain("/user/hog blocked the event loop");
  });

  async function routed(router, messages, config = "") {
    const { system, seen, idle } = start(config);
    const pool = system.actorOf(
      scripted(seen, {
        receive() {
          seen.push(this.self.path.name);
        },
      }).withRouter(router),
      "pool",
    );
    for (const message of messages) pool.tell(message);
    await idle();
    return [...new Set(seen)].map((name) => seen.filter((each) => each === name).length);
  }

  test("each router spreads messages its own way", async () => {
    const many = Array.from({ length: 300 }, (_, index) => index);
    expect(await routed(new actors.RoundRobinRouter(3), many)).toEqual([100, 100, 100]);
    expect(await routed(new actors.SmallestMailboxRouter(2), many)).toEqual([150, 150]);
    expect(await routed(new actors.BroadcastRouter(2), many)).toEqual([300, 300]);
    expect(await routed(new actors.RandomRouter(3), many)).toHaveLength(3);
    const byKey = new actors.ConsistentHashingRouter({ nrOfInstances: 3, hashKey: (key) => key });
    expect([await routed(byKey, [7, 7, 7]), (await routed(byKey, many)).length]).toEqual([[3], 3]);
    const config =
      'actors.actor.deployment."/*" { router = round-robin, resizer { lower-bound = 1, upper-bound = 4 } }';
    expect(await routed(new actors.FromConfig(), many, config)).toHaveLength(4);
  });

  test("a group routes by path, and an idle pool shrinks", async () => {
    const { system, spawn, seen, idle } = start();
    spawn({}, "one");
    system
      .actorOf(Props.empty().withRouter(new actors.RandomRouter({ routees: ["/user/one"] })))
      .tell("by path");
    const resizer = { lowerBound: 2, upperBound: 5, messagesPerResize: 1 };
    const pool = system.actorOf(
      scripted(seen).withRouter(new actors.RoundRobinRouter({ nrOfInstances: 5, resizer })),
    );
    for (let count = 0; count < 5; count++) await ask(pool, (me) => me.sender.tell(0), 1000);
    pool.tell(new actors.Broadcast("all"));
    await idle();
    expect(seen).toEqual(["by path", "all", "all"]);
  });
});

describe("scheduler, events and log", () => {
  test("the scheduler runs once and repeatedly, in order, until cancelled", async () => {
    const { system, spawn, seen, time } = start();
    const repeated = system.scheduler.schedule(10, millis(20), spawn(), "tick", system.dispatcher);
    system.scheduler.scheduleOnce(40, () => seen.push("once"));
    system.scheduler.scheduleOnce(5, () => seen.push("never")).cancel();
    await time.advance(50);
    expect([repeated.cancel(), repeated.cancel()]).toEqual([true, false]);
    await time.advance(minutes(1));
    expect(seen).toEqual(["tick", "tick", "once", "tick"]);
    expect([
      String(seconds(120)),
      Duration.parse("1.5s").plus(1).toMillis(),
      seconds(-1).fromNow().isOverdue(),
    ]).toEqual(["2m", 1501, true]);
  });

  test("the event stream reaches subclasses once, and forgets an actor that stops", async () => {
    const { system, spawn, seen, dead, idle } = start();
    const ref = spawn();
    for (const channel of [Error, RangeError]) system.eventStream.subscribe(ref, channel);
    for (const event of [new RangeError("a"), "other"]) system.eventStream.publish(event);
    ref.tell(PoisonPill);
    await idle();
    system.eventStream.publish(new Error("b"));
    expect([seen.map(String), dead]).toEqual([["RangeError: a"], []]);
  });

  test("placeholders are filled only when the level is on, and pino gets fields", () => {
    const { system, logs } = start();
    const log = actors.Logging(system, "source");
    log.debug("{}", { toString: crash });
    log.info("{} and {}", "$&{}", { a: 1 });
    const lines = [];
    actors.pinoHandler({ info: (...line) => lines.push(line) })(logs[0]);
    expect(lines).toEqual([[{ source: "source" }, "$&{} and { a: 1 }"]]);
  });
});

describe("dsl, testkit and stm", () => {
  test("the DSL runs its hooks and stacks behaviours, and an inbox selects", async () => {
    const { system, seen } = start();
    const ref = actor(system, "it", (act) => {
      act.setup(() => seen.push("setup"));
      act.teardown(() => seen.push("teardown"));
      act.whenFailing((error) => seen.push(error.message));
      act.whenRestarted(() => seen.push("restarted"));
      act.become((message) => (message === 0 ? crash() : act.sender.tell(message)));
      act.becomeStacked(() => [act.stash(), act.unbecome(), act.unstashAll()]);
    });
    const inbox = new Inbox(system);
    inbox.watch(ref);
    for (const message of [1, 0, 2, PoisonPill]) inbox.send(ref, message);
    await inbox.select((message) => message instanceof Terminated);
    expect([await inbox.receive(), await inbox.receive(), seen]).toEqual([
      1,
      2,
      ["setup", "crash", "restarted", "teardown"],
    ]);
    await expect(inbox.receive(1)).rejects.toThrow(actors.TimeoutError);
  });

  test("a probe replies, and fails on the wrong message, the wrong ref or silence", async () => {
    const { probe, spawn } = start();
    const answer = ask(probe.ref, "question", 1000);
    await probe.expectMsg("question");
    probe.reply(42);
    expect(await answer).toBe(42);
    for (const message of [1, { ref: spawn() }, 3]) probe.ref.tell(message);
    await expect(probe.expectMsg(2)).rejects.toThrow("Expected 2, but got 1");
    await expect(probe.expectMsg({ ref: spawn() })).rejects.toThrow("$b");
    await expect(probe.expectNoMsg()).rejects.toThrow("got 3");
    await expect(probe.expectMsg(4, 1)).rejects.toThrow("nothing came");
  });

  test("a throw undoes refs, collections and agent sends, and runs the rollback hooks", async () => {
    const { system, seen } = start();
    const [ref, map, set, array, agent] = [
      new Ref(1),
      new TMap([
        ["a", 1],
        ["b", 2],
      ]),
      new TSet([1]),
      new TArray([1]),
      new Agent(0, system),
    ];
    const change = (txn) => {
      ref.transform((value) => value + 1, txn);
      map.set("c", 3).delete("a");
      set.clear();
      array.push(array.pop() + 1, 3);
      agent.send((value) => value + 1);
      txn.afterCommit(() => seen.push("commit"));
      txn.afterRollback(() => seen.push("rollback"));
    };
    const state = async () => [
      ref.single.get(),
      [...map.keys()],
      set.size,
      [...array],
      await agent.future(),
    ];
    expect(() => atomic(() => [atomic(change), crash()])).toThrow("crash");
    expect(await state()).toEqual([1, ["a", "b"], 1, [1], 0]);
    atomic(change);
    expect([await state(), seen]).toEqual([
      [2, ["b", "c"], 0, [2, 3], 1],
      ["rollback", "commit"],
    ]);
    expect(() => atomic(async (txn) => ref.set(9, txn))).toThrow("synchronous");
    expect(() => ref.get(atomic((txn) => txn))).toThrow("ref.single");
    expect(ref.single.get()).toBe(2);
  });
});

test("a mailbox keeps thousands of messages in order, as it fills and drains", async () => {
  const { spawn, seen, idle } = start();
  const ref = spawn();
  const numbers = Array.from({ length: 5000 }, (_, index) => index);
  for (const number of numbers) {
    ref.tell(number);
    if (number % 2100 === 5) await Promise.resolve();
  }
  await idle();
  expect(seen).toEqual(numbers);
});

test("children without a name are found by the name that they are given", () => {
  const { system, spawn } = start();
  const refs = Array.from({ length: 800 }, () => spawn());
  expect([0, 25, 26, 702].map((index) => refs[index].path.name)).toEqual([
    "$a",
    "$z",
    "$aa",
    "$aaa",
  ]);
  expect(refs.every((ref) => system.actorFor(ref.path) === ref)).toBe(true);
});

test("an actor that blocks amid short turns is among those named, and alone the next time", async () => {
  const { spawn, logs, idle } = start("actors.actor.default-dispatcher.blocking-warning = 20ms");
  const block = () => void Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 30);
  const crowd = Array.from({ length: 2000 }, (_, index) => spawn({}, `actor-${index}`));
  await idle();
  for (let round = 0; round < 2; round++) {
    for (const ref of crowd) ref.tell(ref === crowd[1501] ? block : 0);
    await idle();
  }
  const warnings = logs.map(({ message }) => message).filter((text) => text.includes("actor-1501"));
  expect(warnings.at(-1)).toMatch(/^actors:\/\/test\/user\/actor-1501 blocked the event loop/);
});
