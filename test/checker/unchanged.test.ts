import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { ts } from "../../base/compiler/typescript.js";
import { literalKeys } from "../../checker/2-packaging/literal-keys.js";
import { COMPILER_VERSION } from "../../checker/entries/requests.js";
import { readCases } from "../support/cases.js";
import { evenkeel } from "../support/cli.js";
import { type Files, prefixed, temporaryFolder, writeFiles } from "../support/files.js";
import { analyseBothWays, lib } from "../support/pairs.js";

const OPEN = "export declare function open(path: string): void;\n";
const manifest = (fields: object) => ({
  "package.json": JSON.stringify({ type: "module", ...fields }),
});
const MAPPED = {
  ...manifest({ exports: { source: "./src/index.ts", default: "./dist/index.js" } }),
  "dist/index.d.ts": 'export * from "./open.js";\n',
  "dist/index.js": 'export * from "./open.js";\n',
  "dist/open.d.ts": OPEN,
  "dist/open.js": "export function open() {}\n",
  "dist/hidden.d.ts": "export declare const a: 1;\n",
  "src/index.ts": "export function open(path: string) {}\n",
};
const dependent = (member: string, fields: object = {}) => ({
  ...manifest({ types: "index.d.ts", dependencies: { dep: "*" } }),
  "index.d.ts": 'export type { Options } from "dep";\n',
  ...prefixed("node_modules/dep/", {
    "package.json": JSON.stringify({ name: "dep", version: "1.0.0", main: "lib/main", ...fields }),
    "lib/main.d.ts": 'export * from "./options";\n',
    "lib/options/index.d.ts": `export interface Options { ${member} }\n`,
  }),
});

const referring = (name: string) => ({
  "index.d.ts": '/// <reference preserve="true" path="./globals.d.ts" />\nexport {};\n',
  "globals.d.ts": `declare const ${name}: 1;\n`,
});
const deepImport = (fields: object) => ({
  "index.d.ts": 'export { open } from "dep/sub";\n',
  "node_modules/dep/package.json": JSON.stringify({ name: "dep", version: "1.0.0", ...fields }),
  "node_modules/dep/sub.d.ts": OPEN,
});
const privateImport = (conditions: object) => ({
  ...manifest({ types: "index.d.ts", imports: { "#open": conditions } }),
  "index.d.ts": 'export { open } from "#open";\n',
  "t.d.ts": OPEN,
  "code.js": "",
});

type Change = [what: string, before: Files | string, after: Files | string];

describe("without a compiler", () => {
  const harmless: Change[] = [
    ["a new body", MAPPED, { ...MAPPED, "dist/open.js": "export function open() { 1; }\n" }],
    ["a changed source", MAPPED, { ...MAPPED, "src/index.ts": "export {};\n" }],
    ["a declaration that no entry reaches", MAPPED, { ...MAPPED, "dist/hidden.d.ts": "" }],
    [
      "reworded docs",
      `/** Opens. */\n${OPEN}`,
      `/**\n * Opens it.\n * @param path where\n */\n${OPEN}`,
    ],
    ["new docs", `export {};\n${OPEN}`, `export {};\n/** Opens. */\n${OPEN}`],
    ["other line ends and a byte-order mark", OPEN, `\uFEFF${OPEN.replace("\n", "\r\n")}`],
    [
      "a dependency with the same declarations",
      dependent("a: 1"),
      dependent("a: 1", { version: "1.2.0" }),
    ],
  ];
  test.each(harmless)("%s is answered as the compiler would", async (_, before, after) => {
    const { quick, full } = await analyseBothWays(before, after);
    expect(quick).toEqual(await full());
  });

  const unresolved = 'export type { Gone } from "./gone.js";\n';
  const telling: Change[] = [
    ["a file behind the entry", MAPPED, { ...MAPPED, "dist/open.d.ts": "export {};\n" }],
    ["a lost JavaScript export", MAPPED, { ...MAPPED, "dist/open.js": "export {};\n" }],
    ["a changed dependency", dependent("a: 1"), dependent("b: 1")],
    ["a new tag", `/** Opens. */\n${OPEN}`, `/** Opens. @deprecated */\n${OPEN}`],
    [
      "a comment that hides a tag",
      `/** @deprecated */\n/** A. */\n${OPEN}`,
      `/** @deprecated */\n${OPEN}`,
    ],
    [
      "a comment that hides a tag from behind another",
      `/** @deprecated */\n// note\n/** A. */\n${OPEN}`,
      `/** @deprecated */\n// note\n${OPEN}`,
    ],
    ["a reference with its attributes in another order", referring("a"), referring("b")],
    [
      "a `types` without its extension, in a package of ES modules",
      { ...manifest({ types: "t/index.d.ts" }), "t/index.d.ts": OPEN },
      { ...manifest({ types: "t/index" }), "t/index.d.ts": OPEN },
    ],
    [
      "an import that now needs a bundler",
      deepImport({ exports: { "./sub": "./sub.js" } }),
      deepImport({}),
    ],
    [
      "conditions of a `#` import in another order",
      privateImport({ types: "./t.d.ts", default: "./code.js" }),
      privateImport({ default: "./code.js", types: "./t.d.ts" }),
    ],
    ["a comment in a string", 'export type A = "/** a */";', 'export type A = "/** b */";'],
    ["a comment in a template", "export type A = `/** a */`;", "export type A = `/** b */`;"],
    ["an import that leads nowhere", unresolved, unresolved],
    ["a file that was cut short", "export interface A {", "export interface A {"],
    [
      "a raised engine",
      MAPPED,
      { ...MAPPED, ...manifest({ exports: "./dist/index.js", engines: { node: ">=22" } }) },
    ],
  ];
  test.each(telling)("%s is left to the compiler", async (_, before, after) => {
    const { quick, full } = await analyseBothWays(before, after);
    const { findings, warnings, incomplete } = await full();
    expect([...findings, ...warnings, ...(incomplete ? [incomplete] : [])]).not.toEqual([]);
    expect(quick).toBeUndefined();
  });

  test("no case gets another answer than from the compiler", async () => {
    for (const { id, before, after } of [...readCases("checker"), ...readCases("checker-hard")]) {
      const { quick, full } = await analyseBothWays(before, after);
      if (quick) expect(quick, id).toEqual(await full());
    }
  });

  test("the command checks a built package against its report, and against a folder", async () => {
    const cwd = temporaryFolder({ ...prefixed("old/", lib("1.0.0", MAPPED)) });
    const folder = path.join(cwd, "new");
    writeFiles(folder, lib("1.0.0", MAPPED));
    expect(await evenkeel(folder, ["report", "--release", "--built"])).toMatchObject({ status: 0 });
    writeFiles(folder, lib("1.0.1", { ...MAPPED, "dist/open.js": "export const open = 1;\n" }));
    // Whoever loads the compiler leaves its bytecode in the cache.
    const env = { EVENKEEL_CACHE: path.join(cwd, "cache") };
    const hasCompiled = () => fs.existsSync(path.join(cwd, "cache/bytecode"));
    for (const args of [[], ["--against", "../old"]]) {
      expect((await evenkeel(folder, ["check", "--built", ...args], env)).status).toBe(0);
    }
    expect(hasCompiled()).toBe(false);
    writeFiles(folder, { "dist/open.d.ts": "export {};\n" });
    expect((await evenkeel(folder, ["check", "--built"], env)).status).toBe(1);
    expect(hasCompiled()).toBe(true);
  });
});

test("versions are matched against that of the compiler in use", () => {
  expect(COMPILER_VERSION).toBe(ts.version);
});

test("the keys of `module.exports` are read past values of any kind", () => {
  const text = [
    "function inner() { module.exports = { nested: 1 }; }",
    "module.exports = {",
    "  a, 'b-c': /[}]/, d: `${{ no: 1 }}`, async *e() {}, get f() { return { no: 1 }; },",
    "  get: 1, /* no, */ [computed]: 1, ...rest, last: call(1, no)",
    "};",
    "module.exports = { __proto__: null };",
    "module.exports = { linux: 1 }[process.platform];",
  ].join("\n");
  expect(literalKeys(text)).toEqual(["a", "b-c", "d", "e", "f", "get", "last"]);
});
