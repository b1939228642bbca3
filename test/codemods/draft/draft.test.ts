import path from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { check } from "../../../dist/checker/index.js";
import { draft, uncoveredBreaks } from "../../../dist/codemods/index.js";
import { prefixed, temporaryFolder, writeFiles } from "../../support/files.js";
import { read, release } from "../../support/upgrades.js";

const OLD = `
/** @deprecated Use {@link connect}. */
export declare function createClient(url: string): number;
export declare function connect(url: string): number;
export declare function first(): void;
export declare function second(): void;
/** @deprecated Share one client: "really" # yes. */
export declare class Pool { size: number }
export interface Client { fetch(path: string): string; close(): void }
/** @internal */
export declare const secret: 1;`;

const NEW = `
export declare function connect(url: string): number;
export declare function third(): void;
export interface Client { request(to: string): string; close(force: boolean): void }`;

const PAD = "export declare function pad(text: string): string;";

test("a draft has a rule for each break, keeps what its author wrote, and satisfies the gate", async () => {
  const fields = { engines: { node: ">=20" }, evenkeel: { migrations: "migrations" } };
  const home = temporaryFolder({
    ...prefixed(
      "old/",
      release(
        "lib",
        "1.4.0",
        OLD,
        "",
        { engines: { node: ">=18" } },
        { "util.d.ts": PAD, "util.js": "" },
      ),
    ),
    ...prefixed(
      "new/",
      release("lib", "2.0.0", NEW, "", fields, { "text.d.ts": PAD, "text.js": "" }),
    ),
  });
  const cwd = path.join(home, "new");
  const file = "migrations/2.0.0/migration.yaml";
  const own =
    '\uFEFF# Mine.\r\npackage: lib\r\nfrom: "1.x"\r\nto: 2.0.0\r\nrules:\r\n- id: first\r\n  replace: first()\r\n  with: third()\r\n';
  writeFiles(cwd, { [file]: own });
  const result = await check({ cwd, against: "../old" });
  const uncovered = async () =>
    (await uncoveredBreaks(result, { cwd })).map(({ symbol, rule }) => symbol || rule);
  expect(await uncovered()).toEqual(
    expect.arrayContaining(["createClient", "Client.close", "engines.node"]),
  );
  expect(await uncovered()).not.toContain("first");

  await draft({ cwd, against: "../old" });
  const text = read(cwd, file);
  expect(text.startsWith(own)).toBe(true);
  expect(text).not.toMatch(/(?<!\r)\n/);
  const rules = parse(text).rules.toSorted((a: { id: string }, b: { id: string }) =>
    a.id.localeCompare(b.id),
  );
  expect(rules).toEqual([
    { id: "client-close", manual: "Client.close", note: expect.stringContaining("force") },
    { id: "client-fetch", rename: "Client.fetch", to: "request" },
    { id: "create-client", rename: "createClient", to: "connect" },
    { id: "first", replace: "first()", with: "third()" },
    { id: "node", engines: { node: ">=20" } },
    {
      id: "pool",
      manual: "Pool",
      note: expect.stringContaining('Share one client: "really" # yes.'),
    },
    // Two removals fit the one addition, so neither is guessed.
    { id: "second", manual: "second", note: expect.any(String) },
    { id: "util", module: "lib/util", to: "lib/text" },
  ]);
  expect(text.match(/# REVIEW/g)).toHaveLength(1);
  expect(await uncovered()).toEqual([]);

  writeFiles(cwd, { ".npmignore": "migrations" });
  await expect(uncovered()).rejects.toThrow(`lib would not publish ${file}`);
});
