// Reads and judges the codemod cases. fixtures/README.md gives their format.

import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { type MigrateOptions, migrate } from "../../codemods/index.js";
import { compileProject } from "./consumer.js";
import { type Files, ROOT, prefixed, temporaryFolder, writeFiles } from "./files.js";

const compilerOptions = {
  strict: true,
  target: "es2022",
  module: "nodenext",
  allowJs: true,
  checkJs: true,
  lib: ["es2022"],
};

export const PROJECT = {
  "package.json": JSON.stringify({ name: "app", type: "module", dependencies: { lib: "^1.0.0" } }),
  "tsconfig.json": JSON.stringify({ compilerOptions, include: ["src", "console.d.ts"] }),
  // The DOM's declarations would double the time of each test.
  "console.d.ts": "declare var console: { log(...values: unknown[]): void };",
};

export const isSource = (name: string) => /\.[cm]?[jt]sx?$/.test(name);

function sectionsOf(block: string) {
  const sections = block
    .split(/^--- /m)
    .slice(1)
    .map((section) => {
      const [name, ...lines] = section.split("\n");
      return [name.trim(), lines.join("\n").replace(/\n*$/, "\n")];
    });
  return Object.fromEntries(sections) as Record<string, string>;
}

function under(prefix: string, files: Record<string, string>) {
  const inside = Object.entries(files).filter(([name]) => name.startsWith(prefix));
  return Object.fromEntries(inside.map(([name, text]) => [name.slice(prefix.length), text]));
}

function saved(name: string, text: string, flags: string[]) {
  if (!isSource(name)) return text;
  const ended = flags.includes("no-final-newline") ? text.slice(0, -1) : text;
  return (
    (flags.includes("bom") ? "\uFEFF" : "") +
    (flags.includes("crlf") ? ended.replaceAll("\n", "\r\n") : ended)
  );
}

export function readProjects(folder: string) {
  const directory = path.join(ROOT, "fixtures", folder);
  return fs.readdirSync(directory).flatMap((file) => {
    const [head, ...blocks] = fs.readFileSync(path.join(directory, file), "utf8").split(/^=== /m);
    const shared = sectionsOf(head);
    const release = (side: string, version: string) => ({
      "package.json": JSON.stringify({
        name: "lib",
        version,
        type: "module",
        exports: { ".": "./index.js", "./*": "./*.js" },
      }),
      ...under(`${side}/`, shared),
    });
    return blocks.map((block) => {
      const [id, kind, ...flags] = block.split("\n")[0].trim().split(" ");
      const all = Object.entries(sectionsOf(block)).map(([name, text]) => [
        name,
        saved(name, text, flags),
      ]);
      const input: Record<string, string> = Object.fromEntries(
        all.filter(([name]) => !name.startsWith("want/")),
      );
      const rules = { "migration.yaml": shared["migration.yaml"], ...under("rules/", shared) };
      return {
        id,
        kind,
        flags,
        input,
        want: under("want/", Object.fromEntries(all)),
        rules,
        old: release("old", "1.0.0"),
        new: release("new", "2.0.0"),
      };
    });
  });
}

export function install(project: string, library: Files) {
  fs.rmSync(path.join(project, "node_modules/lib"), { recursive: true, force: true });
  writeFiles(project, prefixed("node_modules/lib/", library));
}

/** What `src/main` prints, once the project has been type-checked. */
export function behaviourOf(project: string, runs: boolean) {
  const { errors, output } = compileProject(project, runs);
  if (errors.length > 0) throw new Error(errors.join("\n"));
  if (!runs) return "";
  const main = fs.readdirSync(path.join(output, "src")).find((name) => name.startsWith("main."))!;
  return execFileSync(process.execPath, [path.join(output, "src", main)], {
    cwd: project,
    encoding: "utf8",
  });
}

export const HEAD = 'package: lib\nfrom: "1.x"\nto: 2.0.0\nrules:\n';

/** A project with `lib` installed, and a migration that lies outside it. */
export function projectWith(declarations: string, rules: string, files: Files, beside: Files = {}) {
  const manifest = JSON.stringify({
    name: "lib",
    version: "1.0.0",
    type: "module",
    exports: { ".": "./index.js", "./*": "./*.js" },
  });
  const cwd = temporaryFolder({
    ...PROJECT,
    "node_modules/lib/package.json": manifest,
    "node_modules/lib/index.d.ts": declarations,
    ...files,
  });
  const file = path.join(
    temporaryFolder({
      "migration.yaml": rules.startsWith("package") ? rules : HEAD + rules,
      ...beside,
    }),
    "migration.yaml",
  );
  return {
    cwd,
    rules: file,
    run: (options: Partial<MigrateOptions> = {}) => migrate({ cwd, rules: file, ...options }),
    read: (name: string) => fs.readFileSync(path.join(cwd, name), "utf8"),
  };
}
