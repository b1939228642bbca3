import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { checkJson, evenkeel } from "../support/cli.js";
import { prefixed, temporaryFolder } from "../support/files.js";
import { alarms, checkHere, lib } from "../support/pairs.js";
import { archive, startRegistry, tarball } from "../support/registry.js";

const OPEN = "export declare function open(path?: string): void;";
const STRICT_OPEN = "export declare function open(path: string): void;";
const manifest = (fields: object) => ({
  "package.json": JSON.stringify({ types: "index.d.ts", ...fields }),
});

describe("a registry", () => {
  test("supplies both versions, which are then checked from the cache with no network", async () => {
    const registry = await startRegistry([lib("1.0.0", OPEN), lib("1.1.0", STRICT_OPEN)]);
    const cwd = temporaryFolder();
    const fetched = await checkJson(
      cwd,
      ["npm:lib@latest", "--against", "npm:lib@~1.0"],
      registry.env,
    );
    expect(alarms(fetched)).toEqual(["breaking parameter-required open"]);

    await registry.stop();
    expect(
      await checkJson(cwd, ["npm:lib@1.1.0", "--against", "npm:lib@1.0.0"], registry.env),
    ).toEqual(fetched);
  });

  test("supplies the newest stable version not above the package's own as the default baseline", async () => {
    const versions = ["1.3.0", "1.4.0", "1.4.1-beta.1", "2.0.0"];
    const registry = await startRegistry(versions.map((version) => lib(version, OPEN)));
    const result = await checkJson(temporaryFolder(lib("1.4.1", OPEN)), [], registry.env);
    expect(result.comparisons).toMatchObject([{ baseline: "1.4.0", version: "1.4.1", ok: true }]);
  });

  test("supplies what the declarations import, and none of it is run", async () => {
    const cwd = temporaryFolder();
    const mark = `node -e "require('fs').writeFileSync(process.env.MARK, '')"`;
    const scripts = Object.fromEntries(
      ["preinstall", "install", "postinstall", "prepare", "prepack"].map((name) => [name, mark]),
    );
    const version = (number: string, range: string, result: string) =>
      lib(number, {
        ...manifest({
          scripts,
          dependencies: { dep: range, unused: "1" },
          peerDependencies: { peer: "1" },
        }),
        "index.d.ts": `import { Options } from "dep"; import { Small, Large } from "peer";
          export declare function open(options: Options): void;
          export declare function read(): ${result};
          export declare function bytes(): ${number === "1.0.0" ? "Buffer" : "Uint8Array"};`,
        "index.js": "require('fs').writeFileSync(process.env.MARK, '')",
      });
    const registry = await startRegistry([
      version("1.0.0", "1", "Large"),
      version("1.1.0", "2", "Small"),
      {
        ...manifest({ name: "dep", version: "1.0.0", scripts }),
        "index.d.ts": "export interface Options { a?: 1 }",
      },
      {
        ...manifest({ name: "dep", version: "2.0.0", scripts }),
        "index.d.ts": "export interface Options { a: 1 }",
      },
      { "package.json": '{ "name": "peer", "version": "1.0.0" }', "index.js": "" },
      {
        ...manifest({ name: "@types/peer", version: "1.0.0" }),
        "index.d.ts":
          "export interface Small { a: 1 }\nexport interface Large extends Small { b: 1 }",
      },
    ]);
    const env = { ...registry.env, MARK: path.join(cwd, "ran") };

    const result = await checkJson(cwd, ["npm:lib@1.1.0", "--against", "npm:lib@1.0.0"], env);

    expect(new Set(result.findings.map((finding: { symbol: string }) => finding.symbol))).toEqual(
      new Set(["open", "read", "bytes"]),
    );
    expect(result.warnings).toEqual([]);
    expect(registry.requests).not.toContain("unused");
    expect(fs.existsSync(env.MARK)).toBe(false);
  });

  test("is taken from the project's .npmrc, for dependencies too", async () => {
    const files = {
      ...manifest({ dependencies: { "@scope/dep": "1" } }),
      "index.d.ts": 'export * from "@scope/dep";',
    };
    const scoped = await startRegistry([
      { ...manifest({ name: "@scope/dep", version: "1.0.0" }), "index.d.ts": OPEN },
    ]);
    const main = await startRegistry([lib("1.0.0", files)]);
    const cwd = temporaryFolder({
      ...lib("1.1.0", STRICT_OPEN),
      ".npmrc": `@scope:registry=${scoped.url}\n`,
    });
    expect(alarms(await checkJson(cwd, [], main.env))).toContain(
      "breaking parameter-required open",
    );
  });

  test.for([
    ["npm:lib@9", /No published version of lib matches "9"\. The newest are 1\.0\.0/],
    ["npm:absent@1", /npm:absent: the registry has no such package/],
    ["npm:--registry=x", /does not name a package/],
    ["npm:@evenkeel/actors", /is never fetched/],
  ] as const)("refuses %s", async ([spec, message]) => {
    const registry = await startRegistry([lib("1.0.0", OPEN)]);
    const result = await evenkeel(
      temporaryFolder(lib("1.1.0", OPEN)),
      ["check", "--against", spec],
      registry.env,
    );
    expect(result).toMatchObject({ status: 2, stdout: "", stderr: expect.stringMatching(message) });
  });

  test("that is unreachable is named as the cause", async () => {
    const registry = await startRegistry([]);
    await registry.stop();
    const result = await evenkeel(temporaryFolder(lib("1.1.0", OPEN)), ["check"], registry.env);
    expect(result).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/registry is unreachable/),
    });
  });
});

describe("a tarball", () => {
  test("is checked like a folder", async () => {
    const cwd = temporaryFolder({
      "a b.tgz": tarball(lib("1.0.0", OPEN)),
      "c.tgz": tarball(lib("1.1.0", STRICT_OPEN)),
    });
    expect(alarms(await checkJson(cwd, ["c.tgz", "--against", "a b.tgz"]))).toEqual([
      "breaking parameter-required open",
    ]);
  });

  const whole = tarball(
    lib("1.0.0", {
      "index.d.ts": OPEN,
      noise: Array.from({ length: 9000 }, (_, n) => Math.sin(n)).join(),
    }),
  );
  test.for([
    ["is no archive", Buffer.from("not a tarball"), /not a usable package tarball/],
    ["is empty", Buffer.alloc(0), /not a usable package tarball|has no package\.json/],
    ["is cut short", whole.subarray(0, whole.length / 2), /not a usable package tarball/],
    [
      "climbs out",
      archive({ ...prefixed("package/", lib("1.0.0", OPEN)), "package/../../../escaped": "" }),
      /leaves the package/,
    ],
    ["has no manifest", tarball({ "index.d.ts": OPEN }), /has no package\.json/],
  ] as const)("that %s is refused, and leaves nothing behind", async ([, bytes, message]) => {
    const cwd = temporaryFolder({ ...lib("1.1.0", OPEN), "old.tgz": bytes });
    const result = await evenkeel(cwd, ["check", "--against", "old.tgz"], {
      EVENKEEL_CACHE: path.join(cwd, "cache"),
    });
    expect(result).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
    expect(fs.readdirSync(path.join(cwd, "cache"), { recursive: true })).toHaveLength(1);
  });
});

describe("a folder", () => {
  const check = (after: Record<string, string | Buffer>) =>
    checkHere({
      cwd: temporaryFolder({ ...prefixed("old/", lib("1.0.0", OPEN)), ...prefixed("new/", after) }),
      source: "new",
      against: "old",
    });

  test.for([
    ["is missing", {}, /new does not exist/],
    ["has no manifest", { "index.d.ts": OPEN }, /new has no package\.json/],
    [
      "has a manifest that is not JSON",
      { "package.json": '{\n"name": lib }' },
      /new\/package\.json is not valid JSON: .* on line 2/,
    ],
    [
      "has a manifest that nests without end",
      { "package.json": "[".repeat(100_000) },
      /nests deeper than the limit/,
    ],
    ["has no name", { "package.json": "{}" }, /needs a valid "name"/],
    [
      "has not been built",
      lib("1.1.0", { ...manifest({ types: "dist/index.d.ts" }), "src/index.ts": "" }),
      /has not been built.*dist\/index\.d\.ts/,
    ],
    [
      "lacks a dependency",
      lib("1.1.0", {
        ...manifest({ dependencies: { dep: "1" } }),
        "index.d.ts": 'export * from "dep";',
      }),
      /import dep, which is not installed/,
    ],
  ] as const)("that %s is refused", async ([, files, message]) => {
    await expect(check(files)).rejects.toThrow(message);
  });

  test("counts only the files that it would publish", async () => {
    const files = {
      ...manifest({ type: "module", files: ["index.js"] }),
      "index.js": "",
      "index.d.ts": OPEN,
    };
    expect(alarms(await check(lib("1.1.0", files)))).toEqual(["breaking file-missing"]);
  });

  test("does not count a dev dependency as there for consumers", async () => {
    const result = await check(
      lib("1.1.0", {
        ...manifest({ type: "module", devDependencies: { dep: "1" } }),
        "index.d.ts": 'export * from "dep";',
        ...prefixed("node_modules/dep/", {
          ...manifest({ name: "dep", version: "1.0.0" }),
          "index.d.ts": OPEN,
        }),
      }),
    );
    expect(alarms(result)).toEqual(["breaking import-unresolved"]);
  });

  const text = `// é\n${STRICT_OPEN}\n`;
  const json =
    '{\n// the package\n"name": "lib", "version": "1.1.0", "type": "module",\n"types": "index.d.ts",\n}\n';
  test.for([
    ["a byte-order mark", (plain: string) => Buffer.from(`\uFEFF${plain}`)],
    ["CRLF", (plain: string) => Buffer.from(plain.replaceAll("\n", "\r\n"))],
    ["UTF-16", (plain: string) => Buffer.from(`\uFEFF${plain}`, "utf16le")],
    ["big-endian UTF-16", (plain: string) => Buffer.from(`\uFEFF${plain}`, "utf16le").swap16()],
    ["Latin-1", (plain: string) => Buffer.from(plain, "latin1")],
  ] as const)("saved with %s reads like a clean one", async ([, save]) => {
    const { findings } = await check({ "package.json": save(json), "index.d.ts": save(text) });
    expect(findings).toMatchObject([
      { rule: "parameter-required", location: { file: "index.d.ts", line: 2 } },
    ]);
  });
});
