import fs from "node:fs";
import path from "node:path";
import { diffLines } from "diff";
import { describe, expect, test } from "vitest";
import { migrate } from "../../../codemods/index.js";
import { temporaryFolder } from "../../support/files.js";
import { PROJECT, behaviourOf, install, readProjects } from "../../support/projects.js";

type Case = ReturnType<typeof readProjects>[number];

const markersIn = (text: string) => text.split("TODO(evenkeel ").length - 1;

async function migrated({ input, old, rules }: Case, before = (_project: string) => {}) {
  const cwd = temporaryFolder({ ...PROJECT, ...input });
  install(cwd, old);
  before(cwd);
  const result = await migrate({ cwd, rules: path.join(temporaryFolder(rules), "migration.yaml") });
  const read = (name: string) =>
    fs.existsSync(path.join(cwd, name))
      ? fs.readFileSync(path.join(cwd, name), "utf8")
      : "(gone)\n";
  return { cwd, result, read };
}

describe("a project compiles with the new version, prints the same and keeps its other lines", () => {
  test.each(readProjects("codemods"))("$id", async (each) => {
    const runs = each.kind === "auto" && !each.flags.includes("static");
    let printed = "";
    const { cwd, result, read } = await migrated(
      each,
      (project) => (printed = runs ? behaviourOf(project, true) : ""),
    );
    for (const [name, text] of Object.entries(each.input)) {
      const wanted = each.want[name] ?? text;
      const lost = (after: string) =>
        diffLines(text, after)
          .filter((part) => part.removed)
          .flatMap((part) => part.value.split(/(?<=\n)/));
      expect(lost(wanted)).toEqual(
        expect.arrayContaining(lost(read(name)).filter((line) => !/["']lib\b/.test(line))),
      );
      expect(result.manual.filter(({ file }) => file === name).length).toBeGreaterThanOrEqual(
        markersIn(wanted),
      );
      expect(markersIn(read(name))).toBe(markersIn(wanted));
    }
    if (each.kind === "manual") return;
    expect(result.manual).toEqual([]);
    install(cwd, each.new);
    expect(behaviourOf(cwd, runs)).toBe(printed);
  });
});

describe("a project comes out byte for byte as it should", () => {
  test.each(readProjects("codemods-hard"))("$id", async (each) => {
    const { cwd, result, read } = await migrated(each);
    const wanted = { ...each.input, ...each.want };
    const withoutNotes = (text: string) =>
      text.replaceAll(/(?<=TODO\(evenkeel \S+\)):[^\r\n]*/g, "");
    expect(
      Object.fromEntries(Object.keys(wanted).map((name) => [name, withoutNotes(read(name))])),
    ).toEqual(wanted);
    expect(result.skipped).toEqual([]);
    expect(result.manual.length > 0).toBe(each.kind === "manual");
    if (each.kind === "manual" || each.flags.includes("untyped")) return;
    install(cwd, each.new);
    behaviourOf(cwd, false);
  });
});
