import { expect, test } from "vitest";
import { openPublished } from "../../base/packages/package.js";
import { FEATURES, findFeatures } from "../../checker/2-packaging/scripts/features.js";
import { parseFile } from "../../checker/2-packaging/scripts/parse.js";
import { temporaryFolder } from "../support/files.js";
import { judgeEdit, withManifest } from "../support/loading.js";
import { lib } from "../support/pairs.js";

const TOO_NEW = ["breaking syntax-too-new"];
const PLAIN = "exports.width = 80;\n";

const promising = (node: string | undefined, code = "") =>
  withManifest({ exports: "./index.js", engines: { node } }, { "index.js": PLAIN + code });

test.for<[string, string | undefined, string[]]>([
  ["globalThis.a?.b;", ">=12", TOO_NEW],
  ["globalThis.a?.b;", ">=14", []],
  ["globalThis.a?.b;", undefined, []],
  ["globalThis.a?.b;", "*", []],
  ['"a?.b"; // a?.b', ">=12", []],
  ["function later(a) { a ??= 1; }", "^14 || >=16", TOO_NEW],
  ["class A { static {} }", ">=16", TOO_NEW],
  ["class A { static {} }", ">=16.11", []],
  ['require("node:fs");', ">=14", TOO_NEW],
  ['require("node:fs");', "^14.18 || >=16", []],
  ['require("node:fs");', ">=14.18", []],
  ['require("node:fs");', "^14.18 || ^15 || >=16", TOO_NEW],
  ['require("timers/promises");', ">=14", TOO_NEW],
  ['try { require("timers/promises"); } catch (error) {}', ">=14", []],
])("adding `%s` under the engines %s gives %j", async ([code, node, expected]) => {
  const { alarms } = await judgeEdit(promising(node), promising(node, code));
  expect(alarms).toEqual(expected);
});

test("only a Node that could parse the old version counts", async () => {
  const before = promising(">=12", "globalThis.a?.b;");
  const asOld = await judgeEdit(before, promising(">=12", "globalThis.a ?? 1;"));
  expect(asOld.alarms).toEqual([]);
  const newer = await judgeEdit(before, promising(">=12", "globalThis.a ??= 1;"));
  expect(newer.findings.map(({ message }) => message)).toEqual([
    "The entry `.` no longer loads: index.js:2 uses logical assignment, which needs Node " +
      "`>=15.0`, while `engines` does not rule out 14.0.0",
  ]);
});

test("syntax that comes with a raised floor is told as that floor alone", async () => {
  const { alarms } = await judgeEdit(promising(">=12"), promising(">=14", "globalThis.a?.b;"));
  expect(alarms).toEqual(["breaking engines-raised engines.node"]);
});

test("a build that only bundlers get may have newer syntax", async () => {
  const fields = {
    exports: { module: "./web.mjs", default: "./index.js" },
    engines: { node: ">=12" },
  };
  const before = withManifest(fields, { "index.js": PLAIN, "web.mjs": "export default 80;" });
  const { alarms } = await judgeEdit(before, { "web.mjs": "export default globalThis.a ?? 80;" });
  expect(alarms).toEqual([]);
});

test("a file of the build for bundlers is not held to Node's rules for imports", async () => {
  const before = withManifest(
    { main: "index.js", module: "es/index.js" },
    { "index.js": PLAIN, "es/index.js": "export const width = 80;", "es/ticks.js": "export {};" },
  );
  const { alarms } = await judgeEdit(before, { "es/ticks.js": 'export * from "./index";' });
  expect(alarms).toEqual([]);
});

test("a script that nests too deeply for the parser is named as not checked", async () => {
  const nested = `${"(".repeat(100_000)}1${")".repeat(100_000)};`;
  const { comparisons } = await judgeEdit(promising(">=20"), promising(">=20", nested));
  expect(comparisons[0].unchecked).toContain(
    "whether `index.js` loads, which the parser cannot follow",
  );
});

const SAMPLES: Record<string, string> = {
  "an arrow function": "() => 1;",
  "a class": "class A {}",
  "a template literal": "`a`;",
  "`let`": "let a;",
  "a generator": "function* a() {}",
  "a shorthand property": "({ a });",
  "`for...of`": "for (var a of b);",
  "spread syntax": "a(...b);",
  "a rest element": "function a(...b) {}",
  destructuring: "var [a] = b;",
  "a default value": "function a(b = 1) {}",
  "the `u` flag of a regular expression": "a = /a/u",
  "the `y` flag of a regular expression": "a = /a/gy.test(b);",
  "`**`": "a ** 2;",
  "an async function": "async function a() {}",
  "object spread": "({ ...a });",
  "a lookbehind": "/(?<=a)b/;",
  "the `s` flag of a regular expression": "/a/s && b;",
  "a named capture group": "/(?<name>a)/;",
  "a Unicode property escape": String.raw`/\p{L}/u;`,
  "`catch` without a binding": "try {} catch {}",
  "`for await`": "async function a() { for await (var b of c); }",
  "an async generator": "async function* a() {}",
  "`import()`": 'import("a");',
  "a BigInt literal": "1n;",
  "a class field": "class A { b = 1; }",
  "a numeric separator": "1_000;",
  "optional chaining (`?.`)": "a?.b;",
  "`??`": "a ?? b;",
  "a private method": "class A { #b() {} }",
  "logical assignment": "a ||= b;",
  "the `d` flag of a regular expression": "/a/d;",
  "a string as the name of an export": 'var a; export { a as "b-c" };',
  "`#name in`": "class A { #b; c(d) { return #b in d; } }",
  "a static block": "class A { static {} }",
  "the `v` flag of a regular expression": "a ? /a/v : b;",
  "a modifier in a regular expression": "/(?i:a)/;",
  "`using`": "{ using a = b; }",
  "a decorator": "@a class B {}",
  "`accessor`": "class A { accessor b = 1; }",
};

test.for(FEATURES)("$name is found in its sample, and not in a string", (feature) => {
  const sample = SAMPLES[feature.name];
  const files = { "used.mjs": sample, "quoted.mjs": `a(${JSON.stringify(sample)});` };
  const subject = openPublished(temporaryFolder(lib("1.0.0", files)), "lib");
  const isFound = (file: string) => {
    const parsed = parseFile(subject, file);
    return parsed && findFeatures(parsed, [feature]).has(feature);
  };
  expect(Object.keys(files).map(isFound)).toEqual([true, false]);
});
