import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { checkJson, evenkeel } from "../support/cli.js";
import { prefixed, writeFiles } from "../support/files.js";
import { alarms } from "../support/pairs.js";
import { startRegistry } from "../support/registry.js";
import { commit, contentsOf, library, manifestOf, repository } from "../support/repository.js";

const source = ({
  open = "path?: string",
  close = "force?: boolean",
  debug = "",
  extra = "",
}) => `// The library.

export function open(${open}) {}
export function close(${close}) {}
/** @internal */
export function debug(${debug}) {}
${extra}`;

const LONG = 240_000;

test("a library goes from init to its next major release", { timeout: LONG }, async () => {
  const { env } = await startRegistry([]);
  const cwd = repository(library("lib", source({})));
  const change = (edits: Parameters<typeof source>[0]) =>
    commit(cwd, { "src/index.ts": source(edits) });

  expect(await evenkeel(cwd, ["init"], env)).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("created  api/1.0.0"),
  });
  const workflow = parse(fs.readFileSync(path.join(cwd, ".github/workflows/evenkeel.yml"), "utf8"));
  expect(workflow.jobs.compatibility.steps).toContainEqual({
    run: "node_modules/.bin/evenkeel check --format github",
  });

  const extra = "export const added = 1;";
  change({ extra });
  expect(await checkJson(cwd)).toMatchObject({
    status: 0,
    comparisons: [{ baseline: "1.0.0", required: "minor" }],
  });
  expect((await evenkeel(cwd, ["report", "--check"])).status).toBe(1);

  change({ extra, open: "path: string" });
  const failed = await evenkeel(cwd, ["check"]);
  expect(failed).toMatchObject({ status: 1, stdout: expect.stringContaining("src/index.ts:3\n") });
  expect(failed.stdout).toContain('evenkeel accept --symbol open --reason "..."');

  expect(
    (await evenkeel(cwd, ["accept", "--symbol", "open", "--reason", "A path was always needed"]))
      .status,
  ).toBe(0);
  change({ extra, open: "path: string", debug: "level: number" });
  const accepted = await checkJson(cwd);
  expect(accepted.status).toBe(0);
  expect(accepted.findings).toContainEqual(
    expect.objectContaining({
      symbol: "open",
      waived: "accepted",
      reason: "A path was always needed",
    }),
  );
  expect(accepted.findings).toContainEqual(
    expect.objectContaining({ symbol: "debug", waived: "exempt" }),
  );

  change({ extra, open: "path: string", close: "force: boolean" });
  const second = await checkJson(cwd);
  expect([second.status, ...alarms(second)]).toEqual([1, "breaking parameter-required close"]);

  commit(cwd, { "package.json": manifestOf("lib", "2.0.0") });
  expect(await checkJson(cwd)).toMatchObject({
    status: 0,
    comparisons: [{ allowed: "major", required: "major" }],
  });
  expect((await evenkeel(cwd, ["report", "--release"])).status).toBe(0);
  expect(await checkJson(cwd)).toMatchObject({
    status: 0,
    comparisons: [{ baseline: "2.0.0" }],
    findings: [],
    staleAcceptances: [],
  });
  expect(fs.existsSync(path.join(cwd, "dist"))).toBe(false);
});

test("a workspace of three packages goes the same way", { timeout: LONG }, async () => {
  const { env } = await startRegistry([]);
  const client =
    'import { type Options } from "@acme/core";\nexport function connect(options: Options) {}\n';
  const core = (edits: Parameters<typeof source>[0], option = "port?: number") => ({
    "packages/core/src/index.ts": `${source(edits)}\nexport interface Options { ${option} }`,
  });
  const cwd = repository({
    "package.json": JSON.stringify({ private: true, workspaces: ["packages/*"] }),
    ...prefixed("packages/core/", library("@acme/core", "")),
    ...prefixed(
      "packages/client/",
      library("@acme/client", client, { dependencies: { "@acme/core": "1.0.0" } }),
    ),
    ...prefixed("packages/cli/", library("@acme/cli", "export const run = () => {};")),
    ...prefixed("packages/site/", library("site", "not even valid", { private: true })),
    ...core({}),
  });
  const brokenIn = (result: {
    findings: { package: string; severity: string; waived: unknown }[];
  }) =>
    result.findings
      .filter((each) => each.severity === "breaking" && !each.waived)
      .map((each) => each.package);

  expect((await evenkeel(cwd, ["init"], env)).status).toBe(0);
  commit(cwd, core({ extra: "export const added = 1;", debug: "level: number" }));
  const added = await checkJson(cwd);
  expect(added).toMatchObject({ status: 0, warnings: [] });
  expect(added.comparisons.map((each: { package: string }) => each.package)).toEqual([
    "@acme/cli",
    "@acme/client",
    "@acme/core",
  ]);

  writeFiles(cwd, core({}, "port: number"));
  for (const baseline of [[], ["--against", "git:main~1"]]) {
    const failed = await checkJson(cwd, baseline);
    expect([failed.status, ...brokenIn(failed)]).toEqual([1, "@acme/client", "@acme/core"]);
    expect(failed.findings[1].location).toEqual({ file: "packages/core/src/index.ts", line: 8 });
  }

  expect((await evenkeel(cwd, ["accept", "--reason", "There is no default port"])).stdout).toMatch(
    /client\/api\/accepted\/1\.0\.0\/[^]*core\/api\/accepted/,
  );
  expect((await checkJson(cwd)).status).toBe(0);

  writeFiles(cwd, core({ close: "force: boolean" }, "port: number"));
  expect(brokenIn(await checkJson(cwd))).toEqual(["@acme/core"]);

  writeFiles(cwd, {
    ".changeset/brave-cats.md": '---\n"@acme/core": major\n---\n\nClosing must say how.\n',
  });
  expect((await checkJson(cwd)).status).toBe(0);
});

test(
  "init overwrites nothing, and freezes the published version where there is one",
  { timeout: LONG },
  async () => {
    const published = {
      "package.json": manifestOf("lib", "0.9.0"),
      "dist/index.d.ts": "export declare const old: 1;",
      "dist/index.js": "export const old = 1;",
    };
    const { env } = await startRegistry([published]);
    const own = { "evenkeel.json": "{ /* ours */ }", ".github/workflows/evenkeel.yml": "# ours" };
    const cwd = repository({ ...library("lib", source({})), ...own });

    expect((await evenkeel(cwd, ["init"], env)).stdout).toMatch(
      /created {2}api\/0\.9\.0\n[^]*kept {5}evenkeel\.json/,
    );
    for (const [file, text] of Object.entries(own))
      expect(fs.readFileSync(path.join(cwd, file), "utf8")).toBe(text);
    expect(fs.readFileSync(path.join(cwd, "api/0.9.0/index.api.md"), "utf8")).toContain(
      "export const old: 1;",
    );

    const before = contentsOf(path.join(cwd, "api"));
    writeFiles(cwd, { "src/index.ts": "export const other = 1;" });
    expect((await evenkeel(cwd, ["init"], env)).stdout).not.toContain("created");
    expect(contentsOf(path.join(cwd, "api"))).toEqual(before);
  },
);

test("init writes a workflow that builds, and holds to the base branch, where it has to", async () => {
  const { env } = await startRegistry([]);
  const output = {
    "dist/index.d.ts": "export declare const a: 1;",
    "dist/index.js": "export const a = 1;",
  };
  const cwd = repository({
    "package.json": manifestOf("lib", "0.0.0-development"),
    "pnpm-lock.yaml": "",
    "src/index.ts": "",
    ...output,
  });
  expect((await evenkeel(cwd, ["init"], env)).status).toBe(0);
  const { steps } = parse(fs.readFileSync(path.join(cwd, ".github/workflows/evenkeel.yml"), "utf8"))
    .jobs.compatibility;
  expect(steps[0].with).toEqual({ "fetch-depth": 2 });
  expect(steps).toContainEqual({
    run: "pnpm exec evenkeel check --build 'pnpm run build' --against git:HEAD~1 --format github",
  });
});
