// Asks Node itself, in a process of its own, about many packages at once.

import { execFile } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { promisify } from "node:util";
import type { Mode } from "../../checker/entries/requests.js";

/** The flags that make a Node act as one that cannot `require` an ES module. */
export const AS_OLDER_NODE = [
  "--no-experimental-require-module",
  "--no-experimental-detect-module",
];

/** `OTHER_NODE` names another program to ask, which must be able to `require` an ES module. */
const NODE = process.env.OTHER_NODE ?? process.execPath;

export interface Question {
  /** A folder that has {@link ASKER} in it. */
  readonly from: string;
  readonly specifier: string;
}

/** A specifier means what it does in the file that uses it, so each folder gets one that does. */
export const ASKER = {
  "ask.mjs": `
    import { createRequire } from "node:module";
    const require = createRequire(import.meta.url);
    export const resolve = { import: (name) => import.meta.resolve(name), require: require.resolve };
    export const load = { import: (name) => import(name), require };`,
};

const SCRIPT = `
  import fs from "node:fs";
  import { fileURLToPath, pathToFileURL } from "node:url";
  const [file, action, mode] = process.argv.slice(1);
  // A lazy import may fail after its module has loaded.
  process.on("unhandledRejection", () => {});
  const answers = [];
  for (const { from, specifier } of JSON.parse(fs.readFileSync(file, "utf8"))) {
    const asker = await import(pathToFileURL(from + "/ask.mjs"));
    try {
      const found = await asker[action][mode](specifier);
      if (action === "load") answers.push({});
      else answers.push({ file: found.startsWith("file:") ? fileURLToPath(found) : found });
    } catch (error) {
      answers.push({ error: String(error.code ?? error.message) });
    }
  }
  fs.writeFileSync(file, JSON.stringify(answers));`;

export interface Answer {
  readonly file?: string;
  readonly error?: string;
}

export async function askNode(
  folder: string,
  action: "resolve" | "load",
  { mode, flags }: { mode: Mode; flags: readonly string[] },
  questions: readonly Question[],
): Promise<Answer[]> {
  const file = path.join(fs.mkdtempSync(path.join(folder, "questions-")), "list.json");
  fs.writeFileSync(file, JSON.stringify(questions));
  const args = [...flags, "--no-warnings", "--input-type=module", "--eval", SCRIPT];
  await promisify(execFile)(NODE, [...args, file, action, mode]);
  return JSON.parse(fs.readFileSync(file, "utf8"));
}
