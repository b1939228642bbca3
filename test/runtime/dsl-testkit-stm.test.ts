import { describe, expect, test } from "vitest";
import { actor, Inbox } from "../../runtime/releases/2.1/dsl.js";
import * as actors from "../../runtime/releases/2.1/index.js";
import { Agent, atomic, Ref, TArray, TMap, TSet } from "../../runtime/releases/2.1/stm.js";
import { crash, start } from "./support/system.js";

const { ask, PoisonPill, Terminated } = actors;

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
