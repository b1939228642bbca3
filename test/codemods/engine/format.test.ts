import fs from "node:fs";
import path from "node:path";
import Ajv from "ajv";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { jsonSchemaOf } from "../../../base/stored/validate.js";
import { migrationSchema } from "../../../codemods/engine/migrations/load.js";
import { ROOT } from "../../support/files.js";
import { HEAD, projectWith, readProjects } from "../../support/projects.js";

const LIBRARY = `export declare class Client { fetch(url: string): void }
export declare function createClient(): Client;
export declare function wait(ms: number): void;`;
const SOURCE = { "src/a.ts": 'import { wait } from "lib";\nwait(0);\nwait(1);\n' };
const read = (name: string) => fs.readFileSync(path.join(ROOT, name), "utf8");

describe("a mistake in a migration is named with its line and column", () => {
  test.each([
    ["an unknown export", "rename: createClinet\n    to: a", /:6:13: .*mean "createClient"/],
    ["an unknown member", "rename: Client.fecth\n    to: a", /:6:13: .*mean "fetch"/],
    ["an unknown entry", "move: lib/gone#a\n    to: lib", /:6:11: .*no entry "lib\/gone"/],
    ["an unknown kind", "renmae: wait\n    to: a", /:6:5: .*mean "rename"/],
    ["an unknown key", "replace: wait($a)\n    wiht: a", /:7:5: "wiht".*mean "with"/],
    ["a missing key", "rename: wait", /:5:5: "to" is missing/],
    ["a pattern that is no code", "replace: wait($a\n    with: a", /:6:14: .*not an expression/],
    ["an unknown hole", "replace: wait($a)\n    with: $b", /:7:11: .*no hole \$b/],
    [
      "an unknown type",
      "manual: wait($a)\n    where: { a: Clinet }\n    note: a",
      /:7:17: .*"Client"/,
    ],
    ["code without quotes", "replace: wait($a)\n    with: f({ a: $a })", /:7:11: .*needs quotes/],
    [
      "an id used twice",
      "move: wait\n    to: a\n  - { id: one, move: wait, to: b }",
      /:8:11: two rules/,
    ],
    [
      "a key that is dropped and moved",
      "config: a.json\n    key: a\n    to: b\n    drop: true",
      /:9:11: .*dropped/,
    ],
    ["an unknown exception", "move: wait\n    to: a\n    except: [on]", /:8:13: .*no rule "on"/],
  ])("%s", async (_name, rule, message) => {
    const { run } = projectWith(LIBRARY, `  - id: one\n    ${rule}\n`, SOURCE);
    await expect(run()).rejects.toThrow(message);
  });
});

test("a migration reads the same in UTF-16 with Windows line ends", async () => {
  const { rules, run } = projectWith(LIBRARY, "", SOURCE);
  const text = `\uFEFF${HEAD}  - { id: a, rename: wait, to: sleep }\n`.replaceAll("\n", "\r\n");
  fs.writeFileSync(rules, text, "utf16le");
  expect((await run()).changed).toHaveLength(1);
});

test("a migration in a later format is refused for that, whatever else it holds", async () => {
  const { rules, run } = projectWith(LIBRARY, "", SOURCE);
  fs.writeFileSync(rules, "format: 2\nsteps: []\n");
  await expect(run()).rejects.toThrow("migration.yaml has format 2, which needs a newer evenkeel");
  fs.writeFileSync(rules, `format: 1\n${HEAD}  - { id: a, rename: wait, to: sleep }\n`);
  expect((await run()).changed).toHaveLength(1);
});

describe("two rules that claim the same text", () => {
  const rules = (extra: string) =>
    `  - { id: any, replace: wait($ms), with: sleep($ms)${extra} }\n` +
    "  - { id: zero, replace: wait(0), with: tick() }\n";

  test("are an error that names both, and nothing is written", async () => {
    const project = projectWith(LIBRARY, rules(""), SOURCE);
    await expect(project.run()).rejects.toThrow(/"any" and "zero" both claim .* src\/a\.ts:2/);
    expect(project.read("src/a.ts")).toBe(SOURCE["src/a.ts"]);
  });

  test("get along if one gives way", async () => {
    const project = projectWith(LIBRARY, rules(", except: [zero]"), SOURCE);
    await project.run();
    expect(project.read("src/a.ts")).toBe(
      'import { tick, sleep } from "lib";\ntick();\nsleep(1);\n',
    );
  });
});

describe("the published schema", () => {
  const schema = JSON.parse(read("schemas/migration.json"));
  const isValid = new Ajv().compile(schema);

  test("is up to date", () => {
    expect(schema).toEqual(jsonSchemaOf(migrationSchema));
  });

  test("accepts each migration among the fixtures, and no unknown key", () => {
    const cases = [...readProjects("codemods"), ...readProjects("codemods-hard")];
    const texts = new Set(cases.map(({ rules }) => rules["migration.yaml"]));
    texts.add(read("fixtures/zod-3-to-4/migration.yaml"));
    expect([...texts].filter((text) => !isValid(parse(text)))).toEqual([]);
    expect(isValid(parse(`${HEAD}  - { id: a, rename: a, to: b, too: c }`))).toBe(false);
  });
});
