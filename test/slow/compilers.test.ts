// Holds the table of what needs which TypeScript to the real compilers, from 3.4 on.

import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { beforeAll, expect, test } from "vitest";
import {
  LIBRARIES,
  STANDARD_GENERICS,
  STANDARD_NAMES,
  SYNTAX,
} from "../../checker/6-analysis/consumers/compiler-features.js";
import { writeFiles } from "../support/files.js";
import { compare } from "../support/pairs.js";

const RELEASES = `3.4.5 3.5.3 3.6.5 3.7.7 3.8.3 3.9.10 4.0.8 4.1.6 4.2.4 4.3.5 4.4.4 4.5.5 4.6.4
  4.7.4 4.8.4 4.9.5 5.0.4 5.1.6 5.2.2 5.3.3 5.4.5 5.5.4 5.6.3 5.7.3 5.8.3 5.9.3 6.0.3`.split(/\s+/);

const SYNTAX_SAMPLES: Record<string, string> = {
  "an accessor in a class": "export declare class A { get b(): string }",
  "an assertion signature": "export declare function a(b: unknown): asserts b;",
  "`import type` or `export type`": 'export type { Other } from "./other.js";',
  "`export * as`": 'export * as all from "./other.js";',
  "a `#private` member": "export declare class A { #private; }",
  "a named tuple element": "export type A = [b: string];",
  "a template literal type": "export type A = `b${string}`;",
  "`as` in a mapped type": 'export type A<T> = { [K in keyof T as "b"]: 1 };',
  "an abstract constructor type": "export type A = abstract new () => object;",
  "an accessor in an object type": "export interface A { get b(): string }",
  "`override`":
    "declare class A { b(): void }\nexport declare class C extends A { override b(): void }",
  "an index signature for symbols or patterns": "export interface A { [key: symbol]: string }",
  "`type` on a single import or export": 'export { type Other } from "./other.js";',
  "`in` or `out` on a type parameter": "export interface A<out T> { b: T }",
  "`infer` with `extends`": "export type A<T> = T extends [infer B extends string] ? B : never;",
  "`typeof` with type arguments": "declare function a<T>(): T;\nexport type B = typeof a<string>;",
  "`accessor`": "export declare class A { accessor b: string }",
  "a `const` type parameter": "export declare function a<const T>(b: T): T;",
  "`export type *`": 'export type * from "./other.js";',
  "a tuple with named and unnamed elements": "export type A = [b: string, number];",
  "an import attribute":
    'export type A = import("./other.js", { with: { "resolution-mode": "import" } }).Other;',
  "a string as the name of an import or export": 'declare const a: 1;\nexport { a as "b-c" };',
};

/** The type arguments of the standard types that cannot do without. */
const ARGUMENTS: Record<string, string> = {
  '<{ a: 1 }, "a">': "Omit",
  '<"a">': `Uppercase Lowercase Capitalize Uncapitalize FinalizationRegistry Awaited NoInfer
    PromiseWithResolvers ReadonlySetLike IteratorObject AsyncIteratorObject ArrayIterator MapIterator
    SetIterator StringIterator RegExpStringIterator FormDataIterator HeadersIterator
    URLSearchParamsIterator ReadableStreamAsyncIterator`,
  "<object>": "WeakRef",
  "<object, string>": "ClassAccessorDecoratorTarget ClassAccessorDecoratorResult",
  ".Instant": "Temporal",
};

const words = (text: string) => text.split(/\s+/);

function useOf(name: string) {
  if (name.startsWith("Symbol.")) return `export interface A { [${name}]: string }`;
  const [rest = ""] = Object.entries(ARGUMENTS).find(([, all]) => words(all).includes(name)) ?? [];
  return `export type A = ${name}${rest};`;
}

const ROWS = [
  ...SYNTAX.map(([since, name]) => ({ since, name, code: SYNTAX_SAMPLES[name] })),
  ...Object.entries(STANDARD_NAMES).flatMap(([since, names]) =>
    words(names).map((name) => ({ since, name, code: useOf(name) })),
  ),
  ...STANDARD_GENERICS.flatMap(([since, names, took]) =>
    words(names).map((name) => {
      const code = `export type A = ${name}<${took === 0 ? "ArrayBuffer" : "string, void"}>;`;
      return { since, name, code };
    }),
  ),
  ...Object.entries(LIBRARIES).map(([name, since]) => {
    return { since, name, code: `/// <reference lib="${name}" />\nexport {};` };
  }),
].map((row, index) => ({ ...row, file: `${index}.d.ts` }));

const OTHER = { "other.d.ts": "export interface Other { a: string }" };

// The command would stop at the first file that does not parse.
const LIST_FAILING = `
  const [compiler, ...files] = process.argv.slice(1);
  const ts = require(compiler);
  const program = ts.createProgram(files, {
    strict: true,
    types: [],
    target: ts.ScriptTarget.ESNext,
    module: ts.ModuleKind.NodeNext ?? ts.ModuleKind.ESNext,
    moduleResolution: ts.ModuleResolutionKind.NodeNext ?? ts.ModuleResolutionKind.NodeJs,
  });
  const errorsOf = (file) => [
    ...program.getSyntacticDiagnostics(file),
    ...program.getSemanticDiagnostics(file),
  ];
  console.log(JSON.stringify(files.filter((file) => errorsOf(program.getSourceFile(file)).length)));`;

/** For each minor version, the samples that it rejects. */
const failing = new Map<string, string[]>();

beforeAll(() => {
  const cwd = fs.mkdtempSync(path.join(os.tmpdir(), "evenkeel-compilers-"));
  const samples = Object.fromEntries(ROWS.map(({ file, code }) => [file, code]));
  writeFiles(cwd, { ...samples, ...OTHER, "package.json": '{ "type": "module" }' });
  try {
    const aliases = RELEASES.map((release) => `ts-${release}@npm:typescript@${release}`);
    const flags = ["--ignore-scripts", "--no-audit", "--no-bin-links", "--no-offline"];
    execFileSync("npm", ["install", ...flags, ...aliases], { cwd, stdio: "pipe" });
    for (const release of RELEASES) {
      const script = ["--input-type=commonjs", "--eval", LIST_FAILING];
      const args = [...script, `ts-${release}`, ...Object.keys(samples)];
      const output = execFileSync(process.execPath, args, { cwd, encoding: "utf8" });
      failing.set(release.slice(0, 3), JSON.parse(output));
    }
  } finally {
    fs.rmSync(cwd, { recursive: true, force: true });
  }
});

test.for(ROWS)("$name needs TypeScript $since", async ({ since, code, file }) => {
  const versions = [...failing.keys()];
  const rejecting = versions.filter((version) => failing.get(version)?.includes(file));
  expect(rejecting).toEqual(versions.slice(0, versions.indexOf(since)));

  const fields = { type: "module", types: "index.d.ts", typeScriptVersion: "3.4" };
  const shared = { ...OTHER, "package.json": JSON.stringify(fields) };
  const { findings } = await compare(
    { ...shared, "index.d.ts": "export {};" },
    { ...shared, "index.d.ts": code },
  );
  expect(findings.find(({ rule }) => rule === "typescript-floor-broken")?.message).toContain(
    `need TypeScript ${since} for`,
  );
});
