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
