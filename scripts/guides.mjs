// The runtime's migration guides: its migrations as Markdown, with the fixtures as examples.

import fs from "node:fs";
import path from "node:path";
import { structuredPatch } from "diff";
import { builtInMigrations } from "../build/codemods/engine/migrations/shipped.js";
import { formatGuide } from "../build/codemods/guide.js";

const fixtures = path.join(import.meta.dirname, "../fixtures/guides");

/** The text of each guide, by its file. */
export function guides() {
  const migrations = builtInMigrations("@evenkeel/actors").filter(({ name }) => !name);
  return migrations.map((migration) => {
    const step = path.basename(path.dirname(migration.file));
    const [from, to] = step.split("-to-");
    const command = `evenkeel migrate --package @evenkeel/actors --from ${from} --to ${to}`;
    const description = `\`${command}\` applies these rules.\n\n${migration.description}`;
    const text = formatGuide({ ...migration, description }, (rules) =>
      exampleOf(step, rules[0].id, rules),
    );
    const notice = "<!-- `npm run generate` writes this file. Do not edit it. -->";
    return [`docs/actors/${step}.md`, `${notice}\n\n${text}`];
  });
}

/** What becomes of the lines in a row's fixture that the row is about. */
function exampleOf(step, row, rules) {
  const [before, after] = ["before", "after"].map((side) =>
    read(path.join(fixtures, step, row, side)),
  );
  if (before.has("actors.conf")) before.set("application.conf", before.get("actors.conf"));
  const blocks = [...after].flatMap(([name, text]) => {
    if (name === "system.ts" && row !== "create") return [];
    const { hunks } = structuredPatch("", "", before.get(name) ?? "", text, "", "", { context: 0 });
    const changes = hunks.map(({ lines, newStart, newLines }) => {
      // A comment that was added is about the line below it.
      const below = text.split("\n")[newStart + newLines - 1];
      const all = lines.at(-1).includes("TODO(") ? [...lines, ` ${below}`] : lines;
      return all.map((line) => line.trimEnd()).join("\n");
    });
    const shown = name === "main.ts" ? relevant(changes, rules) : changes;
    return shown.length > 0 ? `# ${name}\n${shown.join("\n ...\n")}` : [];
  });
  return blocks.join("\n\n");
}

function relevant(changes, rules) {
  if (rules.every(({ kind }) => kind === "move")) return changes;
  const words = rules.flatMap(({ subjects, summary, isManual }) => [
    ...(isManual ? [] : subjects).flatMap((subject) => subject.path.slice(-1)),
    ...(summary.before.match(/(?<=`)[\w.]+|(?<=^\$\w+\.)\w+(?=\()/g) ?? []),
  ]);
  const isImport = /^[-+](?:import |\} from )|^[-+] {2}\w+,$/m;
  return changes.filter((change) => {
    const old = change.match(/^-.*/gm)?.join("\n") ?? "";
    const isMeant =
      words.some((word) => new RegExp(`\\b${word}\\b`).test(old)) ||
      rules.some(({ id }) => change.includes(`TODO(evenkeel ${id})`));
    return isMeant && (!isImport.test(change) || /TODO|\bclass\b/.test(change));
  });
}

function read(folder) {
  const names = fs.readdirSync(folder).toSorted();
  return new Map(names.map((name) => [name, fs.readFileSync(path.join(folder, name), "utf8")]));
}
