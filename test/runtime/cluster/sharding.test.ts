import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../../support/files.js";
import { node } from "../support/project.js";
import { MORTAL, play, withServer } from "./support.js";

const SCRIPTS = new URL("./scripts/sharding.mjs", import.meta.url);
const LATER = { isDeferred: true };
const range = (length: number) => Array.from({ length }, (_, index) => index);

async function playWithDiary(script: string, roles: object, config = "") {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "evenkeel test-"));
  const env = { DIARY: path.join(folder, "diary") };
  try {
    fs.writeFileSync(env.DIARY, "");
    const cast = Object.entries(roles).map(([role, options]) => [role, { ...options, env }]);
    const results = await play(SCRIPTS, script, Object.fromEntries(cast), config);
    const lines = fs.readFileSync(env.DIARY, "utf8").trim().split("\n");
    return { ...results, diary: lines.map((line) => JSON.parse(line)) };
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

/** The entries by which an entity acted while, or after, another instance of it did. */
function overlaps(diary, { frozen = "" } = {}) {
  const latest = new Map();
  return diary.filter((entry) => {
    const last = latest.get(entry.id);
    const isStale = last !== undefined && entry.fence < last.fence;
    // A frozen process cannot run `postStop` until it wakes.
    if (isStale) return !(entry.role === frozen && entry.event === "stop");
    latest.set(entry.id, entry);
    if (entry.event !== "start") return last.role !== entry.role || last.event === "stop";
    const isFenced = last?.role === frozen && entry.fence > last.fence;
    return last !== undefined && last.event !== "stop" && !isFenced;
  });
}

function expectFailover({ before, during, after }) {
  expect([before[0], after[0]]).toEqual(["victim", "b"]);
  expect(new Set(before.slice(1))).toEqual(new Set(["victim", "b"]));
  expect(new Set(during)).toEqual(new Set(["b"]));
  expect(after).toContain("victim");
}

withServer("singletons, sharding and durable mailboxes", () => {
  test("through a blackhole, a singleton and each entity live on one node at most", async () => {
    const { b, diary } = await playWithDiary("blackhole", { victim: MORTAL, b: LATER });
    expectFailover(b);
    expect(overlaps(diary)).toEqual([]);
  });

  test("after a pause longer than the lease, the old instances handle nothing more", async () => {
    const { b, diary } = await playWithDiary("pause", { victim: MORTAL, b: LATER });
    expectFailover(b);
    expect(overlaps(diary, { frozen: "victim" })).toEqual([]);
  });

  test("entities stop while the server is down for long, and come back with it", async () => {
    const { a, diary } = await playWithDiary("longOutage", { a: MORTAL });
    expect(a).toEqual({ answers: 25, isSameMember: true });
    expect(overlaps(diary)).toEqual([]);
  });

  test("rebalancing and leaving lose no message and keep each sender's order", async () => {
    const [roles, room] = [{ a: {}, b: LATER, c: LATER }, "actors.cluster.buffer-size = 100000"];
    const { a, b, diary } = await playWithDiary("handoff", roles, room);
    expect(overlaps(diary)).toEqual([]);
    expect([a.dead, b.dead, b.homes[0]]).toEqual([0, 0, "b"]);
    expect(Math.abs(b.loads[0] - b.loads[1])).toBeLessThanOrEqual(1);
    const ids = new Set(diary.map(({ id }) => id));
    expect(ids.size).toBe(25);
    for (const [from, { sent }] of Object.entries({ a, b })) {
      for (const id of ids) {
        const own = diary.filter((entry) => entry.id === id && entry.message?.from === from);
        expect(own.map(({ message }) => message.number)).toEqual(range(sent));
      }
    }
  });

  test("a node may only send, idle entities stop, and buffers and shard counts are checked", async () => {
    const roles = { host: {}, odd: {}, client: { config: "actors.cluster.buffer-size = 10" } };
    const { client, odd, diary } = await playWithDiary("clients", roles);
    expect(client).toEqual({ homes: ["host", "host", "host"], dead: [10, 11] });
    expect(odd).toBe("sharding-things has 5 shards here, but 12 in the cluster.");
    const events = diary.filter(({ id }) => id === "..").map(({ event }) => event);
    expect(events).toEqual(["start", "message", "stop", "start", "message", "stop"]);
  });

  test("a durable mailbox loses nothing when its process and the server are killed", async () => {
    const roles = { sender: {}, first: {}, second: LATER, third: LATER };
    const { sender, diary } = await playWithDiary("durable", roles, "safe.mailbox-type = durable");
    const killed = diary.indexOf("killed");
    expect(diary.slice(0, killed)).toEqual(range(20));
    // What was handled just before the kill may come again.
    const rest = diary.slice(killed + 1).filter((message) => !(message < 20));
    expect(rest).toEqual(["later", ...range(100).slice(20), "new", "last"]);
    expect(sender).toBe("actors://test@first/user/plain has no durable mailbox.");
  });

  test("the rolling update answers every request once, and moves no shard to an old node", async () => {
    const { status, stdout, stderr } = await node(ROOT, ["fixtures/cluster/rolling/demo.mjs"]);
    expect(status, stdout + stderr).toBe(0);
    const figure = (label: string) => Number(new RegExp(`${label} +(\\d+)`).exec(stdout)?.[1]);
    expect(figure("requests sent")).toBeGreaterThan(100);
    expect(figure("answered exactly once")).toBe(figure("requests sent"));
    expect(figure("moved to a new node")).toBeGreaterThanOrEqual(30);
    expect(figure("moved to an old node")).toBe(0);
  });
});
