import fs from "node:fs";
import path from "node:path";
import { afterEach, describe, expect, test, vi } from "vitest";
import { reportIn } from "../../../checker/commands/report.js";
import { guide, migrate, testMigration } from "../../../codemods/index.js";
import { type Files, prefixed, temporaryFolder, writeFiles } from "../../support/files.js";
import { here } from "../../support/pairs.js";
import { HEAD, PROJECT, install, projectWith } from "../../support/projects.js";
import { startRegistry } from "../../support/registry.js";
import { release } from "../../support/upgrades.js";

afterEach(() => void vi.unstubAllEnvs());

describe("which rules run", () => {
  const LIBRARY = `export declare function wait(seconds: number): void;
    export declare function open(): void;`;
  const RULES =
    "  - { id: units, replace: wait($s), with: wait($s * 1000) }\n  - { id: connect, rename: open, to: connect }\n";
  const source = (wait: string, open = "open") =>
    `import { ${open}, wait } from "lib";\nwait(${wait});\n${open}();\n`;

  test("a rule runs once on each path, unless it is asked for again", async () => {
    const { run, read } = projectWith(LIBRARY, RULES, {
      "a/x.ts": source("1"),
      "b/x.ts": source("2"),
    });
    await run({ paths: ["a"] });
    expect(read("b/x.ts")).toBe(source("2"));
    await run();
    expect([read("a/x.ts"), read("b/x.ts")]).toEqual([
      source("1 * 1000", "connect"),
      source("2 * 1000", "connect"),
    ]);
    await run({ paths: ["a"], again: true });
    expect(read("a/x.ts")).toBe(source("1 * 1000 * 1000", "connect"));
  });

  test("only the named ones, and the others later", async () => {
    const { run, read } = projectWith(LIBRARY, RULES, { "x.ts": source("1") });
    await expect(run({ only: ["unit"] })).rejects.toThrow('Did you mean "units"');
    await run({ only: ["units"] });
    expect(read("x.ts")).toBe(source("1 * 1000"));
    await run();
    expect(read("x.ts")).toBe(source("1 * 1000", "connect"));
  });

  test("a later run still lists the sites that are left to do", async () => {
    const rule = "  - { id: gone, manual: open, note: It is gone. }\n";
    const { run } = projectWith(LIBRARY, rule, { "x.ts": source("1") });
    const { manual } = await run();
    expect(manual).toEqual([{ file: "x.ts", line: 4, rule: "gone", message: "It is gone." }]);
    expect(await run()).toMatchObject({ changed: [], manual });
  });
});

describe("with the new version installed already", () => {
  const types = (member: string) => `export declare class Queue { ${member}(): void }\n`;
  const use = (member: string) => `import { Queue } from "lib";\nnew Queue().${member}();\n`;
  const step = (from: number, rule: string): Files => ({
    [`migrations/${from + 1}/migration.yaml`]: `package: lib\nfrom: "${from}.x"\nto: ${from + 1}.0.0\nrules:\n  - ${rule}\n`,
  });
  const STEPS = {
    ...step(1, "{ id: add, rename: Queue.push, to: add }"),
    ...step(2, "{ id: enqueue, rename: Queue.add, to: enqueue }"),
  };
  const version = (major: number, member: string, more: Files = {}) =>
    release(
      "lib",
      `${major}.0.0`,
      types(member),
      "export class Queue {}",
      { evenkeel: { migrations: "migrations" } },
      more,
    );

  async function project(library: Files, published: Files[] = []) {
    const registry = await startRegistry(published);
    const home = temporaryFolder();
    const env = { ...registry.env, npm_config_cache: home, EVENKEEL_CACHE: path.join(home, "own") };
    for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
    const cwd = temporaryFolder({ ...PROJECT, "src/a.ts": use("push") });
    install(cwd, library);
    return { cwd, registry, read: () => fs.readFileSync(path.join(cwd, "src/a.ts"), "utf8") };
  }

  test("the old types come from its frozen report, with no request", async () => {
    const { cwd, registry, read } = await project(version(2, "add", STEPS));
    const old = temporaryFolder(release("lib", "1.0.0", types("push"), "export class Queue {}"));
    const options = { cwd: old, release: true };
    await here(options, (session) => reportIn(session, options));
    fs.cpSync(path.join(old, "api"), path.join(cwd, "node_modules/lib/api"), { recursive: true });
    await migrate({ cwd, package: "lib", from: "1", to: "2" });
    expect([read(), registry.requests]).toEqual([use("add"), []]);
  });

  test("or from the registry, for each migration of a chain its own", async () => {
    const published = [version(1, "push"), version(2, "add")];
    const { cwd, read } = await project(version(3, "enqueue", STEPS), published);
    const { changed } = await migrate({ cwd, package: "lib", from: "1", to: "3" });
    expect([read(), changed[0].rules]).toEqual([use("enqueue"), ["add", "enqueue"]]);
  });

  test("and if neither has them, the error says what to install", async () => {
    const { cwd } = await project(version(2, "add", STEPS));
    await expect(migrate({ cwd, package: "lib", from: "1", to: "2" })).rejects.toThrow(
      /need the types of lib 1.*Install the old version/s,
    );
  });

  test("its code steps run only when they are allowed, in a dry run too", async () => {
    const { cwd } = await project(
      version(2, "add", {
        ...step(1, "{ id: step, jscodeshift: ./step.cjs }"),
        "migrations/2/step.cjs": "module.exports = ({ source }) => source.replace('push', 'add');",
      }),
    );
    const options = { cwd, package: "lib", from: "1", to: "2", dryRun: true };
    await expect(migrate(options)).rejects.toThrow(
      /runs code of its own, in `step`.*--allow-scripts/,
    );
    const { changed } = await migrate({ ...options, allowScripts: true });
    expect(changed).toEqual([{ file: "src/a.ts", rules: ["step"] }]);
  });
});

test("testMigration shows the difference, writes what is expected on request, and then passes", async () => {
  const folder = temporaryFolder({
    "migration.yaml": `${HEAD}  - { id: a, rename: open, to: connect }\n`,
    "before/a.ts": 'import { open } from "lib";\nopen();\n',
    ...prefixed("old/", release("lib", "1.0.0", "export declare function open(): void;", "")),
  });
  const [rules, before, after, old] = ["migration.yaml", "before", "after", "old"].map((name) =>
    path.join(folder, name),
  );
  const options = { rules, before, after, old };
  await expect(testMigration(options)).rejects.toThrow(/^-open\(\);\n.*\n\+connect\(\);$/m);
  const inPlace = { ...options, after: options.before, update: true };
  await expect(testMigration(inPlace)).rejects.toThrow("a folder of its own");
  await testMigration({ ...options, update: true });
  expect((await testMigration(options)).changed).toEqual([{ file: "a.ts", rules: ["a"] }]);
  expect(fs.readdirSync(before)).toEqual(["a.ts"]);
  writeFiles(after, { "b.ts": "export {};\n" });
  await expect(testMigration(options)).rejects.toThrow("b.ts");
});

test("a config value takes the type of its successor, and only an old number is converted", async () => {
  const rules = [
    "{ id: flag, config: lib.json, key: cache, values: { always: true } }",
    "{ id: units, config: lib.json, key: '*.timeout', value: $value * 1000, default: 500 }",
  ];
  const config = { cache: "always", a: { timeout: 2 }, b: { timeout: "1.2.3" }, c: { retries: 1 } };
  const { run, read } = projectWith("", rules.map((rule) => `  - ${rule}\n`).join(""), {
    "lib.json": JSON.stringify(config),
  });
  expect((await run()).manual).toMatchObject([{ rule: "units" }]);
  expect(JSON.parse(read("lib.json"))).toEqual({
    cache: true,
    a: { timeout: 2000 },
    b: { timeout: "1.2.3" },
    c: { retries: 1, timeout: 500 },
  });
});

test("guide tells a migration in Markdown", async () => {
  const { cwd, rules } = projectWith("", "  - { id: a, rename: open, to: connect }\n", {});
  expect(await guide({ cwd, rules })).toContain("| `open` | `connect` | `a` |");
});
