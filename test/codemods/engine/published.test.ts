// The engine on other people's code: a published transform, and a major release of a popular package.

import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { migrate, undo } from "../../../codemods/index.js";
import { ROOT, temporaryFolder } from "../../support/files.js";
import { projectWith } from "../../support/projects.js";
import { contentsOf } from "../../support/repository.js";

const installed = (name: string) => path.join(ROOT, "node_modules", name);
const node = (cwd: string, ...args: string[]) =>
  execFileSync(process.execPath, args, { cwd, encoding: "utf8" });

function link(cwd: string, name: string, as: string = name) {
  const place = path.join(cwd, "node_modules", as);
  fs.mkdirSync(path.dirname(place), { recursive: true });
  fs.rmSync(place, { force: true });
  fs.symlinkSync(installed(name), place);
}

test("a transform of 5to6-codemod gives the same bytes as under jscodeshift, and can be undone", async () => {
  const files = {
    "src/a.js":
      "// Head.\nvar fs = require('fs');\nconst { a, b: c } = require('./b');\nrequire('./c');\n",
    "src/b.js": 'var join = require("path").join;\nfunction late() {\n\trequire("./c");\n}\n',
    "src/c.js": "console.log(  'nothing to do'  )\n",
  };
  const transform = "5to6-codemod/transforms/cjs.js";
  const rule = `  - { id: imports, jscodeshift: ${transform}, options: { hoist: true } }\n`;
  const { cwd, run } = projectWith("", rule, files);
  link(cwd, "5to6-codemod");
  const peer = temporaryFolder(files);
  const original = contentsOf(peer);
  const runner = installed("jscodeshift/bin/jscodeshift.js");
  node(peer, runner, "--run-in-band", "--hoist=true", "-t", installed(transform), "src");

  const { changed } = await run({ paths: ["src"] });
  expect(changed.map(({ file }) => file)).toEqual(["src/a.js", "src/b.js"]);
  expect(contentsOf(path.join(cwd, "src"))).toEqual(contentsOf(path.join(peer, "src")));
  await undo({ cwd });
  expect(contentsOf(cwd)).toMatchObject(original);
});

test("an application on zod 3 type-checks on zod 4 once it is migrated, and prints the same", async () => {
  const fixture = path.join(ROOT, "fixtures/zod-3-to-4");
  const cwd = temporaryFolder();
  fs.cpSync(path.join(fixture, "before"), cwd, { recursive: true });
  const compile = () => node(cwd, installed("typescript/bin/tsc"));
  link(cwd, "zod3", "zod");
  compile();
  const printed = node(cwd, "dist/main.js");

  link(cwd, "zod");
  expect(compile).toThrow("Command failed");
  link(cwd, "zod3", "zod");
  const result = await migrate({ cwd, rules: path.join(fixture, "migration.yaml") });
  expect(result).toMatchObject({ manual: [], skipped: [] });
  expect(contentsOf(path.join(cwd, "src"))).toEqual(contentsOf(path.join(fixture, "after/src")));
  link(cwd, "zod");
  compile();
  expect(node(cwd, "dist/main.js")).toBe(printed);
});
