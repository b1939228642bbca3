import { describe, expect, test } from "vitest";
import { declaredRelease } from "../../checker/versioning.js";
import { prefixed, temporaryFolder } from "../support/files.js";
import { alarms, checkHere, compare, lib } from "../support/pairs.js";
import { tarball } from "../support/registry.js";

const OPEN = "export declare function open(): void;";
const CLOSE = "export declare function close(): void;";
const since = { semverSince: "2.3.0" };

test.for([
  ["semver", "1.4.0", "1.4.1", "patch"],
  ["semver", "1.4.0", "1.5.0", "minor"],
  ["semver", "1.4.0", "2.0.0", "major"],
  ["semver", "1.4.0", "1.4.0", "minor"],
  ["semver", "1.4.0", "1.5.0-beta.1", "minor"],
  ["semver", "1.4.0", "2.0.0-beta.1", "major"],
  ["semver", "1.5.0-beta.1", "1.5.0-beta.2", "major"],
  ["semver", "1.5.0-beta.1", "1.5.0-beta.1", "major"],
  ["semver", "0.3.1", "0.3.2", "patch"],
  ["semver", "0.3.1", "0.4.0", "major"],
  ["semver", "0.0.1", "0.0.2", "major"],
  ["semver", "1.4.0", "0.0.0-development", "minor"],
  ["semver", "0.0.0-development", "0.0.0-development", "minor"],
  ["epoch", "5.8.0", "5.8.3", "patch"],
  ["epoch", "5.8.3", "5.9.0", "major"],
  [since, "2.2.0", "2.2.9", "patch"],
  [since, "2.3.0", "2.4.0", "minor"],
  [since, "2.4.0", "2.6.0", "minor"],
  [since, "2.2.0", "2.3.0", "major"],
  [since, "2.6.0", "3.0.0", "major"],
] as const)(
  "under %j, going from %s to %s declares a %s release",
  ([scheme, from, to, release]) => {
    expect(declaredRelease(from, to, scheme)).toBe(release);
  },
);

describe("the gate", () => {
  test("fails a break, unless a major release is planned", async () => {
    expect(await compare(OPEN + CLOSE, OPEN)).toMatchObject({
      ok: false,
      comparisons: [{ allowed: "minor", required: "major" }],
      findings: [{ fails: true }],
    });
    expect(await compare(OPEN + CLOSE, OPEN, { release: "major" })).toMatchObject({
      ok: true,
      findings: [{ severity: "breaking", fails: false }],
    });
  });

  test("passes an addition in a patch, and advises a minor", async () => {
    expect(await compare(OPEN, OPEN + CLOSE, { release: "patch" })).toMatchObject({
      ok: true,
      comparisons: [{ allowed: "patch", required: "minor" }],
    });
  });

  test("fails a risky or an undecided change only when strict", async () => {
    // A name that cannot be found leaves its uses undecided, and is an error of its own too.
    const config = { rules: { "declaration-error": "compatible" } } as const;
    for (const result of ['"a" | "b" | "c"', "Missing"]) {
      const versions = ['"a" | "b"', result].map((type) => `export declare function f(): ${type};`);
      expect((await compare(versions[0], versions[1], { config })).ok).toBe(true);
      expect((await compare(versions[0], versions[1], { config, strict: true })).ok).toBe(false);
    }
  });

  test("holds the package to each of its baselines", async () => {
    const cwd = temporaryFolder({
      ...prefixed("a/", lib("1.0.0", OPEN + CLOSE)),
      ...prefixed("b/", lib("1.1.0", OPEN)),
      ...prefixed("c/", lib("1.2.0", OPEN)),
    });
    const result = await checkHere({ cwd, source: "c", against: ["a", "b"] });
    expect(result).toMatchObject({
      ok: false,
      comparisons: [{ ok: false }, { ok: true }],
      findings: [{ baseline: "1.0.0" }],
    });
  });
});

describe("exempt API", () => {
  const withEntry = (entry: string, text: string, name = "lib") => ({
    "package.json": JSON.stringify({ name, exports: { [entry]: { types: "./entry.d.ts" } } }),
    "entry.d.ts": `${text}\nexport {};`,
  });

  test.for([
    ["./testkit", "", "lib", true],
    ["./cluster-testkit", "", "lib", true],
    ["./internal/parser", "", "lib", true],
    ["./international", "", "lib", false],
    [".", "", "@scope/lib-tck", true],
    [".", "", "@internal/lib", false],
    [".", "/**\n * @packageDocumentation\n * @beta\n */\n", "lib", true],
    [".", "/** @packageDocumentation */\n", "lib", false],
  ] as const)(
    "the entry %s with the comment %j in %s is exempt: %s",
    async ([entry, comment, name, isExempt]) => {
      const result = await compare(
        withEntry(entry, comment + OPEN, name),
        withEntry(entry, comment, name),
      );
      expect(result).toMatchObject({
        ok: isExempt,
        findings: [{ symbol: "open", waived: isExempt ? "exempt" : null }],
      });
    },
  );

  test("is what the config says, in place of the defaults", async () => {
    const before = `/** @labs */ ${OPEN}\n/** @beta */ ${CLOSE}\nexport declare const unstable_x: 1, _y: 1;`;
    const result = await compare(before, "export {};", {
      config: { exempt: { tags: ["labs"], prefixes: ["_"] } },
    });
    expect(alarms(result)).toEqual([
      "breaking export-removed close",
      "breaking export-removed unstable_x",
    ]);
  });
});

describe("the config", () => {
  const check = (files: Record<string, string>) =>
    checkHere({
      cwd: temporaryFolder({
        ...prefixed("old/", lib("1.0.0", OPEN)),
        ...lib("1.1.0", CLOSE),
        ...files,
      }),
      against: "old",
    });

  test("is read from evenkeel.json, comments and all", async () => {
    expect(
      (await check({ "evenkeel.json": '\uFEFF{ // ours\r\n "versioning": "epoch", }' })).ok,
    ).toBe(true);
  });

  test("is read from package.json", async () => {
    const manifest = {
      name: "lib",
      version: "1.1.0",
      type: "module",
      evenkeel: { versioning: "epoch" },
    };
    expect((await check({ "package.json": JSON.stringify(manifest) })).ok).toBe(true);
  });

  test("of a published package may hold the settings of a newer evenkeel", async () => {
    const manifest = { evenkeel: { versioning: "epoch", later: true } };
    const next = { "package.json": JSON.stringify(manifest), "index.d.ts": CLOSE };
    const cwd = temporaryFolder({
      "old.tgz": tarball(lib("1.0.0", { "package.json": "{}", "index.d.ts": OPEN })),
      "new.tgz": tarball(lib("1.1.0", next)),
    });
    expect(await checkHere({ cwd, source: "new.tgz", against: "old.tgz" })).toMatchObject({
      ok: true,
      warnings: [expect.stringMatching(/"later" .* is ignored/)],
    });
  });

  test.for([
    ['{ "versoning": "epoch" }', /"versoning" is not a setting\. Did you mean "versioning"\?/],
    ['{ "exempt": { "tag": [] } }', /"exempt\.tag" is not a setting\. Did you mean "tags"\?/],
    ['{ "versioning": "calendar" }', /"versioning" must be "semver", "epoch" or/],
    ['{ "entries": { "exclude": "./a" } }', /"entries\.exclude" must be of type array/],
    ["{ versioning: 1 }", /evenkeel\.json is not valid JSON/],
  ] as const)("%s is refused", async ([text, message]) => {
    await expect(check({ "evenkeel.json": text })).rejects.toThrow(message);
  });
});
