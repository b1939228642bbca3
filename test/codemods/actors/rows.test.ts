import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { migrate } from "../../../codemods/index.js";
import { outputOf, rowsOf } from "../../runtime/support/guides.js";
import {
  ACTORS,
  compile,
  fixture,
  installRelease,
  projectWith,
} from "../../runtime/support/project.js";
import { ROOT, writeFiles } from "../../support/files.js";
import { filesIn, inTwoLanes, packagesOf } from "./projects.js";

/** The rules that report each row. Any other row has no manual item. */
const REPORTS = {
  "1.3-to-2.0": {
    "by-hand": [
      "dispatcher-built-by-hand",
      "dispatcher-set-by-hand",
      "durations",
      "log-by-hand",
      "member-clash",
      "pool-by-hand",
      "reply",
      "schedule-by-hand",
      "supervisor-by-hand",
      "time-unit",
      "try-tell-result",
    ],
    "hot-swap-message": ["hot-swap-back-message", "hot-swap-message"],
    identity: ["identity", "identity-id", "identity-uuid"],
    link: ["link"],
    parent: ["link"],
    "reply-result": ["reply-result"],
    restart: ["restart"],
  },
  "2.0-to-2.1": {
    "by-hand": ["future-dropped"],
    "failing-send": ["failing-send"],
    kit: ["kit"],
  },
  "2.1-to-2.2": { "by-hand": ["dsl-by-hand", "lookup-by-hand"] },
};

/** Their reports only ask for a review. */
const RUN_ALTHOUGH_REPORTED = ["link", "parent"];

test.each(Object.entries(REPORTS))(
  "each row of the guide %s prints the same on the new release, or else is reported",
  async (guide, reports) => {
    const [from, to] = guide.split("-to-");
    const rows = rowsOf(guide);
    const programs = rows.map((row) => [row, fixture(`guides/${guide}/${row}/before`)]);
    const cwd = projectWith(from, packagesOf(Object.fromEntries(programs)));
    const { manual, skipped } = await migrate({ cwd, package: ACTORS, to });

    for (const row of rows) expectAfter(path.join(cwd, row), `${guide}/${row}`);
    const reported = rows.flatMap((row) => {
      const rules = manual.filter(({ file }) => file.startsWith(`${row}/`)).map(({ rule }) => rule);
      return rules.length > 0 ? [[row, [...new Set(rules)].toSorted()]] : [];
    });
    expect.soft(Object.fromEntries(reported)).toEqual(reports);
    expect(skipped).toEqual([]);

    const done = rows.filter((row) => !(row in reports) || RUN_ALTHOUGH_REPORTED.includes(row));
    installRelease(cwd, to);
    const errors = await compile(cwd);
    expect.soft(errors.filter((error) => done.includes(error.split("/")[0]))).toEqual([]);
    await inTwoLanes(done, async (row) => {
      const recorded = fixture(`guides/${guide}/${row}`)["output.txt"].toString();
      const output = await outputOf(path.join(cwd, row), `../out/${row}/main.js`);
      // To end such a warning is what a rule for a deprecation is for.
      expect.soft(output, row).toBe(recorded.replace(/.* is deprecated\..*\n/, ""));
    });
  },
);

/** `UPDATE_FIXTURES=1` writes the migrated side anew. */
function expectAfter(folder: string, row: string) {
  const after = path.join(ROOT, "fixtures/guides", row, "after");
  if (process.env.UPDATE_FIXTURES) {
    fs.rmSync(after, { recursive: true, force: true });
    writeFiles(after, filesIn(folder));
  }
  expect.soft(filesIn(folder), row).toEqual(filesIn(after));
}
