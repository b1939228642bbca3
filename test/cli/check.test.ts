import { describe, expect, test } from "vitest";
import { checkJson, evenkeel } from "../support/cli.js";
import { temporaryFolder } from "../support/files.js";
import { install } from "../support/pairs.js";

const OPEN = "export declare function open(path?: string): void;\n";
const STRICT_OPEN = "export declare function open(path: string): void;\n";

function run(
  before: Parameters<typeof install>[0],
  after: typeof before,
  flags: string[] = [],
  env = {},
) {
  const { folder, source, against } = install(before, after);
  return evenkeel(folder, ["check", source, "--against", against, ...flags], env);
}

describe("check", () => {
  test("shows a break with its place, its declarations and its witness, and exits 1", async () => {
    const { status, stdout, stderr } = await run(OPEN, STRICT_OPEN);
    expect({ status, stderr }).toEqual({ status: 1, stderr: "" });
    expect(stdout).toMatch(
      /^breaking +open: parameter `path` is now required +parameter-required\n +index\.d\.ts:1\n/,
    );
    expect(stdout).toMatch(
      /- function open\(path\?: string\): void\n +\+ function open\(path: string\): void/,
    );
    expect(stdout).toMatch(/open\(\);\n +\/\/ TS2554/);
    expect(stdout).toMatch(
      /\nlib 1\.1\.0 against 1\.0\.0: 1 breaking\. Fails: needs a major release\.\n$/,
    );
  });

  test("gives the same as JSON", async () => {
    const { folder, source, against } = install(OPEN, STRICT_OPEN);
    expect(
      await checkJson(folder, [source, "--against", against, "--release", "major"]),
    ).toMatchObject({
      status: 0,
      ok: true,
      comparisons: [
        {
          package: "lib",
          baseline: "1.0.0",
          version: "1.1.0",
          allowed: "major",
          required: "major",
        },
      ],
      findings: [
        {
          package: "lib",
          baseline: "1.0.0",
          rule: "parameter-required",
          severity: "breaking",
          undecided: false,
          waived: null,
          entry: ".",
          symbol: "open",
          witness: { file: "use.mts" },
        },
      ],
    });
  });

  test("says so when only JavaScript was compared", async () => {
    const script = { "package.json": "{}", "index.js": "exports.a = 1;" };
    expect(await run(script, script)).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("has no types, so only JavaScript exports"),
    });
  });

  test("keeps a package's control characters off the terminal, and honours NO_COLOR", async () => {
    const named = 'declare const a: 1;\nexport { a as "\\u001b[2J\\nx" };';
    const { stdout } = await run(named, "export {};", [], { FORCE_COLOR: "1", NO_COLOR: "1" });
    expect(stdout).toContain(String.raw`\u001b[2J\u000ax is no longer exported`);
    expect(stdout).not.toContain("\u001b");
  });

  test("names a syntax error, and exits 2", async () => {
    const { status, stdout, stderr } = await run(OPEN, `${OPEN}export interface {`);
    expect(status).toBe(2);
    expect(stderr).toMatch(/index\.d\.ts:2 of .* has a syntax error/);
    expect(stdout).toMatch(/Not compared: `\.`/);
  });

  // Each of the 59,049 members of the union is held against all of them.
  const endless = (last: string) => `type Digit = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8;
    type Many = \`\${Digit}\${Digit}\${Digit}\${Digit}\${Digit}\`;
    type Wide = { [K in Many]: Exclude<Many, K> };
    export declare function slow(): Wide[Many] | ${last};
    export {};`;

  test("gives up on a type that never finishes checking, names it, and exits 2", async () => {
    const { status, stdout, stderr } = await run(endless("1"), endless("2"), ["--timeout", "5"]);
    expect(status).toBe(2);
    expect(stderr).toMatch(/did not finish within 5 s/);
    expect(stdout).toMatch(/Not compared: `(slow|\.)`/);
  });

  test("still proves the breaks that it found before it gave up, and exits 1", async () => {
    const { status, stdout } = await run(OPEN + endless("1"), endless("2"), ["--timeout", "12"]);
    expect(status).toBe(1);
    expect(stdout).toMatch(/open is no longer exported[^]*TS2305[^]*Not compared: `slow`/);
  });

  test.for([
    [["--format", "xml"]],
    [["--timeout", "soon"]],
    [["--release", "huge"]],
    [["--nope"]],
    [["nowhere"]],
  ])("exits 2 on %j, with no stack trace", async ([args]) => {
    const { status, stderr } = await evenkeel(temporaryFolder(), ["check", ...args]);
    expect(status).toBe(2);
    expect(stderr).toMatch(/^error: /);
    expect(stderr).not.toMatch(/\n +at /);
  });
});

describe("explain", () => {
  test("gives the meaning, an example and the remedy of a rule", async () => {
    const { status, stdout } = await evenkeel(temporaryFolder(), ["explain", "parameter-required"]);
    expect(status).toBe(0);
    expect(stdout).toMatch(
      /needs more arguments[^]*- export function open\(path\?[^]*What to do: /,
    );
  });

  test("gives a rule as JSON", async () => {
    const { stdout } = await evenkeel(temporaryFolder(), [
      "explain",
      "esm-only",
      "--format",
      "json",
    ]);
    expect(JSON.parse(stdout)).toMatchObject({ id: "esm-only", severity: "breaking" });
  });

  test("lists the rules when given none", async () => {
    expect((await evenkeel(temporaryFolder(), ["explain"])).stdout).toMatch(
      /^export-removed +An exported name[^]*^deprecated /m,
    );
  });
});
