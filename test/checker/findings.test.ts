import { describe, expect, test } from "vitest";
import { alarms, compare } from "../support/pairs.js";

const manifest = (fields: object) => ({ "package.json": JSON.stringify(fields) });

describe("a change is reported once", () => {
  test("at an exported alias, however many signatures use it", async () => {
    const version = (type: string) => `export type Id = ${type};
      export declare function find(id: Id): Id;
      export declare class Store { get(id?: Id): Id[]; last: Id }`;
    expect(alarms(await compare(version("string"), version("number")))).toEqual([
      "breaking type-narrowed Id",
    ]);
  });

  test("at the base class, however many inherit from it", async () => {
    const version = (member: string) => `export declare class Base<T> { ${member} }
      export declare class Left extends Base<1> {}
      export declare class Right<T> extends Left { own: T }`;
    expect(alarms(await compare(version("close(): T"), version("")))).toEqual([
      "breaking member-removed Base.close",
    ]);
  });

  test("by the shortest way to a type that is not exported, naming both", async () => {
    const version = (member: string) => `interface Stat { ${member} }
      export declare function all(): Promise<{ stats: Stat[] }>;
      export declare function one(): Stat;
      export {};`;
    const { findings } = await compare(version("size: number"), version(""));
    expect(findings).toMatchObject([
      { symbol: "one", message: expect.stringMatching(/one.*size.*Stat/) },
    ]);
  });

  test("across entries and module formats", async () => {
    const version = (mark: string) => ({
      ...manifest({
        type: "module",
        exports: { ".": { import: "./index.js", require: "./index.cjs" }, "./open": "./open.js" },
      }),
      "index.d.ts": 'export * from "./open.js";',
      "open.d.ts": `export declare function open(path${mark}: string): void;`,
      "index.d.cts": `export declare function open(path${mark}: string): void;`,
    });
    expect((await compare(version("?"), version(""))).findings).toMatchObject([
      { entry: ".", symbol: "open" },
    ]);
  });
});

test("a witness holds only what its finding needs", async () => {
  const version = (mark: string) => `export interface Other { a: 1 }
    export declare class Subscriber<T> { next(value${mark}: T): void; other(value: Other): void }`;
  const { findings } = await compare(version("?"), version(""));
  expect(findings[0].witness).toEqual({
    file: "use.mts",
    code: 'import { Subscriber } from "lib";\n\ndeclare const subscriber: Subscriber<string>;\nsubscriber.next();\n',
    error: "TS2554: Expected 1 arguments, but got 0.",
    line: 4,
    remark: null,
  });
});

test("a location follows the declaration map to the source", async () => {
  const version = (mark: string) => ({
    "index.d.ts": `export declare function open(path${mark}: string): void;`,
    "index.d.ts.map": JSON.stringify({
      version: 3,
      sources: ["src/open.ts"],
      names: [],
      mappings: "AAIA",
    }),
    "src/open.ts": "",
  });
  expect((await compare(version("?"), version(""))).findings[0].location).toEqual({
    file: "src/open.ts",
    line: 5,
  });
});

test("an import that resolves in neither version is a warning that names what it hides", async () => {
  const text =
    'import type { Agent } from "absent";\nexport declare function open(agent: Agent): void;';
  expect(await compare(text, text)).toMatchObject({
    ok: true,
    findings: [],
    warnings: [expect.stringMatching(/"absent".*`Agent`/)],
  });
});

test("declarations that only a bundler resolves are compared as a bundler sees them", async () => {
  const version = (mark: string) => ({
    ...manifest({ type: "module", exports: { types: "./index.d.ts" } }),
    "index.d.ts": 'export * from "./open";',
    "open.d.ts": `export declare function open(path${mark}: string): void;`,
  });
  expect(alarms(await compare(version("?"), version("")))).toEqual([
    "breaking parameter-required open",
  ]);
});

test("a large interface that the API hands out and takes back is not taken to be implemented", async () => {
  const methods = Array.from({ length: 20 }, (_, index) => `m${index}(): void;`).join("");
  const version = (added: string) => `export interface Client { ${methods} ${added} }
    export declare function connect(): Client;
    export declare function close(client: Client): void;`;
  expect(alarms(await compare(version(""), version("ping(): void")))).toEqual([
    "risky member-required Client.ping",
  ]);
});

describe("deep imports", () => {
  const withFiles = (...names: string[]) =>
    Object.fromEntries(
      ["index", ...names].map((name) => [`${name}.d.ts`, "export declare const a: 1;"]),
    );

  test.for(["index-B2xk9_Qa", "chunk-ABCDEFGH", "types.d-0f3a9c1e", "shared/lib.5d1f0e2a"])(
    "leave out the chunk %s",
    async (name) => {
      expect((await compare(withFiles(name), withFiles())).findings).toEqual([]);
    },
  );

  test.for([
    "date-selector",
    "plugin-vue3-ssr",
    "use-debounce",
    "locale/sr-Latn-RS",
    "to-base64url",
    "is-Iterable",
  ])("include %s", async (name) => {
    expect(alarms(await compare(withFiles(name), withFiles()))).toEqual(["breaking entry-removed"]);
  });

  test("are limited by the entries setting", async () => {
    const before = withFiles("lib/a", "plugins/b");
    const entries = async (setting: object) =>
      (await compare(before, withFiles(), { config: { entries: setting } })).findings.map(
        (each) => each.entry,
      );
    expect(await entries({ exclude: ["./lib/**"] })).toEqual(["./plugins/b"]);
    expect(await entries({ include: [".", "./lib/*"] })).toEqual(["./lib/a"]);
  });
});

describe("without types", () => {
  const script = (code: string, fields = {}) => ({
    ...manifest(fields),
    "index.js": code,
    "more.js": "export const b = 1;",
  });

  test.for([
    ["exports.a = 1; exports.b = 1;", "exports.a = 1;", {}],
    ["module.exports = { a, b };", "module.exports = { a };", {}],
    ['export const a = 1; export * from "./more.js";', "export const a = 1;", { type: "module" }],
  ] as const)("%s is compared by its exports", async ([before, after, fields]) => {
    const result = await compare(script(before, fields), script(after, fields));
    expect(alarms(result)).toEqual(["breaking javascript-export-removed b"]);
    expect(result.comparisons[0].compared).toBe("javascript");
  });

  test("a name that another package may supply is not reported as gone", async () => {
    const fields = { type: "module", peerDependencies: { dep: "*" } };
    expect(
      alarms(
        await compare(
          script("export const a = 1;", fields),
          script('export * from "dep";', fields),
        ),
      ),
    ).toEqual([]);
  });
});

test.for([
  ["^1.0.0 || ^2.0.0", ">=1.0.0 <3.0.0", false],
  [">=1.0.0 <3.0.0", "^1.0.0 || ^2.0.0", false],
  ["^1.0.0", "^1.2.0", true],
  ["*", ">=1", true],
  [">=1", ">=1 <9", true],
] as const)(
  "a peer range that goes from %s to %s is narrowed: %s",
  async ([before, after, isNarrowed]) => {
    const [old, next] = [before, after].map((range) =>
      manifest({ peerDependencies: { host: range } }),
    );
    expect(alarms(await compare(old, next))).toEqual(
      isNarrowed ? ["breaking peer-narrowed host"] : [],
    );
  },
);
