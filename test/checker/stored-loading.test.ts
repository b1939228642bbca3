// Both fixtures hold one package, which had three faults when it was frozen. Evenkeel 0.1.0 wrote
// the report of `loading-unrecorded`.

import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { parseReport } from "../../checker/1-sources/frozen/format.js";
import { type Files, ROOT, temporaryFolder, writeFiles } from "../support/files.js";
import { alarms, checkHere, freezeHere } from "../support/pairs.js";

const STORED = path.join(ROOT, "fixtures/stored");
const against = "./api/1.0.0";
const REPORT = `${against}/report.json`;
const read = (...parts: string[]) => fs.readFileSync(path.join(...parts), "utf8");

/** The next version of a fixture, with some files written anew and some deleted. */
function edited(fixture: string, files: Files = {}, deleted: readonly string[] = []) {
  const cwd = temporaryFolder();
  fs.cpSync(path.join(STORED, fixture), cwd, { recursive: true });
  const manifest = read(cwd, "package.json").replace("1.0.0", "1.1.0");
  writeFiles(cwd, { "package.json": manifest, ...files });
  for (const file of deleted) fs.rmSync(path.join(cwd, file));
  return cwd;
}

const WITHOUT_CLOSE = { "index.js": 'require("forgotten");\nexports.Door = class { open() {} };' };
const NEW_FAULT = { "bin/knock": '#!/usr/bin/env node\nrequire("other");' };

describe("a report that records loading", () => {
  test("excuses the faults that its version had, and leaves nothing unchecked", async () => {
    const result = await checkHere({ cwd: edited("loading-1"), against });
    expect(result.comparisons).toMatchObject([{ baseline: "1.0.0", unchecked: [] }]);
    expect(result.findings).toEqual([]);
  });

  test.for<[string, Files, string[], string]>([
    ["a new fault", NEW_FAULT, [], "dependency-undeclared other"],
    ["a lost member", WITHOUT_CLOSE, [], "javascript-member-removed Door.close"],
    ["a lost command", {}, ["bin/knock"], "bin-removed knock"],
    [
      "an export that browsers lost",
      { "browser.mjs": "export class Gate {}" },
      [],
      "javascript-export-removed Door",
    ],
  ])("shows %s", async ([, files, deleted, alarm]) => {
    const result = await checkHere({ cwd: edited("loading-1", files, deleted) });
    expect(alarms(result)).toEqual([`breaking ${alarm}`]);
  });

  test.for([
    { loading: { faults: [] } },
    { loading: { faults: [{ kind: "missing-file" }], uses: [] } },
    { scripts: { "index.js": { names: [], classes: { Door: "open" } } } },
  ])("is refused with %j", (damage) => {
    const report = { ...JSON.parse(read(STORED, "loading-1", REPORT)), ...damage };
    expect(() => parseReport(report, REPORT)).toThrow("is not a whole frozen report");
  });
});

describe("a report that does not record loading", () => {
  test("gives no finding for the faults that its version had, and says what it lacks", async () => {
    const result = await checkHere({ cwd: edited("loading-unrecorded"), against, strict: true });
    expect(result).toMatchObject({ ok: true, findings: [] });
    expect(result.comparisons[0].unchecked).toEqual([
      "whether it is new that index.js:1 requires `forgotten`, which is no dependency " +
        "(one of 3 such places), since the baseline's report does not say",
    ]);
  });

  test("still shows that an entry needs a file which is no longer published", async () => {
    const index = read(STORED, "loading-unrecorded/index.js").replace("forgotten", "./modern.js");
    const cwd = edited("loading-unrecorded", { "index.js": index }, ["modern.js"]);
    expect(alarms(await checkHere({ cwd }))).toContain("breaking file-missing");
  });

  test("is silent on the exports of a script that it lacks", async () => {
    const report = JSON.parse(read(STORED, "loading-unrecorded", REPORT));
    const texts = { "package.json": report.texts["package.json"] };
    const untyped = JSON.stringify({ ...report, texts, scripts: {} });
    const cwd = edited("loading-unrecorded", { [REPORT]: untyped }, ["index.d.ts"]);
    const result = await checkHere({ cwd, against });
    expect(result.findings).toEqual([]);
    expect(result.comparisons[0].unchecked).toContainEqual(
      expect.stringMatching(/^the exports of `index.js`.*, which the baseline's report lacks$/),
    );
  });

  test("stays as it is through a check and the next release", async () => {
    const cwd = edited("loading-unrecorded");
    await checkHere({ cwd });
    await freezeHere(cwd);
    expect(read(cwd, REPORT)).toBe(read(STORED, "loading-unrecorded", REPORT));
    expect(JSON.parse(read(cwd, "api/1.1.0/report.json")).loading.faults).toHaveLength(3);
  });
});
