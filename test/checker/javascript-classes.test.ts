// The declarations go on promising `Door.close`. Node says whether the class still has it.

import { createRequire } from "node:module";
import path from "node:path";
import { expect, test } from "vitest";
import type { Files } from "../support/files.js";
import { judgeEdit, withManifest } from "../support/loading.js";

const DECLARED = "export class Door { open(): void; close(): void }";
const WHOLE = "class Door { open() {} close() {} }";
const LACKING = "class Door { open() {} }";
const LOST = ["breaking javascript-member-removed Door.close"];

const script = (code: string) => ({ "index.js": `${code}\nexports.Door = Door;` });
const declared = (files: Files, types = DECLARED) =>
  withManifest({ exports: "./index.js" }, { "index.d.ts": types, ...files });

function hasClose(project: string) {
  const { Door } = createRequire(path.join(project, "use.cjs"))("lib");
  return typeof new Door().close === "function";
}

test.for([
  ["a class", WHOLE, LACKING],
  [
    "a prototype",
    "function Door() {}\nDoor.prototype.open = Door;\nDoor.prototype.close = Door;",
    "function Door() {}\nDoor.prototype.open = Door;",
  ],
  [
    "a base class",
    "class Base { close() {} }\nclass Door extends Base { open() {} }",
    "class Base {}\nclass Door extends Base { open() {} }",
  ],
  ["a class that extends an emitter", WHOLE, 'class Door extends require("events") { open() {} }'],
  ["the instances, for the class itself", WHOLE, "class Door { open() {} static close() {} }"],
])("a method that leaves %s is a break", async ([, before, after]) => {
  const { alarms, projects } = await judgeEdit(declared(script(before)), script(after));
  expect([projects.old, projects.new].map(hasClose)).toEqual([true, false]);
  expect(alarms).toEqual(LOST);
});

test.for([
  [
    "a closure",
    "var Door = (function () { function Door() {}\nCLOSE\nreturn Door; })();",
    "Door.prototype.close = function () {};",
  ],
  [
    "a literal prototype",
    "function Door() {}\nDoor.prototype = { open() {}, CLOSE };",
    "close() {}",
  ],
  [
    "an alias of the prototype",
    "function Door() {}\nvar proto = Door.prototype;\nCLOSE",
    "proto.close = function () {};",
  ],
  ["the constructor", "class Door { constructor() { CLOSE } }", "this.close = () => {};"],
  [
    "a class that hands itself on",
    "class Door { constructor() { String(this); } CLOSE }",
    "close() {}",
  ],
  [
    "Babel's list of methods",
    "function Door() {}\nfor (const { key, value } of [CLOSE]) Object.defineProperty(Door.prototype, key, { value });",
    '{ key: "close", value: function () {} }',
  ],
])("a method that leaves %s is found by its name", async ([, code, close]) => {
  const [before, after] = [close, ""].map((text) => script(code.replace("CLOSE", text)));
  const { alarms, projects } = await judgeEdit(declared(before), after);
  expect([projects.old, projects.new].map(hasClose)).toEqual([true, false]);
  expect(alarms).toEqual(LOST);
});

test("a method that leaves the object of a factory is a break", async () => {
  const types = "export function Door(): { open(): void; close(): void };";
  const before = declared(script("function Door() { return { open() {}, close() {} }; }"), types);
  const { alarms } = await judgeEdit(before, script("function Door() { return { open() {} }; }"));
  expect(alarms).toEqual(LOST);
});

test("a method that a class may get from another package is named as not checked", async () => {
  const fields = { exports: "./index.js", peerDependencies: { frame: "*" } };
  const before = withManifest(fields, { "index.d.ts": DECLARED, ...script(WHOLE) });
  const after = script('class Door extends require("frame") { open() {} }');
  const { alarms, comparisons } = await judgeEdit(before, after);
  expect(alarms).toEqual([]);
  expect(comparisons[0].unchecked).toContain(
    "whether the JavaScript still has `Door.close`, which its class no longer defines",
  );
});

test.for([
  [
    "a plugin",
    `${LACKING}\nDoor.use = function (name, run) { this.prototype[name] = run; };\nDoor.use("close", () => {});`,
  ],
  ["a pattern", "class Door { constructor() { ({ abs: this.close } = Math); } open() {} }"],
  ["a base class", "class Base { close() {} }\nclass Door extends Base { open() {} }"],
  ["a field", "class Door { open() {} close = () => {}; }"],
  ["the constructor", "class Door { constructor() { this.close = () => {}; } open() {} }"],
  ["a mixin", `${LACKING}\nObject.assign(Door.prototype, { close() {} });`],
  ["a computed key", 'class Door { open() {} ["clo" + "se"]() {} }'],
  [
    "a base that a function makes",
    "const make = () => class { close() {} };\nclass Door extends make() { open() {} }",
  ],
])("a method that moves to %s is no break", async ([, after]) => {
  const { alarms, projects } = await judgeEdit(declared(script(WHOLE)), script(after));
  expect(hasClose(projects.new)).toBe(true);
  expect(alarms).toEqual([]);
});

test("a class is followed through the re-exports of ES modules", async () => {
  const files = {
    "index.d.mts": "export class Door { static make(): Door }",
    "index.mjs": 'export * from "./all.mjs";',
    "all.mjs": 'export { default as Door } from "./door.mjs";',
    "door.mjs": "export default class { static make() {} }",
  };
  const before = withManifest({ exports: "./index.mjs" }, files);
  const { alarms } = await judgeEdit(before, { "door.mjs": "export default class {}" });
  expect(alarms).toEqual(["breaking javascript-member-removed Door.make"]);
});

test.for([
  ["private", "export class Door { open(): void; private close; }"],
  ["exempt", "export class Door { open(): void;\n/** @internal */\nclose(): void }"],
  [
    "declared on another class",
    "export class Door { open(): void }\nexport interface Lid { close(): void }",
  ],
])("a method may go that is %s", async ([, types]) => {
  const { alarms } = await judgeEdit(declared(script(WHOLE), types), script(LACKING));
  expect(alarms).toEqual([]);
});

test("a method that leaves the declarations too is one finding", async () => {
  const edits = { ...script(LACKING), "index.d.ts": "export class Door { open(): void }" };
  const { alarms } = await judgeEdit(declared(script(WHOLE)), edits);
  expect(alarms).toEqual(["breaking member-removed Door.close"]);
});
