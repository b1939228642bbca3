import fs from "node:fs";
import path from "node:path";
import { namesIn } from "../files/disk.js";
import type { Manifest } from "../packages/manifest.js";

/** Names that npm, or an ignore file, treats in a way of its own. */
const SPECIAL =
  /^(?:\.(?:npm.*|git|gitignore|svn|hg|lock-wscript|wafpickle-.*|DS_Store|_.*|.*\.swp)|CVS|node_modules|npm-debug\.log|config\.gypi|archived-packages|.*\.orig|.*\*.*)$/i;
const NEVER =
  /^(?:\.git|\.npmrc|node_modules|package-lock\.json|yarn\.lock|pnpm-lock\.yaml|bun\.lockb)$/i;
const ALWAYS = /^(?:package\.json|(?:readme|copying|licen[cs]e)(?:\..*[^~$])?)$/i;

const TOP_NAME = /^[\w@-][\w@.-]*\/?$/;
const INNER_EXCEPTION = /^![\w@-][\w@.-]*(?:\/[\w@-][\w@.-]*)+$/;

/**
 * The files that `npm pack` takes from a package whose `files` holds no pattern, as with most.
 * Nothing for any other: npm's own rules take longer than all the rest of an unchanged check.
 */
export function plainlyPublished(folder: string, manifest: Manifest): string[] | undefined {
  const listed = manifest.files?.map((name) => name.replace(/^\.?\//, ""));
  const end = listed?.findLastIndex((name) => !INNER_EXCEPTION.test(name)) ?? -1;
  const names = listed?.slice(0, end + 1);
  if (names && !names.every((name) => TOP_NAME.test(name))) return undefined;
  // npm matches a name in any case, but only one that is there as written counts as a folder.
  if (listed?.some((name) => isMiscased(folder, name.replace(/^!|\/$/, "")))) return undefined;
  const required = [manifest.main ?? [], manifest.browser ?? [], Object.values(manifest.bin)]
    .flat()
    .map((file) => path.posix.normalize(file));
  const exceptions = listed?.slice(end + 1).map((name) => `${name.slice(1)}/`) ?? [];
  const all = filesBelow(folder, names, required);
  const isExcepted = (file: string): boolean =>
    exceptions.some((each) => `${file}/`.startsWith(each));
  // A listed name also matches further down, and may then outrank an exception.
  const isNamed = (file: string): boolean =>
    file
      .split("/")
      .slice(1)
      .some((name) => names?.includes(name));
  if (all?.some((file) => isExcepted(file) && isNamed(file))) return undefined;
  const published = all?.filter((file) => !isExcepted(file));
  return required.every((file) => published?.includes(file)) ? published : undefined;
}

function isMiscased(folder: string, file: string): boolean {
  const [first = "", ...rest] = file.split("/");
  const alike = namesIn(folder).filter((name) => name.toLowerCase() === first.toLowerCase());
  if (alike.some((name) => name !== first)) return true;
  return rest.length > 0 && isMiscased(path.join(folder, first), rest.join("/"));
}

/** The files at or below the names, or all if there is no list. */
function filesBelow(
  folder: string,
  names: readonly string[] | undefined,
  required: readonly string[],
): string[] | undefined {
  const published: string[] = [];
  for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
    const { name } = entry;
    const isAlways = ALWAYS.test(name) || required.includes(name);
    const asFolder = names?.includes(`${name}/`) ?? false;
    const isListed = names ? names.includes(name) || asFolder : !NEVER.test(name);
    if (!isAlways && !isListed) continue;
    const isOdd = NEVER.test(name) || (entry.isDirectory() ? isAlways : asFolder);
    if (isOdd || !collect(folder, "", entry, published)) return undefined;
  }
  return published;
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
