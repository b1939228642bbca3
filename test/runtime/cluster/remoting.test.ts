import { expect, test } from "vitest";
import { MORTAL, play, withServer } from "./support.js";

const SCRIPTS = new URL("./scripts/remoting.mjs", import.meta.url);
const TWO = { a: {}, b: {} };
const range = (length: number) => Array.from({ length }, (_, index) => index);

withServer("remoting", () => {
  test("a watcher gets Terminated after kill -9, and members are seen to come and go", async () => {
    const { a } = await play(SCRIPTS, "killing", { a: {}, victim: MORTAL, leaver: {} });
    expect(a).toMatchObject({ victim: ["MemberUp", "MemberRemoved"], lateWatch: true });
    expect(a.dead.slice(-2)).toEqual(["in flight", "after"]);
    expect(a.leaver.join()).toMatch(/^MemberUp,(MemberLeaving,)?MemberRemoved$/);
  });

  test("tell, ask, order, selections and watching work across nodes", async () => {
    expect((await play(SCRIPTS, "conversation", TWO)).a).toEqual({
      kept: range(20_000),
      path: "actors://test@b/user/echo",
      isSameRef: true,
      order: new Map([["tea", 2n]]),
      url: "/a",
      failure: "RangeError: too far",
      wildcard: "hello",
      noActor: expect.stringContaining("ActorNotFoundError"),
      noNode: expect.stringContaining("ActorNotFoundError"),
      isTerminated: true,
    });
  });

  test("after a restart of the server, refs still work and what was lost is sent again", async () => {
    const { a } = await play(SCRIPTS, "outage", TWO);
    expect(a).toMatchObject({ kept: range(101), dead: ["while down"] });
    expect(a.members[1]).toEqual(a.members[0]);
  });

  test("on a slow line, what overflows the outbound buffer goes to dead letters", async () => {
    const roles = { a: { config: "actors.remote.outbound-buffer-size = 64KiB" }, b: {} };
    const { a, output } = await play(SCRIPTS, "congestion", roles);
    expect([...a.kept.slice(0, -1), ...a.dropped]).toEqual(range(200));
    expect(a.kept.length).toBeLessThan(66);
    // Some 60 kB at 100 kB a second cannot be faster, however fast the machine.
    expect(a.time).toBeGreaterThan(500);
    expect(output).toContain("outbound-buffer-size is used up");
  });

  test("an allow-listed class is deployed and supervised, and any other is refused", async () => {
    const config = `actors.actor.deployment {
      /guest.remote = "actors://test@host"
      /intruder.remote = "actors://test@host"
      /unwelcome.remote = "actors://test@closed"
    }`;
    const host = { config: "actors.remote.deployment.allow-list = [Guest]" };
    const { a, output } = await play(SCRIPTS, "deployment", { a: {}, host, closed: {} }, config);
    expect(a).toEqual([1, 2, 1].map((count) => `hello ${count} from actors://test@host`));
    expect(output).toMatch(/\[a].*intruder was not deployed.*"Intruder" is not in .*allow-list/);
    expect(output).toMatch(/\[a].*unwelcome was not deployed.*"Guest" is not in .*allow-list/);
  });

  test("the testkit names the role that threw", async () => {
    await expect(play(SCRIPTS, "throwing", TWO)).rejects.toThrow("b failed: Error: on purpose");
  });

  test("the testkit gives each role its options and prefix, and notices crossed barriers", async () => {
    const roles = {
      a: { env: { WORD: "one" }, config: { word: "own" } },
      b: { env: { WORD: "two" } },
    };
    const { message } = await play(SCRIPTS, "astray", roles, "word = shared").catch((e) => e);
    expect(message).toContain('different barriers.\n(a waits at "a"; b waits at "b")');
    expect(message.split("\n")).toEqual(expect.arrayContaining(["[a] one own", "[b] two shared"]));
  });
});
