// Edits that Node does not notice. Rolldown says whether a bundle that imports `open` still builds.

import path from "node:path";
import { rolldown } from "rolldown";
import { expect, test } from "vitest";
import { type Files, writeFiles } from "../support/files.js";
import { judgeEdit, withManifest } from "../support/loading.js";

const OPEN = "export function open() {}";
const SHUT = "export function shut() {}";
const FILES = { "index.js": "exports.open = () => {};", "web.mjs": OPEN, "parts/index.mjs": OPEN };
const REMOVED = "breaking javascript-export-removed open";

const under = (condition: string) => ({
  exports: { [condition]: "./web.mjs", default: "./index.js" },
});
const FIELD = { main: "index.js", browser: "web.mjs" };

async function bundles(project: string) {
  writeFiles(project, { "use.mjs": 'import { open } from "lib";\nopen();' });
  const build = await rolldown({
    input: path.join(project, "use.mjs"),
    platform: "browser",
    resolve: {
      conditionNames: ["browser", "module", "import", "default"],
      extensions: [".mjs", ".js"],
    },
    onLog: (_, { code, message }) => {
      if (code === "UNRESOLVED_IMPORT") throw new Error(message);
    },
  });
  return build
    .generate()
    .then(
      () => true,
      () => false,
    )
    .finally(() => build.close());
}

test.for<[string, object, Partial<Files>, string]>([
  ["the `browser` condition loses an export", under("browser"), { "web.mjs": SHUT }, REMOVED],
  ["the `module` condition loses an export", under("module"), { "web.mjs": SHUT }, REMOVED],
  ["the `browser` field loses an export", FIELD, { "web.mjs": SHUT }, REMOVED],
  [
    "the `module` field loses an export",
    { main: "index.js", module: "web.mjs" },
    { "web.mjs": SHUT },
    REMOVED,
  ],
  [
    "a file that the `browser` map swaps in loses an export",
    { main: "index.js", browser: { "./index.js": "./web.mjs" } },
    { "web.mjs": SHUT },
    REMOVED,
  ],
  [
    "its file is not published",
    under("browser"),
    { "web.mjs": undefined },
    "breaking file-missing",
  ],
  [
    "its file imports one that is not published",
    under("browser"),
    { "web.mjs": `import "./gone.mjs";\n${OPEN}` },
    "breaking file-missing",
  ],
  [
    "its file imports a package that is no dependency",
    under("browser"),
    { "web.mjs": `import "forgotten";\n${OPEN}` },
    "breaking dependency-undeclared forgotten",
  ],
  [
    "its file imports a name that is not there",
    under("browser"),
    { "web.mjs": 'export { shut as open } from "./parts/index.mjs";' },
    "breaking import-fails",
  ],
  [
    "only the `node` condition is left",
    under("browser"),
    withManifest({ exports: { node: "./index.js" } }, {}),
    "breaking condition-removed",
  ],
])("a bundle breaks if %s", async ([, fields, edits, alarm]) => {
  const { alarms, projects } = await judgeEdit(withManifest(fields, FILES), edits);
  expect([await bundles(projects.old), await bundles(projects.new)]).toEqual([true, false]);
  expect(alarms).toEqual([alarm]);
});

test.for<[string, object, Files]>([
  ["a folder", under("browser"), { "web.mjs": 'export * from "./parts";' }],
  [
    "a path without its extension",
    under("module"),
    { "web.mjs": 'export * from "./parts/index";' },
  ],
  [
    "JSON without an attribute",
    under("browser"),
    { "web.mjs": `import "./data.json";\n${OPEN}`, "data.json": "{}" },
  ],
  [
    "a package that the `browser` map leaves out",
    { ...under("browser"), browser: { native: false } },
    { "web.mjs": `import "native";\n${OPEN}` },
  ],
])("a build for bundlers may import %s", async ([, fields, edits]) => {
  const { alarms, projects } = await judgeEdit(withManifest(fields, FILES), edits);
  expect(await bundles(projects.new)).toBe(true);
  expect(alarms).toEqual([]);
});

test("a fault that only browsers meet says so", async () => {
  const edits = { "web.mjs": `import "./gone.mjs";\n${OPEN}` };
  const { findings } = await judgeEdit(withManifest(under("browser"), FILES), edits);
  expect(findings[0].message).toMatch(/^The entry `.` no longer loads in a bundle for browsers: /);
});
