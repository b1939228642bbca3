import path from "node:path";
import { expect, test } from "vitest";
import { prefixed, temporaryFolder, writeFiles } from "../support/files.js";
import { acceptHere, alarms, checkHere, compare, counted, lib } from "../support/pairs.js";

const errors = (...types: string[]) =>
  ["Timeout", "Refusal", "Abort"]
    .map(
      (name, index) =>
        `export declare class ${name} { readonly name: ${types[index] ?? `"${name}"`} }`,
    )
    .join("\n");

const EXPORTS = JSON.stringify({ type: "module", exports: { types: "./index.d.ts" } });

function project(before: string, after: string) {
  const root = temporaryFolder({
    ...prefixed("old/", lib("1.0.0", before)),
    ...prefixed("new/", lib("1.1.0", after)),
  });
  return { cwd: path.join(root, "new"), against: "../old" };
}

function acceptance(...symbols: string[]) {
  const breaks = symbols.map((symbol) => ({ rule: "property-widened", symbol, entry: "." }));
  return { "api/accepted/1.0.0/a.json": JSON.stringify({ format: 1, reason: "Intended", breaks }) };
}

test("one edit to many types is one finding, which lists the other places", async () => {
  const result = await compare(errors(), errors("string", "string", "string"));
  const [finding, ...others] = counted(result, "breaking");
  expect(others).toEqual([]);
  expect(finding.message).toContain("that each `name` became `string`");
  expect(finding.witness?.code).toContain("timeout.name");
  expect(finding.reaches.map(({ symbol, location }) => [symbol, location.line])).toEqual([
    ["Refusal.name", 2],
    ["Abort.name", 3],
  ]);
});

test("different edits are different findings", async () => {
  const result = await compare(errors(), errors("string", "number"));
  expect(alarms(result)).toHaveLength(2);
});

test("each removed export is a finding of its own", async () => {
  const result = await compare(errors(), "export {};");
  expect(alarms(result)).toHaveLength(3);
});

test("acceptances of single places, as 0.1.0 wrote them, excuse a grouped finding", async () => {
  const options = project(errors(), errors("string", "string"));
  writeFiles(options.cwd, acceptance("Timeout.name", "Refusal.name"));
  expect(await checkHere(options)).toMatchObject({
    ok: true,
    staleAcceptances: [],
    findings: [{ waived: "accepted", reaches: [{ symbol: "Refusal.name" }] }],
  });
});

test("an acceptance of one place leaves the others to fail", async () => {
  const options = project(errors(), errors("string", "string"));
  writeFiles(options.cwd, acceptance("Refusal.name"));
  expect(alarms(await checkHere(options))).toEqual(["breaking property-widened Timeout.name"]);
});

test("accepting a finding accepts its places, but not the same edit made later", async () => {
  const options = project(errors(), errors("string", "string"));
  const { accepted } = await acceptHere({
    ...options,
    symbols: ["Timeout.name"],
    reason: "Intended",
  });
  expect(accepted).toHaveLength(1);
  expect((await checkHere(options)).ok).toBe(true);
  writeFiles(options.cwd, lib("1.1.0", errors("string", "string", "string")));
  expect(alarms(await checkHere(options))).toEqual(["breaking property-widened Abort.name"]);
});

test("the exports that went with an import are its effects, and accepting one accepts it", async () => {
  const index = 'export * from "./parts.js";';
  const root = temporaryFolder({
    ...prefixed(
      "old/",
      lib("1.0.0", { "index.d.ts": index, "parts.d.ts": errors(), "package.json": EXPORTS }),
    ),
    ...prefixed("new/", lib("1.1.0", { "index.d.ts": index, "package.json": EXPORTS })),
  });
  const options = { cwd: path.join(root, "new"), against: "../old" };
  const [finding, ...others] = counted(await checkHere(options), "breaking");
  expect([finding.rule, others]).toEqual(["import-unresolved", []]);
  expect(finding.reaches.map(({ symbol }) => symbol)).toEqual(["Timeout", "Refusal", "Abort"]);
  await acceptHere({ ...options, symbols: ["Abort"], reason: "Intended" });
  expect((await checkHere(options)).ok).toBe(true);
});
