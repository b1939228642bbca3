import { setTimeout } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import {
  Unhandled,
  AllForOneStrategy,
  ask,
  OneForOneStrategy,
  PoisonPill,
  Props,
} from "../../runtime/releases/2.1/index.js";
import { crash, scripted, start, traced } from "./support/system.js";

function family(parent = {}, child = {}) {
  const kit = start();
  const children = {};
  const ref = kit.spawn(
    {
      preStart() {
        for (const name of ["a", "b"])
          children[name] = this.context.actorOf(
            scripted(kit.seen, { ...traced(kit.seen, name), ...child }),
            name,
          );
      },
      ...parent,
    },
    "parent",
  );
  return kit.idle().then(() => {
    kit.seen.length = 0;
    return { ...kit, ...children, ref };
  });
}

describe("restarts", () => {
  test.each([crash, async () => crash()])(
    "a restart keeps the mailbox, drops the failing message, resets become and unstashes",
    async (failing) => {
      const { spawn, seen, dead, idle } = start();
      const ref = spawn(traced(seen, "it"));
      ref.tell((me) =>
        me.context.become((message) => (message === failing ? failing() : me.context.stash())),
      );
      for (const message of ["stashed", failing, "queued"]) ref.tell(message);
      await idle();
      expect([seen, dead]).toEqual([["start it", "stop it", "start it", "stashed", "queued"], []]);
    },
  );

  test("the new instance waits for the children that preRestart stopped", async () => {
    const { ref, seen, probe, a } = await family(
      {},
      {
        postStop() {
          return setTimeout(5).then(() => void seen.push("gone"));
        },
      },
    );
    ref.tell(crash);
    probe.send(ref, (me) => me.sender.tell(me.context.child("a") === a));
    await probe.expectMsg(false);
    expect(seen.slice(0, 2)).toEqual(["gone", "gone"]);
  });

  test("preRestart gets the reason and the message, and children that it keeps are restarted", async () => {
    const { ref, seen, idle } = await family({
      preRestart: (error, message) => void seen.push(error.message, message),
      postRestart() {},
    });
    ref.tell(crash);
    await idle();
    expect(seen).toEqual(["crash", crash, "stop a", "start a", "stop b", "start b"]);
  });

  test("a throw in postStop or preRestart is only logged", async () => {
    const { spawn, seen, logs, probe } = start();
    const ref = spawn({ preRestart: crash, postStop: async () => crash() });
    for (const message of [crash, "alive", PoisonPill]) ref.tell(message);
    await probe.expectTerminated(ref);
    expect(seen).toEqual(["alive"]);
    expect(logs.map(({ message }) => message)).toEqual([
      "Failed, and is restarted",
      "preRestart failed",
      "postStop failed",
    ]);
  });
});

describe("supervision", () => {
  const deciding = (decider, Strategy = OneForOneStrategy) => ({
    supervisorStrategy: new Strategy(decider),
  });
  const under = (parent, props) =>
    ask(parent, (me) => me.sender.tell(me.context.actorOf(props)), 1000);

  /** Keeps an actor busy, and so from supervising, until the result is called. */
  function hold(ref) {
    let release;
    const released = new Promise((resolve) => (release = resolve));
    ref.tell(() => released);
    return release;
  }

  test("a failure suspends the subtree, and suspensions are counted", async () => {
    const { spawn, seen, idle } = start();
    const top = spawn(deciding(() => "resume"));
    const middle = await under(
      top,
      scripted(
        seen,
        deciding(() => "escalate"),
      ),
    );
    const low = await under(middle, scripted(seen));
    const leaf = await under(low, scripted(seen));
    const [first, second, third] = [hold(top), hold(top), hold(middle)];
    middle.tell(crash);
    let failLow;
    low.tell(() => new Promise((resolve) => (failLow = resolve)).then(crash));
    for (const step of [() => {}, third, () => failLow(), () => leaf.tell("held"), first]) {
      step();
      await idle();
    }
    expect(seen).toEqual([]);
    second();
    await idle();
    expect(seen).toEqual(["held"]);
  });

  test("all for one resumes only the child that failed", async () => {
    const { spawn, seen, idle } = start();
    const top = spawn();
    const parent = await under(
      top,
      scripted(
        seen,
        deciding(
          (_, child) => (child.path.name === "$a" ? "resume" : "escalate"),
          AllForOneStrategy,
        ),
      ),
    );
    const [a, b] = [await under(parent, scripted(seen)), await under(parent, scripted(seen))];
    const release = hold(top);
    for (const [ref, message] of [
      [a, crash],
      [b, crash],
      [b, "held"],
    ])
      ref.tell(message);
    await idle();
    expect(seen).toEqual([]);
    release();
  });

  test("the default strategy stops on a failed start and on an unhandled Terminated", async () => {
    const { spawn, system, probe, logs } = start();
    const broken = system.actorOf(Props.from(crash));
    await probe.expectTerminated(broken);
    await probe.expectTerminated(spawn({ preStart: async () => crash() }));
    await probe.expectTerminated(
      spawn({
        preStart() {
          this.context.watch(broken);
        },
        receive: () => Unhandled,
      }),
    );
    expect(logs.map(({ cause }) => cause.name)).toEqual([
      "ActorInitializationError",
      "ActorInitializationError",
      "DeathPactError",
    ]);
  });

  test("retries count within their window, and running out stops the child", async () => {
    const { a, seen, time } = await family({
      supervisorStrategy: new OneForOneStrategy({ maxNrOfRetries: 1, withinTimeRange: 100 }),
    });
    for (const pause of [200, 50, 0]) {
      a.tell(crash);
      await time.advance(pause);
    }
    expect(seen).toEqual(["stop a", "start a", "stop a", "start a", "stop a"]);
  });

  test.each([
    ["resume", [1]],
    ["restart", ["stop a", "start a", 1, "stop b", "start b"]],
    ["stop", ["stop a", "stop b"]],
    ["escalate", ["stop a", "stop b", "start a", "start b"]],
  ])("all for one can %s", async (directive, expected) => {
    const { a, seen, idle } = await family({
      supervisorStrategy: new AllForOneStrategy(() => directive),
    });
    a.tell(crash);
    a.tell(1);
    await idle();
    expect(seen.map(String).toSorted()).toEqual(expected.map(String).toSorted());
  });

  test("backoff doubles the pause and keeps the mailbox", async () => {
    const { a, seen, time } = await family({
      supervisorStrategy: new OneForOneStrategy({
        backoff: { min: 100, max: 1000, randomFactor: 0 },
      }),
    });
    for (const message of [crash, crash, "kept"]) a.tell(message);
    await time.advance(299);
    expect(seen).toEqual(["stop a", "start a", "stop a"]);
    await time.advance(1);
    expect(seen.slice(3)).toEqual(["start a", "kept"]);
  });
});
