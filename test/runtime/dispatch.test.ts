import { describe, expect, test } from "vitest";
import * as actors from "../../runtime/releases/2.1/index.js";
import { scripted, start } from "./support/system.js";

const { ask, Props } = actors;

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
