import { setImmediate, setTimeout } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import {
  ask,
  AskTimeoutError,
  gracefulStop,
  Kill,
  PoisonPill,
  Props,
  RoundRobinRouter,
  Broadcast,
  Terminated,
} from "../../runtime/releases/2.1/index.js";
import { crash, scripted, start, traced } from "./support/system.js";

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

  test("an idle dispatcher wakes within the same turn of the event loop", async () => {
    const { spawn, seen, idle } = start();
    const ref = spawn();
    await idle();
    await setImmediate();
    const turn = setImmediate().then(() => seen.push("next turn"));
    ref.tell("message");
    await turn;
    expect(seen).toEqual(["message", "next turn"]);
  });

  test("timers get their turn however busy the actors are", async () => {
    const { spawn, seen, system } = start();
    const ref = spawn();
    const echo = (me) => me.sender.tell(0);
    let isOver = false;
    void setTimeout(1).then(() => (isOver = true));
    let asked = 0;
    for (; !isOver && asked < 3e6; asked++) await ask(ref, echo, 1000);
    expect(isOver).toBe(true);
    const again = (me) =>
      seen.length > 0 || ++asked > 3e7 ? system.stop(me.self) : me.self.tell(again);
    ref.tell(again);
    seen.push(await setTimeout(1));
    expect(asked).toBeLessThan(3e7);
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
