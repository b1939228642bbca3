import fs from "node:fs";
import path from "node:path";
import type { Ignore } from "ignore";
import { isFile } from "../../../base/files/disk.js";
import { readText } from "../../../base/files/text.js";
import { repositoryOf, workTreeFiles } from "../../../base/git/work-tree.js";

const NEVER_LISTED = /(?:^|\/)(?:node_modules|\.git|\.evenkeel|\.yarn|\.pnp\.[^/]*)(?:\/|$)/;

/** The project's own files, sorted and absolute: those that git tracks or would track. */
export async function listProject(root: string): Promise<string[]> {
  const known = repositoryOf(root) === undefined ? [] : await workTreeFiles(root);
  // Git lists nothing of a project that lies in an ignored folder of some other repository.
  const names = known.length > 0 ? known : await walk(root);
  return [...new Set(names)]
    .filter((name) => !NEVER_LISTED.test(name))
    .toSorted()
    .map((name) => path.posix.join(root, name));
}

interface IgnoreFile {
  readonly prefix: string;
  readonly rules: Ignore;
}

async function walk(root: string): Promise<string[]> {
  const { default: ignore } = await import("ignore");
  const names: string[] = [];
  const visit = (prefix: string, outer: readonly IgnoreFile[]): void => {
    const own = path.join(root, prefix, ".gitignore");
    const files = isFile(own) ? [...outer, { prefix, rules: ignore().add(readText(own)) }] : outer;
    for (const entry of fs.readdirSync(path.join(root, prefix), { withFileTypes: true })) {
      const name = prefix + entry.name + (entry.isDirectory() ? "/" : "");
      if (NEVER_LISTED.test(name) || isIgnored(name, files)) continue;
      if (entry.isDirectory()) visit(name, files);
      else names.push(name);
    }
  };
  visit("", []);
  return names;
}

/** The innermost `.gitignore` that has a word to say decides. */
function isIgnored(name: string, files: readonly IgnoreFile[]): boolean {
  for (const { prefix, rules } of files.toReversed()) {
    const { ignored, unignored } = rules.test(name.slice(prefix.length));
    if (ignored || unignored) return ignored;
  }
  return false;
}
