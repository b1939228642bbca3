import fs from "node:fs";
import path from "node:path";
import { type Files, prefixed } from "../../support/files.js";

const MANIFEST = '{ "private": true, "type": "module" }\n';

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
