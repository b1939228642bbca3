import fs from "node:fs";
import path from "node:path";
import type { Manifest } from "../sources/manifest.js";

/** Names that npm, or an ignore file, treats in a way of its own. */
const SPECIAL =
  /^(?:\.(?:npm.*|git|gitignore|svn|hg|lock-wscript|wafpickle-.*|DS_Store|_.*|.*\.swp)|CVS|node_modules|npm-debug\.log|config\.gypi|archived-packages|.*\.orig|.*\*.*)$/i;
const NEVER =
  /^(?:\.git|\.npmrc|node_modules|package-lock\.json|yarn\.lock|pnpm-lock\.yaml|bun\.lockb)$/i;
const ALWAYS = /^(?:package\.json|(?:readme|copying|licen[cs]e)(?:\..*[^~$])?)$/i;

/**
 * The files that `npm pack` takes from a package whose `files` names whole files and folders at
 * its top, as most do. Nothing for any other: npm's own rules take longer than an unchanged check.
 */
export function plainlyPublished(
  folder: string,
  { files, main, bin }: Manifest,
): string[] | undefined {
  const names = files?.map((name) => name.replace(/^\.?\//, "").toLowerCase());
  if (!names?.every((name) => /^[\w@-][\w@.-]*\/?$/.test(name))) return undefined;
  const required = [main ?? [], Object.values(bin)]
    .flat()
    .map((file) => path.posix.normalize(file));
  const published: string[] = [];
  for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
    const name = entry.name.toLowerCase();
    const isAlways = ALWAYS.test(name) || required.includes(entry.name);
    if (!isAlways && !names.includes(name) && !names.includes(`${name}/`)) continue;
    const isOdd = NEVER.test(name) || (entry.isDirectory() ? isAlways : names.includes(`${name}/`));
    if (isOdd || !collect(folder, "", entry, published)) return undefined;
  }
  return required.every((file) => published.includes(file)) ? published : undefined;
}

/** Adds a file, or the files of a folder. False if it meets anything that is not plain. */
function collect(root: string, prefix: string, entry: fs.Dirent, published: string[]): boolean {
  const name = prefix + entry.name;
  if (SPECIAL.test(entry.name)) return false;
  if (entry.isFile()) return published.push(name) > 0;
  if (!entry.isDirectory()) return false;
  const entries = fs.readdirSync(path.join(root, name), { withFileTypes: true });
  return entries.every((each) => collect(root, `${name}/`, each, published));
}
