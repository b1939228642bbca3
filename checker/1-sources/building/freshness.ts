// Whether the output that a folder holds is there at all, and as new as its sources.

import fs from "node:fs";
import path from "node:path";
import { EvenkeelError } from "../../../base/errors.js";
import { isFile } from "../../../base/files/disk.js";
import { isPlainScript } from "../../../base/files/extensions.js";
import { relativePath } from "../../../base/files/paths.js";
import { changedSince } from "../../../base/git/history.js";
import { areAsCheckedOut, repositoryOf } from "../../../base/git/work-tree.js";
import { listed } from "../../../base/lists.js";
import { subpathMap, targetFiles } from "../../../base/packages/exports-map.js";
import type { Package } from "../../../base/packages/package.js";
import { missingFiles, type namedFiles } from "../../entries/loading.js";
import { type EntryRequest, listRequests } from "../../entries/requests.js";
import type { Sources } from "./sources.js";

/** The package cannot be checked until a build has been run. */
export class NeedsBuild extends EvenkeelError {}

/**
 * The files that the manifest names for its entries, as `select` picks them. A wildcard names none:
 * it may well match a declaration that has no JavaScript.
 */
export function declaredFiles(subject: Package, select: typeof namedFiles): string[] {
  const { exports } = subject.manifest;
  const isNamed = ({ entry, deep }: EntryRequest): boolean =>
    exports === undefined ? !deep : Object.hasOwn(subpathMap(exports), entry);
  const requests = listRequests(subject, {}).filter(isNamed);
  return [...new Set(requests.flatMap((request) => select(subject, request)))];
}

const OTHER_WAYS =
  'Pass --build "npm run build", or set "build" in evenkeel.json, to have it built in a copy';

/** What the manifest names, and the folder does not have. */
export function absentOutput(subject: Package): string[] {
  const files = declaredFiles(subject, missingFiles).filter(
    (file) => !isFile(path.join(subject.root, file)),
  );
  const folders = wildcardFolders(subject).filter(
    (folder) => !fs.existsSync(path.join(subject.root, folder)),
  );
  return [...files, ...folders];
}

/** The folders that the wildcards of `exports` take code from, each with a slash at its end. */
export function wildcardFolders({ manifest }: Package): string[] {
  const folders = targetFiles(manifest.exports ?? null)
    .filter((target) => target.includes("*") && isPlainScript(target))
    .map((target) => path.posix.dirname(path.posix.normalize(`${target.split("*")[0]}file`)));
  return [...new Set(folders)].filter((folder) => folder !== ".").map((folder) => `${folder}/`);
}

/** A package without its build output has no API to break, and so would pass any check. */
export function refuseUnbuilt(label: string, absent: readonly string[], wasBuilt: boolean): void {
  if (absent.length === 0) return;
  const problem = `${label} has not been built: its package.json names ${listed(absent)}, which it does not have.`;
  if (!wasBuilt) throw new NeedsBuild(`${problem} ${OTHER_WAYS}, or build it first.`);
  throw new EvenkeelError(
    `${problem} The build must make them. If another folder is published, set "directory" in evenkeel.json.`,
  );
}

export function refuseNoFolder(label: string, directory: string, wasBuilt: boolean): never {
  const problem = `${label} has not been built: it is published from ${directory}, which is not there.`;
  if (!wasBuilt) throw new NeedsBuild(`${problem} ${OTHER_WAYS}, or build it first.`);
  throw new EvenkeelError(`${problem} The build must make that folder. Check its name.`);
}

export function refuseStale(label: string, [newer]: readonly string[]): void {
  if (newer === undefined) return;
  throw new NeedsBuild(
    `The build of ${label} is out of date: ${newer} is newer than its output. ` +
      `${OTHER_WAYS}. Or build it first, or pass --built to trust what is there.`,
  );
}

/** A checkout writes its files within moments of each other, in no useful order. */
const CHECKOUT_MILLISECONDS = 100;
const LONGEST_CHECKOUT_MILLISECONDS = 2000;

/** The inputs that changed after the outputs did. Nothing if that cannot be told. */
export async function newerInWorkTree(
  folder: string,
  sources: Sources,
): Promise<string[] | undefined> {
  const { inputs, outputs } = sources;
  // A folder's time shows that a source in it was deleted.
  const folders = foldersOf(inputs).filter(
    (each) => !outputs.flat().some((file) => file.startsWith(each)),
  );
  const built = dateOf(folder, outputs);
  const modified = modifiedSince(built, folder, [...inputs, ...folders]);
  const repository = repositoryOf(folder);
  const mayBeCheckedOut = built - newest(folder, inputs) < LONGEST_CHECKOUT_MILLISECONDS;
  if (modified.length > 0 || !repository || !mayBeCheckedOut) return modified;
  // In a fresh clone the times of files say nothing, so committed output is dated by its history.
  const isAsCommitted = await areAsCheckedOut(folder, topFolders(outputs.flat()));
  return isAsCommitted
    ? committedLater({ repository, commit: "HEAD", top: repository }, folder, sources)
    : [];
}

export function modifiedSince(built: number, folder: string, files: readonly string[]): string[] {
  return files.filter((file) => newest(folder, [file]) > built + CHECKOUT_MILLISECONDS);
}

/**
 * When the oldest group of outputs was written. An incremental build rewrites only the files that
 * changed, so the newest one dates a group.
 */
export function dateOf(folder: string, outputs: Sources["outputs"]): number {
  return Math.min(...outputs.map((files) => newest(folder, files)));
}

/** False where a build has left all of a member's committed output as it was. */
export function wasWrittenSince(time: number, folder: string, { outputs }: Sources): boolean {
  const isWritten = (file: string): boolean => fs.statSync(path.join(folder, file)).ctimeMs >= time;
  return outputs.length === 0 || outputs.flat().some(isWritten);
}

export interface History {
  readonly repository: string;
  readonly commit: string;
  /** The folder that holds the commit's files. */
  readonly top: string;
}

/** The inputs that a commit changed or deleted after the last one that touched the outputs. */
export async function committedLater(
  { repository, commit, top }: History,
  folder: string,
  { inputs, outputs }: Sources,
): Promise<string[] | undefined> {
  const prefix = relativePath(top, folder);
  const built = topFolders(outputs.flat()).map((name) => path.posix.join(prefix, name));
  const changed = await changedSince(repository, commit, built, prefix);
  const isDeleted = (file: string): boolean =>
    foldersOf(inputs).some((each) => file.startsWith(each)) &&
    !fs.existsSync(path.join(folder, file));
  return changed
    ?.map((file) => path.posix.relative(prefix, file))
    .filter((file) => inputs.includes(file) || isDeleted(file));
}

function newest(root: string, files: readonly string[]): number {
  return files.reduce(
    (time, file) => Math.max(time, fs.statSync(path.join(root, file)).mtimeMs),
    0,
  );
}

/** The folders below the package's own that hold the files, each with a slash at its end. */
function foldersOf(files: readonly string[]): string[] {
  const folders = new Set(files.map((file) => `${path.posix.dirname(file)}/`));
  return [...folders].filter((folder) => !/^\.\.?\//.test(folder));
}

function topFolders(files: readonly string[]): string[] {
  return [...new Set(files.map((file) => /^(?:\.\.\/)*[^/]*/.exec(file)?.[0] ?? ""))];
}
