// The entry takes a name from a file that passes on all of another package.

import { expect, test } from "vitest";
import { prefixed } from "../support/files.js";
import { judgeEdit, withManifest } from "../support/loading.js";

const INSTALLED = prefixed(
  "node_modules/doors/",
  withManifest(
    { name: "doors", version: "1.0.0", type: "module" },
    { "index.js": "export const open = 1;" },
  ),
);

test.for<[string, string, string[]]>([
  ["open", "dependencies", []],
  ["shut", "dependencies", ["breaking import-fails"]],
  ["shut", "peerDependencies", []],
])("importing `%s` through one of the %s gives %j", async ([name, field, expected]) => {
  const before = withManifest(
    { type: "module", exports: "./index.js", [field]: { doors: "^1.0.0" } },
    { ...INSTALLED, "all.js": 'export * from "doors";', "index.js": 'import "./all.js";' },
  );
  const { alarms } = await judgeEdit(before, { "index.js": `import { ${name} } from "./all.js";` });
  expect(alarms).toEqual(expected);
});
