// A package of the corpus on disk: two installed projects, of which `new` takes the mutants.

import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { globSync } from "tinyglobby";
import { installOnce, scratchFolder } from "../measure.mjs";

export function openWorkspace({ name, consumer, install }) {
  const hash = createHash("sha1").update(JSON.stringify({ consumer, install })).digest("hex");
  const folder = path.join(
    scratchFolder("recall"),
    `${name.replace("/", "+")}-${hash.slice(0, 6)}`,
  );
  const [old, next] = ["old", "new"].map((side) => path.join(folder, side, "node_modules"));
  installOnce(path.dirname(old), install);
  if (!fs.existsSync(next)) fs.cpSync(old, next, { recursive: true, verbatimSymlinks: true });
  // An earlier run may have left a mutant.
  fs.cpSync(path.join(old, name), path.join(next, name), { recursive: true });
  return {
    name,
    folder,
    modules: next,
    old: path.join(old, name),
    new: path.join(next, name),
    consumerFiles: consumer.flatMap((pattern) => matching(pattern, next)),
  };
}

function matching(pattern, cwd) {
  const files = globSync(pattern, { cwd, absolute: true });
  if (files.length === 0) throw new Error(`No installed file matches ${pattern}.`);
  return files.toSorted();
}

export const originalOf = (workspace, file) =>
  fs.readFileSync(path.join(workspace.old, file), "utf8");

/** Each edit replaces the text from `start` to `end`. They do not overlap. */
export function edited(original, edits) {
  return edits
    .toSorted((a, b) => b.start - a.start)
    .reduce((all, { start, end, text }) => all.slice(0, start) + text + all.slice(end), original);
}

export function write(workspace, { file, edits }) {
  fs.writeFileSync(path.join(workspace.new, file), edited(originalOf(workspace, file), edits));
}

export function restore(workspace, { file }) {
  write(workspace, { file, edits: [] });
}
