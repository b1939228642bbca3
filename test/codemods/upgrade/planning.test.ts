import { describe, expect, onTestFinished, test, vi } from "vitest";
import { formatUpgradeMarkdown } from "../../../cli/formats/upgrade.js";
import { restyle } from "../../../codemods/upgrade/dependents.js";
import { upgrade } from "../../../dist/codemods/index.js";
import { type Files, prefixed, temporaryFolder, writeFiles } from "../../support/files.js";
import { HEAD, PROJECT } from "../../support/projects.js";
import { contentsOf } from "../../support/repository.js";
import { release, world } from "../../support/upgrades.js";
import { ONE, RULES, SOURCES, offering, two } from "./releases.js";

/** Lays packages out by hand, where no install is to happen. */
function withInstalled(releases: Files[], files: Files) {
  const manifests = releases.map((each) => JSON.parse(String(each["package.json"])));
  const dependencies = Object.fromEntries(
    manifests.map(({ name, version }) => [name, `^${version}`]),
  );
  const cwd = temporaryFolder({
    ...PROJECT,
    "package.json": JSON.stringify({ type: "module", dependencies }),
    ...files,
  });
  for (const [index, { name }] of manifests.entries())
    writeFiles(cwd, prefixed(`node_modules/${name}/`, releases[index]));
  return cwd;
}

async function inProcess(packages: Files[]) {
  const { registry } = await world(packages);
  for (const [name, value] of Object.entries({
    ...registry.env,
    npm_config_cache: temporaryFolder(),
  }))
    vi.stubEnv(name, value);
  onTestFinished(() => void vi.unstubAllEnvs());
}

test("what cannot work is refused before anything is written", { timeout: 120_000 }, async () => {
  const script = {
    "migrations/2.yaml":
      'package: lib\nfrom: "1.x"\nto: 2.0.0\nrules:\n  - { id: code, script: code.js }\n',
    "migrations/code.js": "process.exit(9)",
  };
  await inProcess([
    release("lib", "0.9.0", "", ""),
    two("2.0.0", { evenkeel: { lockstep: ["lib", "lib-*"] } }),
    two("2.1.0", { engines: { node: ">=99" } }),
    two("2.2.0", { peerDependencies: { plugin: "^6" } }),
    { ...two("2.3.0"), ...script },
    two("3.0.0"),
  ]);
  const plugin = release("plugin", "5.0.0", "", "", { peerDependencies: { lib: "<3" } });
  const cwd = withInstalled([ONE, release("lib-extra", "1.2.0", "", ""), plugin], SOURCES);
  const before = contentsOf(cwd);
  const refusals = {
    "0.9.0": "older than 1.0.0",
    "7": 'No published version of lib matches "7"',
    "2.0.0": "lib is at 1.0.0 and lib-extra at 1.2.0, but their lockstep group",
    "2.1.0": "needs Node >=99",
    "2.2.0": "needs plugin ^6, and the project has 5.0.0",
    "2.3.0": "--allow-scripts",
    "3.0.0": "plugin 5.0.0 needs lib <3",
  };
  for (const [to, message] of Object.entries(refusals))
    await expect(upgrade({ cwd, package: "lib", to })).rejects.toThrow(message);
  await expect(upgrade({ cwd, package: "lbi" })).rejects.toThrow(
    'lbi is not a dependency of this project. Did you mean "lib"?',
  );
  expect(contentsOf(cwd)).toEqual(before);
});

test(
  "a dry run tells rewritten lines from manual ones, from those that break, and from exempt API",
  { timeout: 120_000 },
  async () => {
    const same =
      "export declare function same(): void;\n/** @beta */\nexport declare function trial(): void;\n";
    const old = release(
      "lib",
      "1.0.0",
      `${same}export declare const greet: 1, pool: 1, unused: 1;\nexport declare function open(path?: string): void;`,
      "",
      {},
      { "setup.js": "" },
    );
    const rules = `${RULES["migrations/2.yaml"]}  - { id: pool, manual: pool, note: Share one. }\n`;
    const fresh = release(
      "lib",
      "2.0.0",
      `${same}export declare const hello: 1;\nexport declare function open(path: string): void;`,
      "",
      { evenkeel: { migrations: "migrations" } },
      { "migrations/2.yaml": rules },
    );
    await inProcess([fresh]);
    const cwd = withInstalled([old], {
      "src/a.ts": [
        'import * as lib from "lib";',
        'import "lib/setup";',
        "console.log(lib.pool);",
        "console.log(lib.greet);",
        "lib.open();",
        'lib.open("fine");',
        "lib.trial();",
        'export const wrong: number = "before";',
        "",
      ].join("\n"),
      "src/b.ts": 'import { same } from "lib";\nsame();\n',
    });
    const before = contentsOf(cwd);
    const result = await upgrade({ cwd, package: "lib", dryRun: true });
    expect(result.impact.map(({ file, line, status }) => `${file}:${line} ${status}`)).toEqual([
      "src/a.ts:2 not-covered",
      "src/a.ts:5 not-covered",
      "src/a.ts:3 manual",
      "src/a.ts:4 automatic",
    ]);
    expect(result.impact[1]).toMatchObject({
      change: "open: parameter `path` is now required",
      message: expect.stringContaining("TS2554"),
    });
    expect(result.cautions).toMatchObject([
      { line: 7, message: expect.stringContaining("trial is exempt") },
    ]);
    expect(result.ok).toBe(false);
    expect(Buffer.from(result.diff!).toString()).toContain('"lib":"^2.0.0"');
    expect(formatUpgradeMarkdown(result, "lib")).toMatch(
      /### Not covered\n\n- `src\/a.ts:2`[^]*### Manual[^]*```diff/,
    );
    expect(contentsOf(cwd)).toEqual(before);
  },
);

test("a dry run sees the packages that a rule adds, and the files that opt out of checks", async () => {
  const rules = `${HEAD}  - { id: pad, move: pad, to: pad }\n  - { id: add, dependencies: { pad: ^1, absent: ^1 } }\n`;
  const open = (parameter: string) => `export declare function open(${parameter}): void;`;
  await inProcess([
    release(
      "lib",
      "2.0.0",
      open("path: string"),
      "",
      { evenkeel: { migrations: "m" } },
      { "m/2.yaml": rules },
    ),
    release("pad", "1.0.0", ...offering("pad")),
  ]);
  const cwd = withInstalled([release("lib", "1.0.0", offering("pad")[0] + open(""), "")], {
    "src/a.ts": 'import { pad } from "lib";\nconsole.log(pad);\n',
    "src/b.js": '// @ts-nocheck\nimport { open } from "lib";\nopen();\nopen.wrong();\n',
  });
  const { typeErrors, warnings } = await upgrade({ cwd, package: "lib", dryRun: true });
  expect(typeErrors).toMatchObject([{ file: "src/b.js", line: 3 }]);
  expect(warnings).toEqual([expect.stringContaining("A rule calls for absent ^1")]);

  const signal = AbortSignal.abort();
  await expect(upgrade({ cwd, package: "lib", to: "2.0.0", signal })).rejects.toThrow(
    "interrupted. Nothing was changed",
  );
});

test("a dry run names a file of a kind that it cannot read, although no migration runs", async () => {
  await inProcess([release("lib", "2.0.0", ...offering("hello"))]);
  const cwd = withInstalled([ONE], {
    "src/a.vue": '<script>\nimport { greet } from "lib";\n</script>\n',
  });
  expect((await upgrade({ cwd, package: "lib", dryRun: true })).cautions).toMatchObject([
    { file: "src/a.vue", line: 2 },
  ]);
});

test.for([
  { entry: "require-hook", kept: "require", failing: "src/imports.mjs" },
  { entry: "import-hook", kept: "import", failing: "src/requires.cjs" },
])(
  "where only $kept still loads $entry, a dry run says that $failing will fail",
  async ({ entry, kept, failing }) => {
    const hook = (version: string, ...conditions: string[]) => {
      const targets = Object.fromEntries(conditions.map((each) => [each, "./hook.cjs"]));
      const exports = { ".": "./index.js", [`./${entry}`]: targets };
      return release("lib", version, "export {};", "", { exports }, { "hook.cjs": "" });
    };
    await inProcess([hook("2.0.0", kept)]);
    const cwd = withInstalled([hook("1.0.0", "import", "require")], {
      "src/imports.mjs": `import "lib/${entry}";\n`,
      "src/requires.cjs": `require("lib/${entry}");\n`,
    });
    const { impact } = await upgrade({ cwd, package: "lib", dryRun: true });
    expect(impact).toMatchObject([
      {
        file: failing,
        status: "not-covered",
        change: expect.stringContaining("can no longer be loaded"),
      },
    ]);
  },
);

describe("a range keeps its style", () => {
  test.each([
    ["^1.2.3", "^2.5.1"],
    ["~1.2", "~2.5"],
    ["1.2.3", "2.5.1"],
    ["1.x", "2.x"],
    ["^1", "^2"],
    [">= 1.0.0", ">= 2.5.1"],
    ["*", "*"],
    ["latest", "latest"],
    [">=1 <2", "^2.5.1"],
    ["^1.0.0-rc.1", "^2.5.1"],
  ])("%s becomes %s", (range, wanted) => {
    expect(restyle(range, "2.5.1")).toBe(wanted);
  });
});
