// Verdicts on JavaScript, which must be the same whether the baseline is a package or a report.

import { expect } from "vitest";
import { openSource } from "../../checker/1-sources/open.js";
import { withDefaults } from "../../checker/config/settings.js";
import { takeSnapshot } from "../../checker/reports/describe.js";
import { freeze } from "../../checker/reports/write.js";
import type { Files } from "./files.js";
import { alarms, checkHere, here, install } from "./pairs.js";

export function withManifest(fields: object, files: Files): Files {
  return { "package.json": JSON.stringify(fields), ...files };
}

/** Checks the old version after the edits, of which `undefined` deletes a file. */
export async function judgeEdit(before: Files, edits: Partial<Files>) {
  const kept = Object.entries({ ...before, ...edits }).flatMap(([name, text]) =>
    text === undefined ? [] : [[name, text] as const],
  );
  const { folder: cwd, projects, source, against } = install(before, Object.fromEntries(kept));
  const result = await checkHere({ cwd, source, against });
  const frozen = await here({ cwd }, async (session) => {
    const { subjects } = await openSource(against, session);
    const { report } = await takeSnapshot(await subjects[0].open(), withDefaults({}));
    return freeze(cwd, { report, pages: new Map(), omitted: [] });
  });
  expect(alarms(await checkHere({ cwd, source, against: frozen }))).toEqual(alarms(result));
  return { ...result, alarms: alarms(result), projects };
}
