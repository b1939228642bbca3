import fs from "node:fs";
import path from "node:path";
import { EvenkeelError } from "../../../base/errors.js";
import { isFile, listFiles } from "../../../base/files/disk.js";
import {
  isDeclarationFile,
  isJavaScriptFile,
  isPlainScript,
  isTypeScriptFile,
  stemOf,
} from "../../../base/files/extensions.js";
import { readText } from "../../../base/files/text.js";
import { listed } from "../../../base/lists.js";
import { targetFiles } from "../../../base/packages/exports-map.js";
import type { Package } from "../../../base/packages/package.js";
import { missingFiles, namedFiles } from "../../entries/loading.js";
import { listRequests } from "../../entries/requests.js";

/** Tests, examples and tool settings are not compiled into what a package publishes. */
const NOT_SOURCE = [
  /(?:^|\/)(?:\.|node_modules\/|__\w+__\/)/,
  /^(?:tests?|test-d|e2e|spec|fixtures|examples?|docs?|bench\w*|scripts|playground)\//,
  /[.-](?:test|test-d|tests|spec|bench|stories)\.\w+$|^[^/]*\.config\.\w+$|^test\.\w+$/,
];

/** The files that the package is built from. None if it publishes what its authors wrote. */
export function sourcesOf(subject: Package): string[] {
  const files = listFiles(subject.root);
  const inner = files
    .filter((file) => file.endsWith("/package.json") && !subject.files.has(file))
    .map((file) => file.slice(0, -"package.json".length));
  const isScriptSource = scriptSources(subject, files);
  const isCode = (file: string): boolean =>
    isTypeScriptFile(file) ? !isDeclarationFile(file) : isScriptSource(file);
  return files
    .filter((file) => isCode(file) && !NOT_SOURCE.some((pattern) => pattern.test(file)))
    .filter((file) => !inner.some((folder) => file.startsWith(folder)));
}

/** JavaScript is a source if the entries are made from it, or their declarations are. */
function scriptSources(subject: Package, files: readonly string[]): (file: string) => boolean {
  const configs = files
    .filter((file) => /^tsconfig[\w.-]*\.json$/.test(file))
    .map((file) => readText(path.join(subject.root, file)));
  const isDescribed =
    /"(?:allowJs|checkJs)": *true/.test(configs.join()) &&
    /"(?:declaration|composite)": *true/.test(configs.join());
  const entries = declaredFiles(subject, namedFiles).filter(isJavaScriptFile);
  const folder = ["src/", "source/", "sources/"].find((each) =>
    files.some((file) => file.startsWith(each)),
  );
  if (folder === undefined) return (file) => isDescribed && isJavaScriptFile(file);
  const isBuilt = isDescribed || !entries.some((file) => file.startsWith(folder));
  return (file) => isBuilt && isJavaScriptFile(file) && file.startsWith(folder);
}

/** The files that the manifest names for its entries, as `select` picks them. */
export function declaredFiles(subject: Package, select: typeof namedFiles): string[] {
  const requests = listRequests(subject, {}).filter((request) => !request.deep);
  return [...new Set(requests.flatMap((request) => select(subject, request)))];
}

const OTHER_WAYS = 'Pass --build "npm run build" to have it built in a copy';

/** A package without its build output has no API to break, and so would pass any check. */
export function refuseUnbuilt(subject: Package, wasBuilt: boolean): void {
  const absent = declaredFiles(subject, missingFiles).filter(
    (file) => !isFile(path.join(subject.root, file)),
  );
  const patterns = targetFiles(subject.manifest.exports ?? null).filter(
    (target) => target.includes("*") && isPlainScript(target),
  );
  const folders = patterns.map((target) => path.posix.dirname(`${target.split("*")[0]}file`));
  absent.push(
    ...new Set(folders.filter((folder) => !fs.existsSync(path.join(subject.root, folder)))),
  );
  if (absent.length === 0) return;
  const next = wasBuilt
    ? "The --build command must make them."
    : `${OTHER_WAYS}, or build it first.`;
  throw new EvenkeelError(
    `${subject.label} has not been built: its package.json names ${listed(absent)}, which it does not have. ${next}`,
  );
}

/** The published files that a build must have made. */
export function outputsOf({ files }: Package, sources: readonly string[]): string[] {
  const folders = new Set(sources.map((source) => path.posix.dirname(source)));
  const stems = new Set(sources.map(stemOf));
  // What people write sits among the sources, with no source of the same name.
  const isMade = (file: string): boolean =>
    !sources.includes(file) && (!folders.has(path.posix.dirname(file)) || stems.has(stemOf(file)));
  const declarations = [...files].filter((file) => isDeclarationFile(file) && isMade(file));
  const scripts = [...files].filter((file) => isJavaScriptFile(file) && isMade(file));
  // Beside JavaScript sources that are built, declarations are as a rule written by hand.
  const [first, second] = sources.some(isTypeScriptFile)
    ? [declarations, scripts]
    : [scripts, declarations];
  return first.length > 0 ? first : second;
}

/** A checkout writes its files within moments of each other, in no useful order. */
const CHECKOUT_MILLISECONDS = 100;
const LONGEST_CHECKOUT_MILLISECONDS = 2000;

/** The sources that were saved after the last of the outputs. */
export function modifiedSince(
  root: string,
  outputs: readonly string[],
  sources: readonly string[],
): string[] {
  // An incremental build rewrites only the files that changed, so the newest one dates the build.
  const built = newest(root, outputs);
  // A folder's time shows that a source in it was deleted.
  const folders = sourceFolders(sources).filter(
    (folder) => !outputs.some((file) => file.startsWith(folder)),
  );
  return [...sources, ...folders].filter(
    (file) => newest(root, [file]) > built + CHECKOUT_MILLISECONDS,
  );
}

/** Whether the files were written so close together that a checkout, and no build, may have done it. */
export function mayBeCheckedOut(
  root: string,
  outputs: readonly string[],
  sources: readonly string[],
): boolean {
  return newest(root, outputs) - newest(root, sources) < LONGEST_CHECKOUT_MILLISECONDS;
}

function newest(root: string, files: readonly string[]): number {
  return files.reduce(
    (time, file) => Math.max(time, fs.statSync(path.join(root, file)).mtimeMs),
    0,
  );
}

/** The folders below the package's own that hold sources, each with a slash at its end. */
export function sourceFolders(sources: readonly string[]): string[] {
  return [...new Set(sources.map((file) => `${path.posix.dirname(file)}/`))].filter(
    (folder) => folder !== "./",
  );
}

export function refuseStale({ label }: Package, [newer]: readonly string[]): void {
  if (newer === undefined) return;
  throw new EvenkeelError(
    `The build of ${label} is out of date: ${newer} is newer than its output. ` +
      `${OTHER_WAYS}, build it first, or pass --built to trust what is there.`,
  );
}
