import { setImmediate } from "node:timers/promises";
import fc from "fast-check";
import { expect, test } from "vitest";
import { compareVersions, freed, place } from "../../../runtime/cluster/membership/placement.js";
import { Channel, parseParcel } from "../../../runtime/cluster/remoting/channel.js";
import { pack, unpack } from "../../../runtime/cluster/remoting/values.js";
import { PoisonPill } from "../../../runtime/releases/2.2/index.js";

const SEEDED = { seed: 8, numRuns: 150 };
const naming = { describe: String, resolve: String, onUnknownClass() {} };
const carried = (value) => unpack(JSON.parse(JSON.stringify(pack(value, naming))), naming);

test("any data arrives as it was sent", () => {
  const kinds = { withBigInt: true, withDate: true, withMap: true, withSet: true };
  const values = fc.anything({ ...kinds, withTypedArray: true, withUnicodeString: true });
  fc.assert(
    fc.property(values, (value) => {
      expect(carried(value)).toEqual(value);
    }),
    SEEDED,
  );
  const rare = [PoisonPill, /a+/gu, Buffer.from("é"), new TypeError("no", { cause: -0 }), "\ud800"];
  expect(carried(rare)).toStrictEqual(rare);
});

test("no JSON changes a prototype or yields a function, and too deep a one is refused", () => {
  const tags = fc.constantFrom("array", "map", "class", "view", "custom", "__proto__", "Function");
  const tagged = fc.tuple(tags, fc.oneof(tags, fc.jsonValue()), fc.jsonValue());
  const property = fc.property(tagged, (value) => {
    const outcome = (() => {
      try {
        return unpack(value, naming);
      } catch (error) {
        return error;
      }
    })();
    expect(typeof outcome).not.toBe("function");
  });
  fc.assert(property, SEEDED);
  expect(carried(JSON.parse('{"__proto__": {"isAdmin": true}}')).isAdmin).toBeUndefined();
  const deep = JSON.parse(`${'{"a":'.repeat(5000)}1${"}".repeat(5000)}`);
  expect(() => unpack(deep, naming)).toThrow("limit of 100");
});

test("a channel delivers each frame once and in order, whichever parcels are lost", async () => {
  const fates = fc.array(fc.boolean(), { maxLength: 60 });
  const property = fc.asyncProperty(fates, fc.integer({ min: 1, max: 30 }), async (lost, total) => {
    const [a, b] = ["a".repeat(16), "b".repeat(16)];
    const received: unknown[] = [];
    let parcels = 0;
    const publish = (to, text) => {
      const arrive = () => received.push(...ends[to].receive(parseParcel(Buffer.from(text))));
      if (!lost[parcels++]) queueMicrotask(arrive);
    };
    const end = (id, peer) => new Channel({ id, isOpen: true, limit: 3, publish }, peer);
    const ends = { [a]: end(a, b), [b]: end(b, a) };
    for (let turn = 0; turn < 500 && (turn < total || ends[a].bytes > 0); turn++) {
      if (turn < total) ends[a].add(String(turn), 2);
      if (turn % 2) ends[a].tick();
      await setImmediate();
    }
    expect(received).toEqual(Array.from({ length: total }, (_, index) => index));
    expect(ends[a].bytes).toBe(0);
  });
  await fc.assert(property, SEEDED);
});

function stateOf(versions: string[], owners: number[], leaving = -1) {
  const hosts = [{ kind: "things", shards: 100 }];
  const members = versions.map((appVersion, index) => {
    return { id: `${index}`, appVersion, hosts, status: index === leaving ? "leaving" : "up" };
  });
  const grants = owners.map((owner, shard) => {
    return { kind: "things", shard, owner: `${owner}`, fence: 1, movingSince: 0 };
  });
  return { members, grants };
}

/** Lets each owner give up what it is asked to, until nothing moves. */
function settled(state) {
  for (let revision = 2; revision < 100; revision++) {
    const { members, grants } = place(state, revision, 3);
    if (!grants.some(({ movingSince }) => movingSince)) return grants;
    state = { members, grants: grants.map((grant) => (grant.movingSince ? freed(grant) : grant)) };
  }
  throw new Error("The shards keep moving.");
}

const owners = fc.array(fc.nat(5), { maxLength: 40 });

test("among members of one version, shards end evenly spread", () => {
  const property = fc.property(fc.integer({ min: 1, max: 5 }), owners, (size, before) => {
    const state = stateOf(Array(size).fill("1"), before);
    const grants = settled(state);
    const loads = state.members.map(({ id }) => grants.filter(({ owner }) => owner === id).length);
    expect(loads.reduce((sum, load) => sum + load)).toBe(before.length);
    expect(Math.max(...loads) - Math.min(...loads)).toBeLessThanOrEqual(1);
  });
  fc.assert(property, SEEDED);
});

test("while versions differ, only the shards that must move do, and to the newest members", () => {
  const property = fc.property(owners, (before) => {
    const grants = settled(stateOf(["1.9", "1.9", "1.10-rc.1", "1.10", "1.10.0"], before, 0));
    for (const [shard, owner] of before.entries()) {
      expect([0, 5].includes(owner) ? ["3", "4"] : [`${owner}`]).toContain(grants[shard].owner);
    }
  });
  fc.assert(property, SEEDED);
});

test("versions are ordered as SemVer orders them", () => {
  const ordered = ["0", "1.0.0-rc.2", "1.0.0-rc.10", "1", "1.0.1", "1.2", "1.10+build", "10"];
  expect(ordered.toReversed().toSorted(compareVersions)).toEqual(ordered);
});
