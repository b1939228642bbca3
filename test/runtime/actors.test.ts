import { describe, expect, test } from "vitest";
import * as actors from "../../runtime/releases/2.1/index.js";
import { crash, scripted, start } from "./support/system.js";

const { ask, PoisonPill, Props, ReceiveTimeout, Status } = actors;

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
