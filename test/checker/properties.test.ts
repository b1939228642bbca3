import fc from "fast-check";
import { expect, test } from "vitest";
import { readCases } from "../support/cases.js";
import { PLAIN, libraries, spellings, writeLibrary } from "../support/libraries.js";
import { alarms, analyseBothWays, compare } from "../support/pairs.js";

const settings = {
  seed: Number(process.env.SEED ?? 20_261_221),
  numRuns: Number(process.env.RUNS ?? 60),
};

test("a random library compared with a copy of itself has no finding", async () => {
  const property = fc.asyncProperty(libraries, spellings, async (library, spelling) => {
    const files = writeLibrary(library, spelling);
    const { quick, full } = await analyseBothWays(files, files);
    const silence = {
      findings: [],
      warnings: [],
      compared: "types",
      incomplete: null,
      unchecked: [],
    };
    expect([quick, await full()]).toEqual([silence, silence]);
  });
  await fc.assert(property, settings);
});

test("reordering, renaming what is hidden, and moving between files raise no alarm", async () => {
  const property = fc.asyncProperty(libraries, spellings, async (library, spelling) => {
    const result = await compare(writeLibrary(library, PLAIN), writeLibrary(library, spelling));
    expect(alarms(result)).toEqual([]);
    expect(result.ok).toBe(true);
  });
  await fc.assert(property, settings);
}, 600_000);

test("a member that an exported class loses is found under any such rewrite", async () => {
  const property = fc.asyncProperty(libraries, spellings, async ([first, ...rest], spelling) => {
    const owner = { ...first, kind: "class" as const, exported: true };
    const before = writeLibrary(
      [{ ...owner, members: [...owner.members, owner.members[0]] }, ...rest],
      PLAIN,
    );
    const result = await compare(before, writeLibrary([owner, ...rest], spelling));
    expect(alarms(result)).toContain(`breaking member-removed Public0.m${owner.members.length}`);
  });
  await fc.assert(property, settings);
}, 600_000);

test("the new version of each case compared with a copy of itself has no finding", async () => {
  for (const { id, after } of [...readCases("checker"), ...readCases("checker-hard")]) {
    const { quick, full } = await analyseBothWays(after, after);
    const analysis = await full();
    expect(analysis.findings, id).toEqual([]);
    expect(quick ?? analysis, id).toEqual(analysis);
  }
}, 600_000);
