// Which code counts as running while a file loads. Node says whether the package still does.

import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { judgeEdit, withManifest } from "../support/loading.js";

const BEFORE = withManifest({ exports: "./index.js" }, { "index.js": "exports.width = 80;" });

function loads(project: string, mode = "development") {
  const env = { ...process.env, NODE_ENV: mode };
  return (
    spawnSync(process.execPath, ["--eval", 'require("lib")'], { cwd: project, env }).status === 0
  );
}

const judge = (code: string) => judgeEdit(BEFORE, { "index.js": `exports.width = 80;\n${code}` });

test.for([
  ["a switch for production", 'if (process.env.NODE_ENV === "production") require("gone");'],
  [
    "Rollup's wrapper",
    'var hasRequiredPad;\nfunction requirePad() { if (hasRequiredPad) return; hasRequiredPad = 1; require("gone"); }\nrequirePad();',
  ],
  [
    "webpack's table of modules",
    'var __webpack_modules__ = { 12: (module) => { module.exports = require("gone"); } };\n' +
      "function __webpack_require__(id) { __webpack_modules__[id]({}); }\n__webpack_require__(12);",
  ],
  ["an import whose promise is dropped", 'import("gone");'],
  [
    "an async function that nothing catches",
    'async function main() { await Promise.all([import("gone")]); }\nmain();',
  ],
])("a missing package in %s is a break", async ([, code]) => {
  const { alarms, projects } = await judge(code);
  expect(loads(projects.new, "production")).toBe(false);
  expect(alarms).toEqual(["breaking dependency-undeclared gone"]);
});

test.for([
  ["a caught import", 'import("gone").catch(() => {});'],
  [
    "a caught async function",
    'async function main() { await import("gone"); }\nmain().catch(() => {});',
  ],
  ["a test for debugging", 'if (process.env.NODE_ENV === "debug") require("gone");'],
  [
    "a function that is replaced",
    'var load = function () { require("gone"); };\nload = function () {};\nload();',
  ],
])("a missing package in %s is no break", async ([, code]) => {
  const { alarms, projects } = await judge(code);
  expect([loads(projects.new), loads(projects.new, "production")]).toEqual([true, true]);
  expect(alarms).toEqual([]);
});

test("a peer that is required without a guard cannot become optional", async () => {
  const fields = { exports: "./index.js", peerDependencies: { pad: "*" } };
  const optional = { ...fields, peerDependenciesMeta: { pad: { optional: true } } };
  const files = { "index.js": 'require("pad");' };
  const { alarms } = await judgeEdit(withManifest(fields, files), withManifest(optional, files));
  expect(alarms).toEqual(["breaking dependency-undeclared pad"]);
});

test("the exports that go with an unpublished file are told with that file", async () => {
  const before = withManifest(
    { exports: "./index.mjs" },
    { "index.mjs": 'export * from "./width.mjs";', "width.mjs": "export const width = 80;" },
  );
  const { alarms } = await judgeEdit(before, { "width.mjs": undefined });
  expect(alarms).toHaveLength(1);
  expect(alarms[0]).toContain("breaking file-missing");
});
