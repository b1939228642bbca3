// Without `bin`, npm makes a command of each file below `directories.bin`.

import { expect, test } from "vitest";
import type { Files } from "../support/files.js";
import { judgeEdit, withManifest } from "../support/loading.js";

const NODE = "#!/usr/bin/env node\n";
const FIELDS = { exports: "./index.js", directories: { bin: "./tools" } };
const BEFORE = withManifest(FIELDS, {
  "index.js": "exports.open = () => {};",
  "tools/start": NODE,
  "tools/more/stop.js": NODE,
  "tools/.hidden": NODE,
});

const withBin = (bin: object) => withManifest({ ...FIELDS, bin }, {});

test.for<[string, Partial<Files>, string[]]>([
  ["a file goes", { "tools/start": undefined }, ["breaking bin-removed start"]],
  ["a nested file goes", { "tools/more/stop.js": undefined }, ["breaking bin-removed stop.js"]],
  ["a hidden file goes", { "tools/.hidden": undefined }, []],
  ["a file moves up", { "tools/more/stop.js": undefined, "tools/stop.js": NODE }, []],
  ["`bin` takes over all", withBin({ start: "tools/start", "stop.js": "tools/more/stop.js" }), []],
  ["`bin` takes over some", withBin({ start: "tools/start" }), ["breaking bin-removed stop.js"]],
  [
    "a command stops loading",
    { "tools/start": `${NODE}require("../gone.js");` },
    ["breaking file-missing"],
  ],
  ["a command becomes a shell script", { "tools/start": "#!/bin/sh\nexec true $@" }, []],
])("in `directories.bin`, %s", async ([, edits, expected]) => {
  expect((await judgeEdit(BEFORE, edits)).alarms).toEqual(expected);
});
