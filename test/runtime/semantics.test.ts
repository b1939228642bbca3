import { setImmediate, setTimeout } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import {
  Unhandled,
  AllForOneStrategy,
  ask,
  AskTimeoutError,
  gracefulStop,
  Kill,
  OneForOneStrategy,
  PoisonPill,
  Props,
  RoundRobinRouter,
  Broadcast,
  Terminated,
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

describe("order", () => {
  test("stop overtakes the queue, also between two messages", async () => {
    const { spawn, seen, dead, idle } = start();
    const ref = spawn();
    for (const message of [1, (me) => me.context.stop(me.self), 2, 3]) ref.tell(message);
    await idle();
    expect([seen, dead]).toEqual([[1], [2, 3]]);
  });

  test.each([PoisonPill, Kill])("%s waits its turn, and stops the actor", async (signal) => {
    const { spawn, seen, dead, idle } = start();
    const ref = spawn();
    for (const message of [1, 2, signal, 3]) ref.tell(message);
    await idle();
    expect([seen, dead]).toEqual([[1, 2], [3]]);
  });

  test("an async handler holds the mailbox and keeps its sender", async () => {
    const { spawn, probe } = start();
    const ref = spawn();
    probe.send(
      ref,
      async (me) => me.sender.tell(await setTimeout(5, "slow")) ?? me.sender.tell("same"),
    );
    ref.tell(() => probe.ref.tell("next"));
    expect(await probe.receiveN(3)).toEqual(["slow", "same", "next"]);
  });

  test("actors wake by microtask, and yield to timers however busy they are", async () => {
    const { spawn, seen, system } = start();
    await setImmediate();
    const ref = spawn();
    const echo = (me) => me.sender.tell(0);
    let turns = 0;
    let isOver = false;
    const counting = (async () => {
      for (; !isOver; turns++) await setImmediate();
    })();
    for (let count = 0; count < 2000; count++) await ask(ref, echo, 1000);
    expect(turns).toBeLessThan(1000);
    void setTimeout(1).then(() => (isOver = true));
    let asked = 0;
    for (; !isOver && asked < 3e6; asked++) await ask(ref, echo, 1000);
    expect(isOver).toBe(true);
    const again = (me) =>
      seen.length > 0 || ++asked > 3e7 ? system.stop(me.self) : me.self.tell(again);
    ref.tell(again);
    seen.push(await setTimeout(1), await counting);
    expect(asked).toBeLessThan(3e7);
  });
});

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
  test("a failure suspends the subtree, and suspensions are counted", async () => {
    const { spawn, seen, idle } = start();
    const resuming = { supervisorStrategy: new OneForOneStrategy(() => "resume") };
    const under = (parent) =>
      ask(parent, (me) => me.sender.tell(me.context.actorOf(scripted(seen, resuming))), 1000);
    const top = spawn(resuming);
    const middle = await under(top);
    const low = await under(middle);
    const leaf = await under(low);
    let release;
    top.tell(() => new Promise((resolve) => (release = resolve)));
    low.tell(crash);
    middle.tell(crash);
    await idle();
    leaf.tell("held");
    await idle();
    expect(seen).toEqual([]);
    let hold;
    low.tell(() => new Promise((resolve) => (hold = resolve)));
    release();
    await idle();
    hold();
    expect(seen).toEqual(["held"]);
  });

  test("a child that failed stays suspended when only its parent's failure is over", async () => {
    const decided = [];
    const { spawn, seen, idle } = start();
    const top = spawn({ supervisorStrategy: new OneForOneStrategy(() => "resume") });
    const under = (parent, hooks) =>
      ask(parent, (me) => me.sender.tell(me.context.actorOf(scripted(seen, hooks))), 1000);
    const middle = await under(top, {
      supervisorStrategy: new OneForOneStrategy(() => (decided.push([...seen]), "stop")),
    });
    const low = await under(middle, {});
    let release;
    middle.tell(() => new Promise((resolve) => (release = resolve)).then(crash));
    low.tell(crash);
    low.tell("never");
    await idle();
    release();
    await idle();
    expect([decided, seen]).toEqual([[[]], []]);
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

describe("stopping and watching", () => {
  test("stopping runs the children, postStop, the parent, then the watchers", async () => {
    const { spawn, seen, idle } = start();
    const top = spawn({
      receive(message) {
        return message instanceof Terminated ? seen.push("parent") : message(this);
      },
    });
    const hooks = {
      postStop: () => void seen.push("own"),
      preStart() {
        this.context.actorOf(scripted(seen, { postStop: () => void seen.push("child") }));
      },
    };
    const ref = await ask(
      top,
      (me) => me.sender.tell(me.context.actorOf(scripted(seen, hooks))),
      1000,
    );
    spawn({
      preStart() {
        this.context.watch(ref);
      },
      receive: () => seen.push("watcher"),
    });
    await idle();
    top.tell((me) => me.context.stop(me.context.watch(ref)));
    await idle();
    expect(seen).toEqual(["child", "own", "parent", "watcher"]);
  });

  test("a name stays taken until the parent has seen the death, and incarnations differ", async () => {
    const { spawn, system, dead, idle } = start();
    const first = spawn({}, "one");
    system.stop(first);
    expect(() => spawn({}, "one")).toThrow('"one" is not unique');
    await gracefulStop(first, 1000);
    const second = spawn({}, "one");
    first.tell("late");
    await idle();
    expect([second === first, second.path.equals(first.path), dead.at(-1)]).toEqual([
      false,
      true,
      "late",
    ]);
  });

  test("watching twice or watching the dead gives one Terminated, and a restart none", async () => {
    const { spawn, seen, idle } = start();
    const [watcher, target] = [spawn(), spawn()];
    const watchTwice = (me) => me.context.watch(me.context.watch(target));
    for (const [ref, message, count] of [
      [watcher, watchTwice, 0],
      [target, crash, 0],
      [target, PoisonPill, 1],
      [watcher, watchTwice, 2],
    ]) {
      ref.tell(message);
      await idle();
      expect(seen.filter((each) => each.actor === target)).toHaveLength(count);
    }
  });

  test("unwatch cancels a Terminated that is already queued", async () => {
    const { spawn, seen, idle } = start();
    const [watcher, target] = [spawn(), spawn()];
    await gracefulStop(target, 1000);
    watcher.tell((me) => me.context.watch(target));
    watcher.tell((me) => me.context.unwatch(target));
    await idle();
    expect(seen).toEqual([]);
  });
});

describe("stash, ask and routers", () => {
  test("unstashAll prepends in order, with the senders", async () => {
    const { spawn, probe } = start();
    const ref = spawn({
      receive(message) {
        if (message !== "open") return this.context.stash();
        this.context.become((each) => this.sender.tell(each));
        this.context.unstashAll();
      },
    });
    for (const message of [1, 2]) probe.send(ref, message);
    ref.tell("open");
    probe.send(ref, 3);
    expect(await probe.receiveN(3)).toEqual([1, 2, 3]);
  });

  test("stashing one message twice is an error", async () => {
    const { spawn, logs, idle } = start();
    spawn().tell((me) => [me.context.stash(), me.context.stash()]);
    await idle();
    expect(logs.map(({ cause }) => cause.message)).toEqual([
      "The same message cannot be stashed twice.",
    ]);
  });

  test("a throw does not answer an ask, and a late reply is a dead letter", async () => {
    const { spawn, time, dead } = start();
    let sender;
    let outcome;
    ask(spawn(), (me) => [(sender = me.sender), crash()], 100).catch((error) => (outcome = error));
    await time.advance(99);
    expect(outcome).toBeUndefined();
    await time.advance(1);
    sender.tell("late");
    expect([outcome, dead]).toEqual([expect.any(AskTimeoutError), ["late"]]);
  });

  test("a router routes inside tell", () => {
    const { system, seen } = start();
    const routee = system.actorOf(
      scripted(seen).withDispatcher("actors.actor.calling-thread-dispatcher"),
    );
    const router = system.actorOf(
      Props.empty().withRouter(new RoundRobinRouter({ routees: [routee] })),
    );
    system.actorOf(scripted(seen)).tell("queued");
    router.tell("routed");
    expect(seen).toEqual(["routed"]);
  });

  test("a pool escalates, and stops with its last routee unless it has a resizer", async () => {
    const { system, seen, probe, idle } = start();
    const props = scripted(seen, traced(seen, "it"));
    const pool = system.actorOf(props.withRouter(new RoundRobinRouter(2)));
    pool.tell(crash);
    await idle();
    expect(seen.filter((each) => each === "stop it")).toHaveLength(2);
    const elastic = system.actorOf(
      props.withRouter(new RoundRobinRouter({ resizer: { lowerBound: 1, upperBound: 2 } })),
    );
    for (const router of [elastic, pool]) router.tell(new Broadcast(PoisonPill));
    await probe.expectTerminated(pool);
    expect(await ask(elastic, (me) => me.sender.tell("alive"), 1000)).toBe("alive");
  });
});
