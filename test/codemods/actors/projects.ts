import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { compile, projectWith } from "../../runtime/support/project.js";
import { type Files, ROOT, prefixed } from "../../support/files.js";

const MANIFEST = '{ "private": true, "type": "module" }\n';

/** Loads built code past the test runner, which would compile each of its modules again. */
export function built(file: string) {
  return createRequire(import.meta.url)(path.join(ROOT, file));
}

/** A project without the types of Node, which each migration would take a second to read. */
export function projectOn(version: string, files: Files) {
  const folder = projectWith(version, files);
  fs.rmSync(path.join(folder, "node_modules/@types"), { recursive: true });
  return folder;
}

export function errorsIn(folder: string, ...flags: string[]) {
  const types = path.join(ROOT, "node_modules/@types");
  return compile(folder, "--typeRoots", types, "--skipLibCheck", ...flags);
}

/** Several programs as the packages of one project, so that one run migrates them all. */
export function packagesOf(programs: Record<string, Files>): Files {
  const each = Object.entries(programs).map(([name, files]) =>
    prefixed(`${name}/`, { "package.json": MANIFEST, ...files }),
  );
  return Object.assign({}, ...each);
}

/** The files of a program as text, less the manifest that `packagesOf` gave it. */
export function filesIn(folder: string): Record<string, string> {
  const names = fs.existsSync(folder) ? fs.readdirSync(folder, { recursive: true }) : [];
  return Object.fromEntries(
    names
      .map(String)
      .filter((name) => fs.statSync(path.join(folder, name)).isFile())
      .map((name) => [name, fs.readFileSync(path.join(folder, name), "utf8")])
      .filter(([, text]) => text !== MANIFEST),
  );
}

/** Does a job for each item, two at a time. */
export async function inTwoLanes<T>(items: readonly T[], job: (item: T) => Promise<void>) {
  const queue = [...items];
  const drain = async () => {
    for (let item = queue.shift(); item !== undefined; item = queue.shift()) await job(item);
  };
  await Promise.all([drain(), drain()]);
}
