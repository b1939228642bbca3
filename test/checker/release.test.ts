import { execFile } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { promisify } from "node:util";
import MarkdownIt from "markdown-it";
import { describe, expect, test } from "vitest";
import { releaseIn } from "../../checker/commands/release.js";
import type { Config, ReleaseOptions } from "../../checker/index.js";
import { CLI, evenkeel } from "../support/cli.js";
import { type Files, prefixed, writeFiles } from "../support/files.js";
import { acceptHere, alarms, checkHere, compare, here } from "../support/pairs.js";
import { useRegistry } from "../support/registry.js";
import { contentsOf, git, plain, repository } from "../support/repository.js";

const against = "git:main";
const release = (options: ReleaseOptions) =>
  here(options, (session) => releaseIn(session, { against, ...options }));

const [SAME, MORE, FEWER] = [["a", "b"], ["a", "b", "c"], ["a"]];

function changed(from: string, to: string, names: string[], files: Files = {}) {
  const cwd = repository({ ...plain("lib", from, SAME), ...files });
  writeFiles(cwd, plain("lib", to, names));
  return cwd;
}

const changeset = (front: string) => ({ ".changeset/one.md": `---\n${front}\n---\n\nText.\n` });

/** Two packages, of which `b` loses an export. */
function workspace(config: object, files: Files = {}) {
  const cwd = repository({
    "package.json": '{ "private": true, "workspaces": ["packages/*"] }',
    ".changeset/config.json": JSON.stringify(config),
    ...prefixed("packages/a/", plain("@co/a", "3.1.0", SAME)),
    ...prefixed("packages/b/", plain("@co/b", "1.0.0", SAME)),
    ...files,
  });
  writeFiles(cwd, prefixed("packages/b/", plain("@co/b", "1.0.0", FEWER)));
  return cwd;
}

describe("release", () => {
  test.for([
    ["1.4.2", "1.4.2", SAME, "patch", "1.4.3"],
    ["1.4.2", "1.4.2", MORE, "minor", "1.5.0"],
    ["1.4.2", "1.4.3", FEWER, "major", "2.0.0"],
    ["1.4.2", "2.0.0-rc.1", FEWER, "major", "2.0.0"],
    ["0.3.1", "0.3.1", MORE, "minor", "0.3.2"],
    ["0.3.1", "0.3.1", FEWER, "major", "0.4.0"],
  ] as const)(
    "after %s, at %s with %j, asks for the %s %s",
    async ([from, to, names, required, version]) => {
      const { packages } = await release({ cwd: changed(from, to, [...names]) });
      expect(packages).toMatchObject([{ baseline: from, required, version, changeset: null }]);
    },
  );

  test("writes notes from the findings and the reasons, which stay text", async () => {
    const cwd = changed("1.0.0", "1.0.0", ["a", "c"]);
    await acceptHere({ cwd, against, reason: "It never worked, said @someone in <b>#1</b>." });
    const { status, stdout } = await evenkeel(cwd, [
      "release",
      "--against",
      against,
      "--format",
      "markdown",
    ]);
    expect(status).toBe(0);
    expect(stdout).toBe(
      "### Breaking changes\n\n" +
        "- `b` is no longer exported. Reason: It never worked, said `@someone` in `<b>#1</b>`.\n\n" +
        "### Additions\n\n- `c` was added.\n",
    );
    expect(new MarkdownIt({ html: true }).render(stdout)).not.toContain("<b>");
  });

  test.for([
    ["1.0.0", "major"],
    ["0.3.0", "minor"],
  ])("at %s writes the %s changeset that lets a removal pass, once", async ([version, bump]) => {
    const cwd = changed(version, version, FEWER, changeset("lib: patch"));
    const before = contentsOf(cwd);
    const [planned] = (await release({ cwd, dryRun: true })).packages;
    expect(contentsOf(cwd)).toEqual(before);

    expect((await release({ cwd })).packages).toEqual([planned]);
    expect(fs.readFileSync(path.join(cwd, planned.changeset!), "utf8")).toBe(
      `---\n"lib": ${bump}\n---\n\nBreaking changes:\n\n- \`b\` is no longer exported.\n`,
    );
    expect((await checkHere({ cwd, against })).ok).toBe(true);
    expect((await release({ cwd })).packages).toEqual([{ ...planned, changeset: null }]);
  });

  test.for<[object, string[]]>([
    [{}, ["@co/a 3.1.1", "@co/b 2.0.0"]],
    [{ fixed: [["@co/*"]] }, ["@co/a 4.0.0", "@co/b 4.0.0"]],
    [{ linked: [["@co/*"]] }, ["@co/a 3.1.1", "@co/b 4.0.0"]],
    [{ ignore: ["@co/b"] }, ["@co/a 3.1.1"]],
  ])("under %j gives %j", async ([config, versions]) => {
    const { packages } = await release({ cwd: workspace(config) });
    expect(packages.map((each) => `${each.package} ${each.version}`)).toEqual(versions);
  });
});

test.for<[object, string, boolean]>([
  [{ fixed: [["@co/a", "@co/b"]] }, '"@co/a": major', true],
  [{ fixed: [["@co/*", "!@co/b"]] }, '"@co/a": major', false],
  [{ linked: [["@co/*"]] }, '"@co/a": major', false],
  [{ linked: [["@co/*"]] }, '"@co/a": major\n"@co/b": patch', true],
  [{ ignore: ["@co/b"] }, '"@co/b": major', false],
  [{ fixed: [["@co/*"]], ignore: ["@co/a"] }, '"@co/a": major', false],
])("under %j, the changeset %j lets a break in b pass: %s", async ([config, front, ok]) => {
  expect((await checkHere({ cwd: workspace(config, changeset(front)), against })).ok).toBe(ok);
});

test("as prepublishOnly, check stops npm from publishing a break that `npm version` has tagged", async () => {
  const registry = await useRegistry([plain("lib", "1.0.0", SAME)]);
  const scripts = { prepublishOnly: `node "${CLI}" check` };
  const cwd = repository({
    ...plain("lib", "1.1.0", FEWER, { scripts }),
    ".npmrc": `${registry.url.slice("http:".length)}:_authToken=any`,
  });
  git(cwd, "tag", "v1.1.0");
  const publish = () => promisify(execFile)("npm", ["publish"], { cwd });
  await expect(publish()).rejects.toMatchObject({
    stdout: expect.stringContaining("needs a major"),
  });
  writeFiles(cwd, plain("lib", "2.0.0", FEWER, { scripts }));
  expect((await publish()).stdout).toContain("+ lib@2.0.0");
});

test.for([
  ["2.0.0-beta.2", 0],
  ["1.1.0", 1],
  ["next", 2],
] as const)(
  "under a placeholder, --release %s gives a break the exit code %d",
  async ([next, status]) => {
    const cwd = repository(plain("lib", "0.0.0-development", SAME, { private: true }));
    git(cwd, "tag", "v1.0.0");
    writeFiles(cwd, plain("lib", "0.0.0-development", FEWER, { private: true }));
    expect(await evenkeel(cwd, ["check", "--release", next])).toMatchObject({ status });
  },
);

test.for([
  ["1.0.0", "now"],
  ["0.0.0-development", "now"],
  ["1.1.0", "now"],
  ["1.2.0", "with 1.2.0"],
] as const)("at %s and after the tag 1.1.0, a witness fails %s", async ([version, when]) => {
  const cwd = repository(plain("lib", "1.0.0", SAME, { private: true }));
  git(cwd, "tag", "v1.1.0");
  writeFiles(cwd, plain("lib", version, FEWER, { private: true }));
  expect((await evenkeel(cwd, ["check", "--release", "1.2.0"])).stdout).toContain(
    `This compiles with 1.1.0 and fails ${when}:`,
  );
});

describe("minimumBump", () => {
  const config: Config = { minimumBump: { added: "minor", accepted: "major" } };
  const TOO_SMALL = ["breaking bump-too-small version"];

  test.for<[string, string, Files, string[]]>([
    ["1.0.0", "1.0.1", {}, TOO_SMALL],
    ["1.0.0", "1.1.0-beta.1", {}, []],
    ["1.0.0", "1.0.0", {}, []],
    ["0.3.0", "0.3.1", {}, []],
    ["1.0.0", "1.0.0", changeset("lib: patch"), TOO_SMALL],
    ["1.0.0", "1.0.0", changeset("lib: minor"), []],
    ["1.0.0", "1.0.0", { ".changeset/config.json": "{}" }, TOO_SMALL],
  ])("holds an addition from %s to %s, with %j", async ([from, to, files, expected]) => {
    const result = await checkHere({ cwd: changed(from, to, MORE, files), against, config });
    expect([result.ok, alarms(result)]).toEqual([expected.length === 0, expected]);
  });

  test("lets an accepted break be merged, and not released in a minor", async () => {
    const cwd = changed("1.0.0", "1.0.0", FEWER, { "evenkeel.json": JSON.stringify(config) });
    await acceptHere({ cwd, against, reason: "Intended" });
    expect((await checkHere({ cwd, against })).ok).toBe(true);
    expect((await release({ cwd })).packages).toMatchObject([{ version: "2.0.0" }]);
    expect(
      await evenkeel(cwd, ["check", "--against", against, "--release", "minor"]),
    ).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/calls for\s+2\.0\.0[^]*Fails: needs a larger version\.\n$/),
    });
  });
});

describe("requireDeprecation", () => {
  const options = { config: { requireDeprecation: true }, release: "major" } as const;
  const KEPT = "export declare const kept: 1;\n";
  const withEntry = (mark: string) => ({
    "package.json": JSON.stringify({
      exports: { ".": { types: "./index.d.ts" }, "./old": { types: "./old.d.ts" } },
    }),
    "index.d.ts": KEPT,
    "old.d.ts": `${mark}\nexport declare const old: 1;`,
  });
  const withoutEntry = {
    "package.json": JSON.stringify({ exports: { ".": { types: "./index.d.ts" } } }),
    "index.d.ts": KEPT,
  };

  test.for<[string, (mark: string) => Files | string, Files | string]>([
    ["an export", (mark) => `${KEPT}${mark}\nexport declare function f(): void;`, KEPT],
    ["a re-export", (mark) => `${KEPT}${mark}\nexport { kept as alias };`, KEPT],
    [
      "a member",
      (mark) => `export declare class A {\n${mark}\nf(): void; }`,
      "export declare class A {}",
    ],
    [
      "an overload",
      (mark) =>
        `export declare function f(a: 1): 1;\n${mark}\nexport declare function f(a: 2, b: 2): 2;`,
      "export declare function f(a: 1): 1;",
    ],
    ["an entry", withEntry, withoutEntry],
  ])("lets a major release remove %s only if it was deprecated", async ([, before, after]) => {
    expect((await compare(before("/** @deprecated */"), after, options)).ok).toBe(true);
    expect((await compare(before("/** Plain. */"), after, options)).findings[0]).toMatchObject({
      fails: true,
      message: expect.stringContaining("1.0.0 did not deprecate it"),
    });
  });

  test("is warned of by release, and stays out of its notes", async () => {
    expect(
      await release({ cwd: changed("1.0.0", "1.0.0", FEWER), config: options.config }),
    ).toMatchObject({
      packages: [{ notes: "### Breaking changes\n\n- `b` is no longer exported.\n" }],
      warnings: [expect.stringContaining("`b` went without a deprecation")],
    });
  });

  test("does not take one deprecated overload for the whole function", async () => {
    const before = `${KEPT}/** @deprecated */\nexport declare function f(a: 1): 1;\nexport declare function f(): 2;`;
    expect((await compare(before, KEPT, options)).ok).toBe(false);
  });
});

describe("the config", () => {
  const [before, after] = ['"a"', '"a" | "b"'].map(
    (type) => `export declare function f(): "z" | ${type};`,
  );

  test.for<[Config, boolean]>([
    [{}, true],
    [{ strict: true }, false],
    [{ rules: { "case-added": "breaking" } }, false],
    [{ rules: { "case-added": "compatible" }, strict: true }, true],
  ])("%j lets a risky change pass: %s", async ([config, ok]) => {
    expect((await compare(before, after, { config })).ok).toBe(ok);
  });

  test("names the nearest rule for one that there is not", async () => {
    const config: Config = { rules: { "export-remove": "risky" } };
    await expect(compare(before, after, { config })).rejects.toThrow(
      'Did you mean "export-removed"?',
    );
  });
});
