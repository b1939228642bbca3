import { expect, test } from "vitest";
import { loadMigration } from "../../../codemods/engine/migrations/load.js";
import { chainOf } from "../../../codemods/engine/migrations/shipped.js";
import { temporaryFolder, writeFiles } from "../../support/files.js";
import { HEAD } from "../../support/projects.js";
import { installed, read, release, world } from "../../support/upgrades.js";

test("code for a prerelease is not migrated to its release a second time", () => {
  const file = `${temporaryFolder({ "m.yaml": `${HEAD}  - { id: a, rename: a, to: b }\n` })}/m.yaml`;
  const all = [loadMigration(file, "m.yaml", true)];
  expect(chainOf(all, "1.0.0", "2.0.0-rc.1")).toEqual(all);
  expect(chainOf(all, "2.0.0-rc.1", "2.0.0")).toEqual([]);
});

test(
  "an early minor version, a tied peer, a nested package and a bot's range that is not installed",
  { timeout: 120_000 },
  async () => {
    const rules = `${HEAD}  - { id: a, rename: a, to: b }\n  - { id: late, manual: addedLater, note: Gone. }\n`;
    const later = (version: string) =>
      release(
        "lib",
        version,
        "export declare const b: 1;",
        "",
        { peerDependencies: { host: "^2" }, evenkeel: { migrations: "m" } },
        { "m/2.yaml": rules },
      );
    const first = release("lib", "1.0.0", "export declare const a: 1;", "", {
      peerDependencies: { host: "^1" },
    });
    const { cli, project } = await world([
      first,
      later("2.0.0"),
      later("3.0.0"),
      release("host", "1.0.0", "", ""),
      release("host", "2.0.0", "", ""),
    ]);
    const code = 'import { a } from "lib";\nconsole.log(a);\n';
    const example = {
      "example/package.json": '{ "dependencies": { "lib": "^1.0.0" } }',
      "example/a.js": code,
    };
    const cwd = await project({ lib: "^1.0.0", host: "^1.0.0" }, { "src/a.ts": code, ...example });
    writeFiles(cwd, { "package.json": read(cwd, "package.json").replace("^1.0.0", "^2.0.0") });
    const state = () => [
      installed(cwd),
      installed(cwd, "host"),
      read(cwd, "src/a.ts"),
      read(cwd, "example/a.js"),
    ];

    const failed = await cli(
      cwd,
      "upgrade",
      "lib",
      "--from",
      "1.0.0",
      "--verify",
      "echo // mine >> src/a.ts; false",
    );
    expect(failed).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(".evenkeel/journal/edited/src/a.ts"),
    });
    expect(read(cwd, ".evenkeel/journal/edited/src/a.ts")).toContain("// mine");
    expect(state()).toEqual(["1.0.0", "1.0.0", code, code]);

    const done = await cli(cwd, "upgrade", "lib", "--from", "1.0.0");
    expect(done).toMatchObject({
      status: 0,
      stderr: expect.stringContaining("example has dependencies of its own"),
    });
    expect(state()).toEqual(["2.0.0", "2.0.0", code.replaceAll(/\ba\b/g, "b"), code]);
  },
);
