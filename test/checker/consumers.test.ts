import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { nativeErrors } from "../../base/compiler/native-errors.js";
import { nativeCompiler } from "../../base/compiler/native.js";
import { type Files, ROOT, prefixed, temporaryFolder, writeFiles } from "../support/files.js";
import { alarms, checkHere, compare, freezeHere, install, lib } from "../support/pairs.js";

const OPEN = "export function open(): void;\n";
const CLOSE = "export function close(): void;\n";
const CONSTANT = "export function frozen<const T>(value: T): T;\n";

function forked(node: string, browser: string): Files {
  const exports = { browser: { types: "./web.d.ts" }, types: "./index.d.ts" };
  const manifest = JSON.stringify({ type: "module", exports });
  return { "package.json": manifest, "index.d.ts": node, "web.d.ts": browser };
}

test("a break for browsers alone is proved under their settings", async () => {
  const { findings, comparisons } = await compare(forked(OPEN, OPEN + CLOSE), forked(OPEN, OPEN));
  expect(findings).toMatchObject([
    {
      message: "close is no longer exported, under the `browser` condition",
      witness: null,
      consumer: { compilerOptions: { moduleResolution: "bundler", customConditions: ["browser"] } },
    },
  ]);
  expect(comparisons[0].unchecked).toEqual([]);
});

test("a break that Node's consumers have too is told once", async () => {
  const web = "export const web: true;\n";
  const { findings } = await compare(
    forked(OPEN + CLOSE, OPEN + CLOSE + web),
    forked(OPEN, OPEN + web),
  );
  expect(findings).toMatchObject([{ symbol: "close", consumer: null }]);
});

test("a report that lacks the browser's declarations is owned up to, and raises no alarm", async () => {
  const { folder, source, against } = install(
    forked(OPEN + CLOSE, OPEN),
    forked(OPEN + CLOSE + "export type A = 1;", OPEN),
  );
  await freezeHere(path.join(folder, against));
  const frozen = `${against}/api/1.0.0`;
  const name = fs.readdirSync(path.join(folder, frozen)).find((each) => each.endsWith(".json"));
  const report = JSON.parse(fs.readFileSync(path.join(folder, frozen, String(name)), "utf8"));
  delete report.texts["web.d.ts"];
  writeFiles(folder, { [`${frozen}/${name}`]: JSON.stringify(report) });
  const result = await checkHere({ cwd: folder, source, against: frozen });
  expect(alarms(result)).toEqual([]);
  expect(result.comparisons[0].unchecked).toEqual([
    "types for bundlers, since the report of 1.0.0 lacks `web.d.ts`",
  ]);
});

test("one name that is missing in several places is one error", async () => {
  const result = await compare(OPEN, `${OPEN}export function same(value: T): T;`);
  expect(result.findings.filter(({ fails }) => fails)).toMatchObject([
    { message: "The declarations now have an error in 2 places: TS2304: Cannot find name 'T'" },
  ]);
});

test("a fault that only an exempt entry loads is waived", async () => {
  const exports = { ".": "./index.d.ts", "./internal": "./internal.d.ts" };
  const files = { "package.json": JSON.stringify({ exports }), "index.d.ts": OPEN };
  const { findings } = await compare(
    { ...files, "internal.d.ts": OPEN },
    { ...files, "internal.d.ts": `${OPEN + CONSTANT}export const value: Missing;` },
  );
  expect(findings.filter(({ severity }) => severity !== "compatible")).toMatchObject([
    { rule: "typescript-raised", waived: "exempt" },
    { rule: "declaration-error", waived: "exempt" },
  ]);
});

test.for([
  ["4.9", ["breaking typescript-floor-broken"]],
  ["5.0", []],
])("the config can promise TypeScript %s", async ([typescript, expected]) => {
  const after = { "index.d.ts": OPEN + CONSTANT, "evenkeel.json": JSON.stringify({ typescript }) };
  const cwd = temporaryFolder({ ...lib("1.1.0", after), ...prefixed("old/", lib("1.0.0", OPEN)) });
  expect(alarms(await checkHere({ cwd, against: "./old" }))).toEqual(expected);
});

test("a checkout's closed file cannot be named, for either compiler", async () => {
  const manifest = JSON.stringify({ type: "module", exports: "./index.d.ts" });
  const before = {
    "package.json": manifest,
    "index.d.ts": "export const timer: { stop(): void };",
  };
  const after = {
    "package.json": manifest,
    "index.d.ts": 'import { Timer } from "./timer.js";\nexport const timer: Timer;',
    "timer.d.ts": "export interface Timer { stop(): void }",
  };
  const cwd = temporaryFolder({
    ...prefixed("old/", lib("1.0.0", before)),
    ...prefixed("new/", lib("1.1.0", after)),
  });
  const { findings } = await checkHere({ cwd, source: "./new", against: "./old" });
  expect(findings[0]).toMatchObject({
    rule: "type-unnameable",
    consumer: { witness: { remark: null } },
  });
  expect(findings[0].consumer?.witness.error).not.toContain(cwd);
});

test("a witness on which TypeScript 7 disagrees has a remark, and stands", async () => {
  // TypeScript 6 takes half of a surrogate pair for the first character.
  const first = "type First<T> = T extends `${infer Head}${string}` ? Head : never;\nexport {};\n";
  const result = await compare(
    `${first}export function draw(face: "😀"): void;`,
    `${first}export function draw(face: First<"😀!">): void;`,
  );
  expect(result.findings[0]).toMatchObject({
    severity: "breaking",
    witness: { remark: "TypeScript 7 compiles this with both versions." },
  });
});

test("a native compiler that is missing or late gives a reason", async () => {
  await expect(nativeErrors(path.join(temporaryFolder(), "tsc"), [], 5)).rejects.toThrow(
    "it does not start",
  );
  await expect(nativeErrors(String(nativeCompiler()), [], 0)).rejects.toThrow("it took over 0 s");
});

test("evenkeel installs TypeScript 7's binaries, and no `tsc` command", () => {
  const manifest = JSON.parse(fs.readFileSync(path.join(ROOT, "package.json"), "utf8"));
  expect(JSON.stringify(manifest.dependencies)).not.toContain("typescript");
  const versions = new Set(Object.values(manifest.optionalDependencies));
  expect([...versions]).toEqual([manifest.devDependencies.typescript]);
});
