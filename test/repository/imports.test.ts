import { spawnSync } from "node:child_process";
import path from "node:path";
import { expect, test } from "vitest";
import { cyclesAmong } from "../../scripts/imports/cycles.mjs";
import { importsBelow } from "../../scripts/imports/graph.mjs";
import { violationOf } from "../../scripts/imports/layers.mjs";
import { type Files, ROOT, temporaryFolder } from "../support/files.js";

const from = (specifier: string) => `import { a } from "${specifier}.js";`;

function lint(files: Files) {
  const script = path.join(ROOT, "scripts/check-imports.mjs");
  return spawnSync(process.execPath, [script, temporaryFolder(files)], { encoding: "utf8" });
}

test("the lint rule fails on a cycle at any depth, and shows the imports that form it", () => {
  const folder = "runtime/kernel/cell";
  const { status, stderr } = lint({
    [`${folder}/x/deep/one.ts`]: `\n${from("../../y/two")}`,
    [`${folder}/y/three.ts`]: from("../x/four"),
  });
  expect(status).toBe(1);
  expect(stderr).toContain(`${folder}/x/ and ${folder}/y/ import one another`);
  expect(stderr).toContain(`${folder}/x/deep/one.ts:2 imports ${folder}/y/two.ts`);
});

test("the lint rule fails on an import that passes a door, and passes one that takes it", () => {
  expect(lint({ "codemods/a.ts": from("../checker/internal") }).status).toBe(0);
  expect(lint({ "codemods/a.ts": from("../checker/session") })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("only through checker/index.ts or checker/internal.ts"),
  });
});

test.for([
  ['export { a } from "../x/a.js";', 1],
  ['export * from "../x/a.js";', 1],
  ['import "../x/a.js";', 1],
  ['const later = () => import("../x/a.js");', 1],
  ['import { type A } from "../x/a.js";', 1],
  ['import type { A } from "../x/a.js";', 0],
  ['export type { A } from "../x/a.js";', 0],
  ['type A = import("../x/a.js").A;', 0],
  ['// import { a } from "../x/a.js";', 0],
] as const)("%s closes %i cycles of values", ([back, count]) => {
  const root = temporaryFolder({ "base/x/a.ts": from("../y/b"), "base/y/b.ts": back });
  const values = importsBelow(root, ["base"]).filter(({ isTypeOnly }) => !isTypeOnly);
  expect(cyclesAmong(values)).toHaveLength(count);
});

test("a cycle may run through a file beside the folders, and files alone may form one", () => {
  const ring = (...files: string[]) =>
    cyclesAmong(
      files.map((file, index) => ({ from: file, to: files[(index + 1) % files.length] })),
    );
  expect(ring("cli/x/a.ts", "cli/b.ts", "cli/y/c.ts")).toHaveLength(1);
  expect(ring("cli/x/read.ts", "cli/x/give.ts")).toEqual([]);
});

test.for([
  ["base/a.ts", "checker/index.ts", "may not depend"],
  ["checker/a.ts", "codemods/index.ts", "may not depend"],
  ["runtime/a.ts", "base/errors.ts", "may not depend"],
  ["codemods/a.ts", "runtime/model/actor.ts", "may not depend"],
  ["codemods/a.ts", "hocon/scanner.ts", "only through hocon/syntax.ts"],
  ["cli/a.ts", "codemods/engine/migrate.ts", "only through codemods/index.ts"],
  ["checker/2-packaging/a.ts", "checker/5-probes/read.ts", "a later one"],
  ["codemods/actors/a.ts", "codemods/engine/migrate.ts", "only the public API"],
  ["codemods/actors/a.ts", "base/errors.ts", "only the public API"],
])("%s may not import %s", ([file, to, reason]) => {
  expect(violationOf({ from: file, to })).toContain(reason);
});
