import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { type Files, temporaryFolder, writeFiles } from "../../support/files.js";
import { installed, read, release, world } from "../../support/upgrades.js";

const SHIPS = { evenkeel: { migrations: "migrations" } };
const PAD = {
  types: "export declare function pad(text: string): string;\n",
  script: "export const pad = (text) => `[${text}]`;\n",
};

const ONE = release(
  "lib",
  "1.0.0",
  `export declare function greet(name: string): string;\nexport declare function wait(seconds: number): number;\n${PAD.types}`,
  `export const greet = (name) => "Hello, " + name;\nexport const wait = (seconds) => seconds * 1000;\n${PAD.script}`,
);

function later(version: string, name: string, more: Files = {}) {
  return release(
    "lib",
    version,
    `export declare function ${name}(name: string): string;\nexport declare function wait(options: { ms: number }): number;\n`,
    `export const ${name} = (name) => "Hello, " + name;\nexport const wait = ({ ms }) => ms;\n`,
    SHIPS,
    { "text.d.ts": PAD.types, "text.js": PAD.script, ...more },
  );
}

const PROGRAM =
  'import { greet, pad, wait } from "lib";\n\nconsole.log(pad(greet("Ada")), wait(1 + 1));\n';
const MIGRATED =
  'import { salute, wait } from "lib";\nimport { pad } from "lib/text";\n\nconsole.log(pad(salute("Ada")), wait({ ms: (1 + 1) * 1000 }));\n';

test(
  "an author ships two major releases, and users of each package manager cross both at once",
  { timeout: 240_000 },
  async () => {
    const { cli, run, project, registry } = await world([]);
    const library = temporaryFolder(ONE);
    await run(library, "npm", "publish");
    const workspace = {
      "pnpm-workspace.yaml": "packages: [packages/*]\n",
      "packages/web/src/main.js": PROGRAM,
      "packages/web/package.json":
        '{ "name": "web", "type": "module", "dependencies": { "lib": "1.0.0" } }',
    };
    const users = {
      npm: await project({ lib: "^1.0.0" }, { "src/main.js": PROGRAM }),
      pnpm: await project({ lib: "~1.0" }, { "src/main.js": PROGRAM, ...workspace }, "pnpm"),
      yarn: await project({ lib: "1.x" }, { "src/main.js": PROGRAM }, "yarn"),
    };
    const printed = await run(users.npm, "node", "src/main.js");

    writeFiles(library, later("2.0.0", "hello", { "migrations/README.md": "" }));
    const gate = ["check", "--against", "npm:lib@1", "--require-migration"];
    const stopped = await cli(library, ...gate);
    expect(stopped).toMatchObject({
      status: 1,
      stdout: expect.stringContaining("Fails: 3 without a migration rule."),
    });
    expect((await cli(library, "draft", "--against", "npm:lib@1")).stdout).toContain(
      "3 rules added to migrations/2.0.0/migration.yaml.",
    );
    const drafted = read(library, "migrations/2.0.0/migration.yaml");
    expect(drafted).toMatch(/# REVIEW: .*\n {2}- id: greet\n {4}rename: greet\n {4}to: hello\n/);
    expect(drafted).toContain("move: pad\n    to: lib/text\n");
    const finished = drafted.replace(
      /manual: wait\n {4}note:.*\n(?: {5}.*\n)*/,
      'replace: wait($seconds)\n    with: "wait({ ms: $seconds * 1000 })"\n',
    );
    writeFiles(library, { "migrations/2.0.0/migration.yaml": finished });
    expect(await cli(library, ...gate)).toMatchObject({ status: 0 });
    await run(library, "npm", "publish");

    const migrations = {
      "migrations/2.0.0/migration.yaml": finished,
      "migrations/3.yaml":
        'package: lib\nfrom: "2.x"\nto: 3.0.0\nrules:\n  - { id: salute, rename: hello, to: salute }\n',
    };
    writeFiles(library, later("3.0.0", "salute", migrations));
    await run(library, "npm", "publish");
    expect(await cli(users.npm, "upgrade", "lib", "--verify", "node src/main.js")).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("lib 1.0.0 to 3.0.0: 2 lines rewritten. Upgraded."),
    });

    // A newer release in the same range must not be installed in place of the one that was asked for.
    registry.publish(later("3.0.1", "salute", migrations));
    for (const cwd of [users.pnpm, users.yarn])
      expect(await cli(cwd, "upgrade", "lib", "--to", "3.0.0")).toMatchObject({
        status: 0,
        stderr: "",
      });
    for (const [manager, range] of [
      ["npm", "^3.0.0"],
      ["pnpm", "~3.0"],
      ["yarn", "3.x"],
    ] as const) {
      const cwd = users[manager];
      expect(read(cwd, "package.json")).toContain(`\t\t"lib": "${range}"\n`);
      expect([installed(cwd), read(cwd, "src/main.js")]).toEqual(["3.0.0", MIGRATED]);
      expect(await run(cwd, "node", "src/main.js")).toBe(printed);
    }
    expect(await run(path.join(users.pnpm, "packages/web"), "node", "src/main.js")).toBe(printed);
    await run(users.pnpm, "pnpm", "install", "--frozen-lockfile");
    await run(users.yarn, "yarn", "install", "--frozen-lockfile");

    expect((await cli(users.npm, "migrate", "--undo")).stdout).toContain("ran       npm install");
    expect([installed(users.npm), read(users.npm, "src/main.js")]).toEqual(["1.0.0", PROGRAM]);
    expect(fs.existsSync(path.join(users.npm, ".evenkeel/applied.json"))).toBe(false);
  },
);
