import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { type Files, prefixed, temporaryFolder, writeFiles } from "../support/files.js";
import { alarms, checkHere, freezeHere } from "../support/pairs.js";
import { tarball } from "../support/registry.js";
import { bundled, library, plain, repository } from "../support/repository.js";

const OPEN = "export function open() {}\n";
const PNPM = { "pnpm-lock.yaml": "" };
const NPM_WORKSPACE = { "package.json": '{ "private": true, "workspaces": ["packages/*"] }' };

function change(before: Files, after: Files, options: object = {}) {
  const cwd = repository(before);
  writeFiles(cwd, after);
  return checkHere({ cwd, against: "git:main", ...options });
}

describe("publishConfig", () => {
  const exports = { ".": "./src/index.ts", "./extra": "./src/extra.ts" };
  const withPublished = (published: object) => ({
    ...library("lib", OPEN, {
      files: ["dist", "src"],
      exports,
      publishConfig: { exports: published },
    }),
    "src/extra.ts": OPEN,
  });
  const both = withPublished({ ".": "./dist/index.js", "./extra": "./dist/extra.js" });
  const one = withPublished({ ".": "./dist/index.js" });

  test.for<[string, Files, string[]]>([
    ["pnpm", PNPM, ["breaking entry-removed"]],
    ["Yarn 4", { "yarn.lock": "", ".yarnrc.yml": "" }, ["breaking entry-removed"]],
    ["Lerna", { "package-lock.json": "{}", "lerna.json": "{}" }, ["breaking entry-removed"]],
    ["npm", { "package-lock.json": "{}" }, []],
  ])("takes the place of `exports` as it does under %s", async ([, files, expected]) => {
    expect(alarms(await change({ ...both, ...files }, one))).toEqual(expected);
  });

  test("is where a finding about its fields is shown", async () => {
    const { findings } = await change({ ...both, ...PNPM }, one);
    const lines = String(one["package.json"]).split("\n");
    expect(lines[findings[0].location.line - 2]).toContain('"publishConfig"');
  });

  test("makes a package the same as its own tarball", async () => {
    const fields = { exports: "./src/index.ts", publishConfig: { exports: "./dist/index.js" } };
    const packed = {
      "package.json":
        '{ "name": "lib", "version": "1.0.0", "type": "module", "exports": "./dist/index.js" }',
      "dist/index.js": OPEN,
      "dist/index.d.ts": "export declare function open(): void;",
    };
    const cwd = repository({
      ...library("lib", OPEN, fields),
      ...PNPM,
      "old.tgz": tarball(packed),
    });
    expect(await checkHere({ cwd, against: "old.tgz" })).toMatchObject({ ok: true, findings: [] });
  });
});

describe("a folder that is published in place of the package's own", () => {
  const fields = { exports: "./index.js", files: undefined };
  const build = "node build.cjs";

  test.for<[string, Files]>([
    ["publishConfig", bundled(OPEN, { ...fields, publishConfig: { directory: "dist" } })],
    ["the config", { ...bundled(OPEN, fields), "evenkeel.json": '{ "directory": "dist" }' }],
  ])("is named by %s", async ([, files]) => {
    const removed = { "src/index.ts": "export const other = 1;" };
    expect(alarms(await change(files, removed, { build }))).toEqual([
      "breaking export-removed open",
    ]);
    await expect(change(files, removed)).rejects.toThrow(/has not been built/);
  });

  test("is published with the manifest that the build put there", async () => {
    const withEngine = (node: string) => ({
      "packed.json": JSON.stringify({
        name: "lib",
        version: "1.0.0",
        type: "module",
        engines: { node },
      }),
    });
    const files = { ...bundled(OPEN, fields), ...withEngine(">=18") };
    const config = { directory: "dist", build: `${build} && cp packed.json dist/package.json` };
    expect(alarms(await change(files, withEngine(">=22"), { config }))).toEqual([
      "breaking engines-raised engines.node",
    ]);
  });
});

describe("a peer range", () => {
  const user = (range: string, version = "1.0.0") =>
    prefixed("packages/ui/", plain("ui", version, ["a"], { peerDependencies: { core: range } }));

  test.for<[string, string, (range: string) => Files]>([
    [
      "pnpm",
      "catalog:",
      (range) => ({
        "pnpm-workspace.yaml": `packages: [packages/*]\ncatalog: { core: "${range}" }`,
      }),
    ],
    [
      "Yarn",
      "catalog:peers",
      (range) => ({ ...NPM_WORKSPACE, ".yarnrc.yml": `catalogs: { peers: { core: "${range}" } }` }),
    ],
    [
      "bun",
      "catalog:",
      (range) => ({
        "package.json": JSON.stringify({
          workspaces: { packages: ["packages/*"], catalog: { core: range } },
        }),
      }),
    ],
  ])("in a catalog of %s is compared on both sides", async ([, range, catalog]) => {
    const cwd = repository({ ...user(range), ...catalog("^18 || ^19") });
    await freezeHere(cwd);
    writeFiles(cwd, catalog("^19"));
    for (const against of [[], "git:main"]) {
      expect(alarms(await checkHere({ cwd, against }))).toEqual(["breaking peer-narrowed core"]);
    }
  });

  test("that its catalog lacks is refused", async () => {
    await expect(change({ ...NPM_WORKSPACE, ...user("catalog:") }, {})).rejects.toThrow(
      /ui takes core from "catalog:", and that catalog does not have it/,
    );
  });

  const core = (version: string) => prefixed("packages/core/", plain("core", version, ["a"]));

  test.for([
    ["workspace:^", "1.1.0", []],
    ["workspace:*", "1.0.1", []],
    ["workspace:^", "2.0.0", ["breaking peer-narrowed core"]],
    ["workspace:~", "2.0.0", ["breaking peer-narrowed core"]],
  ] as const)("of %s follows its sibling to %s, with %j", async ([range, version, expected]) => {
    const before = { ...NPM_WORKSPACE, ...core("1.0.0"), ...user(range, "3.0.0") };
    expect(alarms(await change(before, core(version)))).toEqual(expected);
  });

  test("that an earlier report left open is owned up to", async () => {
    const cwd = repository({ ...NPM_WORKSPACE, ...core("1.0.0"), ...user("workspace:^") });
    await freezeHere(cwd);
    const file = path.join(cwd, "packages/ui/api/1.0.0/report.json");
    fs.writeFileSync(file, fs.readFileSync(file, "utf8").replace("^1.0.0", "workspace:^"));
    expect((await checkHere({ cwd })).comparisons[1].unchecked).toEqual([
      expect.stringContaining("the peer range of `core`"),
    ]);
  });
});

describe("the files that count", () => {
  const pnpmWorkspace = (version: string) => ({
    "pnpm-workspace.yaml": "packages: [packages/*]",
    "package.json": `{ "packageManager": "pnpm@${version}" }`,
  });
  const member = prefixed("packages/a/", plain("a", "1.0.0", ["a"]));

  test.for<[string, Files, boolean]>([
    ["npm", NPM_WORKSPACE, false],
    ["pnpm 10", pnpmWorkspace("10.9.0"), true],
    ["pnpm 11.13", pnpmWorkspace("11.13.0"), false],
  ])("follow the root's ignore file as %s does", async ([, root, ok]) => {
    expect((await change({ ...root, ...member }, { ".npmignore": "*.ts" })).ok).toBe(ok);
  });

  test.for<[string, Files, boolean]>([
    ["npm", {}, false],
    ["pnpm", PNPM, true],
  ])("have a `main` with ./ outside `files` as %s does", async ([, files, ok]) => {
    const packed = (list: string[]) =>
      plain("lib", "1.0.0", ["a"], { exports: undefined, main: "./index.js", files: list });
    const result = await change({ ...packed(["index.*"]), ...files }, packed(["index.d.ts"]));
    expect(result.ok).toBe(ok);
  });

  test.for<[string, Files, string[]]>([
    [
      "Yarn 1",
      { "yarn.lock": "" },
      ["publishing with Yarn 1, which unlike npm leaves out `index.js`"],
    ],
    ["npm", { "package-lock.json": "{}" }, []],
  ])("are owned up to where %s may pack fewer", async ([, lockfile, gaps]) => {
    const packed = (files: string[]) => plain("lib", "1.0.0", ["a"], { files });
    const before = { ...packed(["index.*"]), ...lockfile };
    const { comparisons } = await change(before, packed(["./index.js", "index.d.ts"]));
    expect(comparisons).toMatchObject([{ ok: true, unchecked: gaps }]);
  });

  test("lose the output when `files` goes, and .gitignore takes over", async () => {
    const unlisted = library("lib", OPEN, { files: undefined });
    expect(alarms(await change(library("lib", OPEN), unlisted))).toEqual(["breaking file-missing"]);
    expect((await change(unlisted, {})).comparisons[0].unchecked).toEqual([
      expect.stringContaining("only .gitignore decides"),
    ]);
  });
});

test("a member with no version and no entry is passed over, and named", async () => {
  const cwd = temporaryFolder({
    ...NPM_WORKSPACE,
    ...prefixed("packages/a/", plain("a", "1.0.0", ["a"])),
    "packages/demo/package.json": '{ "name": "demo", "version": "0.0.0" }',
    "packages/demo/src/main.ts": "not even valid",
  });
  expect(await checkHere({ cwd, against: "." })).toMatchObject({
    ok: true,
    skipped: [{ package: "demo" }],
  });
});

test("a template with a name that could not be published is no member of a workspace", async () => {
  const cwd = temporaryFolder({
    "pnpm-workspace.yaml": "packages: ['packages/**']",
    ...prefixed("packages/a/", plain("a", "1.0.0", ["a"])),
    "packages/a/template/package.json": '{ "name": "{{name}}" }',
  });
  expect((await checkHere({ cwd, against: "." })).comparisons).toMatchObject([{ package: "a" }]);
});

test.for([
  ["deno", ["`deno.d.ts`, which neither Node nor a bundler leads to"]],
  ["a", []],
])(
  "declarations of %s behind another condition are owned up to if they differ",
  async ([name, gaps]) => {
    const exports = { deno: "./deno.js", default: "./index.js" };
    const { "index.js": script, "index.d.ts": types } = plain("lib", "1.0.0", [String(name)]);
    const files = {
      ...plain("lib", "1.0.0", ["a"], { exports }),
      "deno.js": script,
      "deno.d.ts": types,
    };
    expect((await change(files, {})).comparisons[0].unchecked).toEqual(gaps);
  },
);
