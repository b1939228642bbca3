import fs from "node:fs";
import path from "node:path";
import { CheckError } from "../errors.js";
import { listed } from "../lists.js";
import { missingFiles, namedFiles } from "../packaging/loading.js";
import {
  type Package,
  isDeclarationFile,
  isFile,
  isJavaScriptFile,
  isTypeScriptFile,
  listFiles,
} from "../sources/package.js";
import { listViews } from "../surface/entries.js";

/** Tests, examples and tool settings are not compiled into what a package publishes. */
const NOT_SOURCE = [
  /(?:^|\/)(?:\.|node_modules\/|__\w+__\/)/,
  /^(?:tests?|test-d|e2e|spec|fixtures|examples?|docs?|bench\w*|scripts|playground)\//,
  /[.-](?:test|test-d|tests|spec|bench|stories)\.\w+$|^[^/]*\.config\.\w+$|^test\.\w+$/,
];

/** The files that the package is built from. None if it publishes what its authors wrote. */
export function sourcesOf(subject: Package): string[] {
  const files = listFiles(subject.root);
  const inner = files.filter((file) => file.endsWith("/package.json") && !subject.files.has(file));
  const named = declaredFiles(subject, namedFiles);
  const isRunFromSource = named.some((file) => file.startsWith("src/"));
  const isCode = (file: string): boolean =>
    isTypeScriptFile(file)
      ? !isDeclarationFile(file)
      : isJavaScriptFile(file) && file.startsWith("src/") && !isRunFromSource;
  return files
    .filter((file) => isCode(file) && !NOT_SOURCE.some((pattern) => pattern.test(file)))
    .filter(
      (file) =>
        !inner.some((manifest) => file.startsWith(manifest.slice(0, -"package.json".length))),
    );
}

/** The files that the manifest names for its entries, as `select` picks them. */
export function declaredFiles(subject: Package, select: typeof namedFiles): string[] {
  const views = listViews(subject, {}).filter((view) => !view.deep);
  return [...new Set(views.flatMap((view) => select(subject, view)))];
}

const OTHER_WAYS = 'Pass --build "npm run build" to have it built in a copy';

/** A package without its build output has no API to break, and so would pass any check. */
export function refuseUnbuilt(subject: Package, wasBuilt: boolean): void {
  const absent = declaredFiles(subject, missingFiles).filter(
    (file) => !isFile(path.join(subject.root, file)),
  );
  if (absent.length === 0) return;
  const next = wasBuilt
    ? "The --build command must make them."
    : `${OTHER_WAYS}, or build it first.`;
  throw new CheckError(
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
  return declarations.length > 0
    ? declarations
    : [...files].filter((file) => isJavaScriptFile(file) && isMade(file));
}

export function stemOf(file: string): string {
  return file.replace(/(?:\.d)?\.(?:[cm]?[jt]s|[jt]sx)$/, "");
}

/** A checkout writes its files within moments of each other, in no useful order. */
const CHECKOUT_MILLISECONDS = 100;

/** The sources that were saved after the last of the outputs. */
export function modifiedSince(
  root: string,
  outputs: readonly string[],
  sources: readonly string[],
): string[] {
  const modified = (file: string): number => fs.statSync(path.join(root, file)).mtimeMs;
  // An incremental build rewrites only the files that changed, so the newest one dates the build.
  const built = outputs.reduce((newest, file) => Math.max(newest, modified(file)), 0);
  return sources.filter((file) => modified(file) > built + CHECKOUT_MILLISECONDS);
}

export function refuseStale({ label }: Package, [newer]: readonly string[]): void {
  if (newer === undefined) return;
  throw new CheckError(
    `The build of ${label} is out of date: ${newer} is newer than its output. ` +
      `${OTHER_WAYS}, build it first, or pass --built to trust what is there.`,
  );
}
