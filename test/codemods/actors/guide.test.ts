import fs from "node:fs";
import path from "node:path";
import MarkdownIt from "markdown-it";
import { expect, test } from "vitest";
import { evenkeel } from "../../support/cli.js";
import { ROOT, temporaryFolder } from "../../support/files.js";
import { built } from "./projects.js";

const { guide } = built("build/codemods/guide.js");
const { guides } = built("scripts/guides.mjs");

const HEAD = 'package: lib\nfrom: "1.x"\nto: 2.0.0\n';

test("the runtime's guides are as `npm run generate` writes them, with an example for each row", () => {
  const all = guides();
  expect(all).toHaveLength(3);
  for (const [file, text] of all) {
    expect(fs.readFileSync(path.join(ROOT, file), "utf8"), file).toBe(text);
    const sections = text.split("\n## ").slice(1);
    expect(sections.filter((section) => !section.includes("```diff"))).toEqual([]);
  }
});

test("each row of the runtime's guides has a Before, and no two have the same", () => {
  for (const [file, text] of guides()) {
    const rows = [...text.matchAll(/^\| (?!Before |--- )(.*?) \| /gm)];
    const befores = rows.map(([, cell]) => cell.replaceAll(/\$\w+/g, "$"));
    expect(befores, file).not.toContain("");
    expect(
      befores.filter((cell, index) => befores.indexOf(cell) < index),
      file,
    ).toEqual([]);
  }
});

test("a guide says where a rule applies, and has a Before for a rule that names none", async () => {
  const cwd = temporaryFolder({
    "step.js": "",
    "migration.yaml": `${HEAD}rules:
  - { id: inside, replace: $r.get(), where: { r: "lib/stm#Ref" }, with: $r.get($txn), compute: { txn: step.js } }
  - { id: outside, replace: $r.get(), result: used, with: $r.peek(), except: [inside] }
  - { id: node, engines: { node: ">=20" } }
  - { id: add, dependencies: { core: ^2 } }
  - { id: code, script: step.js }
  - { id: covering, script: step.js, covers: [setup] }
`,
  });
  expect((await guide({ cwd, rules: "migration.yaml" })).split("\n").slice(6, -1)).toEqual([
    "| `$r.get()`, if `$r` is of type `Ref` and a `$txn` is at hand | `$r.get($txn)` | `inside` |",
    "| `$r.get()`, if the result is used, unless `inside` applies | `$r.peek()` | `outside` |",
    "| `engines.node`, if it allows any other version | `engines.node: >=20` | `node` |",
    "| `package.json` | `core@^2` | `add` |",
    "| What `step.js` finds | What `step.js` writes | `code` |",
    "| `setup` | What `step.js` writes | `covering` |",
  ]);
});

test("--guide prints any migration, and its author's text stays text", async () => {
  const cwd = temporaryFolder({
    "migration.yaml": `${HEAD}description: A *new* client.
rules:
  - { id: connect, rename: createClient, to: connect }
  - { id: flags, title: "<b>Flags</b> #1", replace: "open($a | $b)", with: "open(\`\${$a}\`, $b)" }
  - { id: pool, manual: Pool, note: "Ask @team, [see](https://example.com) \`a | b\` or *this*." }
`,
  });
  const { status, stdout } = await evenkeel(cwd, [
    "migrate",
    "--rules",
    "migration.yaml",
    "--guide",
  ]);
  const html = new MarkdownIt({ html: true, linkify: true }).render(stdout);
  expect(status).toBe(0);
  expect(html).toContain("<p>A <em>new</em> client.</p>");
  expect(html).toContain("<h2>&lt;b&gt;Flags&lt;/b&gt; <code>#1</code></h2>");
  expect(html).toContain(
    "<td><code>open($a | $b)</code></td>\n<td><code>open(`${$a}`, $b)</code></td>",
  );
  expect(html).toContain("<code>a | b</code> or *this*.</td>");
  expect(html).not.toContain("<a ");
  expect(fs.readdirSync(cwd)).toEqual(["migration.yaml"]);
});

test.each([
  ["extends: gone.yaml\nrules: []", "migration.yaml:4:10: there is no file gone.yaml"],
  ["extends: migration.yaml\nrules: []", "would extend itself"],
  ["extends: base.yaml\nrules: [{ id: a, rename: x, to: y }]", 'two rules have the id "a"'],
  ["rules: [{ id: a, replace: f(), with: g($x), compute: { x: gone.ts } }]", "no file gone.ts"],
])("a migration is refused where it builds on what it cannot: %j", async (text, message) => {
  const base = `${HEAD}rules: [{ id: a, rename: b, to: c }]`;
  const cwd = temporaryFolder({ "migration.yaml": HEAD + text, "base.yaml": base });
  await expect(guide({ cwd, rules: "migration.yaml" })).rejects.toThrow(message);
});
