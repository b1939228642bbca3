// The runtime's migration guides: its migrations as Markdown, with the fixtures as examples.

import fs from "node:fs";
import path from "node:path";
import { structuredPatch } from "diff";
import { builtInMigrations } from "../dist/codemods/engine/library/shipped.js";
import { formatGuide } from "../dist/codemods/guide.js";

const fixtures = path.join(import.meta.dirname, "../fixtures/guides");

/** The text of each guide, by its file. */
export function guides() {
  const migrations = builtInMigrations("@evenkeel/actors").filter(({ name }) => !name);
  return migrations.map((migration) => {
    const step = path.basename(path.dirname(migration.file));
    const [from, to] = step.split("-to-");
    const command = `evenkeel migrate --package @evenkeel/actors --from ${from} --to ${to}`;
    const description = `\`${command}\` applies these rules.\n\n${migration.description}`;
    const text = formatGuide({ ...migration, description }, (id) => exampleOf(step, id));
    const notice = "<!-- `npm run generate` writes this file. Do not edit it. -->";
    return [`docs/actors-${step}.md`, `${notice}\n\n${text}`];
  });
}

/** The lines of a row's fixture that change. The system's module is shown in the first row only. */
function exampleOf(step, row) {
  const [before, after] = ["before", "after"].map((side) =>
    read(path.join(fixtures, step, row, side)),
  );
  if (before.has("actors.conf")) before.set("application.conf", before.get("actors.conf"));
  const changed = [...after].filter(([name]) => name !== "system.ts" || row === "create");
  const blocks = changed.flatMap(([name, text]) => {
    const { hunks } = structuredPatch("", "", before.get(name) ?? "", text, "", "", { context: 1 });
    const body = hunks.map(({ lines }) => lines.map((line) => line.trimEnd()).join("\n"));
    return hunks.length > 0 ? `# ${name}\n${body.join("\n ...\n")}` : [];
  });
  return blocks.join("\n\n");
}

function read(folder) {
  const names = fs.readdirSync(folder).toSorted();
  return new Map(names.map((name) => [name, fs.readFileSync(path.join(folder, name), "utf8")]));
}
