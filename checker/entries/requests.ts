import path from "node:path";
import picomatch from "picomatch";
import semver from "semver";
import {
  describedNameOf,
  isDeclarationFile,
  isImportableAsset,
  isJavaScriptFile,
  isPlainScript,
  isTypeScriptFile,
  shortestSpecifier,
  stemOf,
  withoutFormat,
} from "../../base/files/extensions.js";
import { isRecord } from "../../base/files/json.js";
import { subpathMap, targetFiles } from "../../base/packages/exports-map.js";
import { importName } from "../../base/packages/names.js";
import { type Package, commandsOf, textIn } from "../../base/packages/package.js";
import type { Settings } from "../config/settings.js";

export type Mode = "import" | "require";

/** One way to ask for an entry: its specifier, by `import` or by `require`. */
export interface EntryRequest {
  /** The subpath as findings name it, such as `.` or `./http`. */
  readonly entry: string;
  readonly mode: Mode;
  readonly specifier: string;
  /** Reachable only because the package has no `exports` map. */
  readonly deep: boolean;
}

export const MODES: readonly Mode[] = ["import", "require"];

/** The version of the compiler that `typesVersions` is read for. */
export const COMPILER_VERSION = "6.0.2";

/** Every way that might load the package, the main entry first. Some may resolve to nothing. */
export function listRequests(
  subject: Package,
  { include, exclude = [] }: Settings["entries"],
): EntryRequest[] {
  const included = include && matcher(include);
  const excluded = matcher(exclude);
  const listed = subpathMap(subject.manifest.exports ?? null);
  const wanted = ({ entry }: EntryRequest): boolean =>
    !excluded(entry) &&
    (included ? included(entry) : Object.hasOwn(listed, entry) || !isChunk(entry));
  const requests = subject.manifest.exports === undefined ? unmapped(subject) : mapped(subject);
  const distinct = new Map(
    requests.map((request) => [`${request.mode} ${request.specifier}`, request]),
  );
  return [...distinct.values()].filter(wanted).toSorted((a, b) => rank(a) - rank(b));
}

function rank({ entry, deep }: EntryRequest): number {
  return (deep ? 1000 : 0) + entry.split("/").length;
}

function matcher(globs: readonly string[]): (entry: string) => boolean {
  const bare = (subpath: string): string => subpath.replace(/^\.\//, "");
  const matches = picomatch(globs.map(bare), { dot: true });
  return (entry) => globs.includes(entry) || (entry !== "." && matches(bare(entry)));
}

/** Bundlers name shared files by a hash of their content, such as `index-B2xk9_Qa.js`. */
function isChunk(entry: string): boolean {
  const stem = stemOf(path.posix.basename(entry)).replace(/\.d$/, "");
  const hash = /[-.]([\w-]{8})$/.exec(stem)?.[1] ?? /(?:^|[-.])([\da-f]{8,})$/.exec(stem)?.[1];
  if (hash === undefined) return false;
  if (stem.startsWith("chunk")) return true;
  return !NOT_HASHES.some((pattern) => pattern.test(hash));
}

/** Eight characters that are words, a locale or a date. */
const NOT_HASHES = [
  /^(?:[a-z]{2,}|[A-Z][a-z]{2,}|[-_])+\d*$/,
  /^[a-z\d]+(?:-[a-z\d]+)+$/,
  /^[a-z]+\d+[a-z]{3,}$/,
  /^[A-Z]+$/,
  /^[a-z]{2}-[A-Z][a-z]+$|^[a-z]+-[A-Z]{2}$/,
  /^\d+$/,
];

function requestsOf(subject: Package, entry: string, deep: boolean): EntryRequest[] {
  const specifier = importName(subject.manifest.name) + entry.slice(1);
  return MODES.map((mode) => ({ entry, mode, specifier, deep }));
}

function mapped(subject: Package): EntryRequest[] {
  const subpaths = Object.entries(subpathMap(subject.manifest.exports ?? null));
  return subpaths
    .flatMap(([key, target]) => expand(key, targetFiles(target), subject))
    .flatMap((entry) => requestsOf(subject, entry, false));
}

/** The subpaths that a key stands for: itself, or one for each file that its wildcard matches. */
function expand(key: string, targets: readonly string[], subject: Package): string[] {
  if (!key.includes("*")) return key.endsWith("/") ? [] : [key];
  const loadable = currentFiles(subject).flatMap((file) => {
    if (isDeclarationFile(file)) return [file, describedNameOf(file)];
    return isPlainScript(file) || isImportableAsset(file) ? [file] : [];
  });
  return targets.flatMap((target) => {
    const parts = path.posix.normalize(target).split("*");
    return loadable.flatMap((file) => {
      const star = starIn(file, parts);
      // The compiler lets no consumer write the extension of a TypeScript file.
      const isEntry = star !== undefined && !isTypeScriptFile(star) && !isAccessory(file);
      return isEntry ? key.replace("*", () => star) : [];
    });
  });
}

/** What makes the file's name when it stands between each two of the parts. */
function starIn(file: string, parts: readonly string[]): string | undefined {
  const [prefix = ""] = parts;
  if (parts.length < 2 || !file.startsWith(prefix)) return undefined;
  const length = (file.length - parts.join("").length) / (parts.length - 1);
  const star = file.slice(prefix.length, prefix.length + length);
  return length > 0 && parts.join(star) === file ? star : undefined;
}

function unmapped(subject: Package): EntryRequest[] {
  const { current } = typesVersions(subject);
  const redirected = Object.entries(current)
    .filter(([key]) => key !== "*")
    .flatMap(([key, targets]) => expand(`./${key.replace(/^\.\/?/, "")}`, targets, subject))
    .map(shortestSpecifier);
  const commands = Object.values(commandsOf(subject)).map((file) => path.posix.normalize(file));
  const files = currentFiles(subject).filter(
    (file) =>
      !isAccessory(file) &&
      !commands.includes(describedNameOf(file)) &&
      !isGlobalScript(subject, file),
  );
  const rootOfTypes = current["*"]?.[0]?.replace(/^\.\//, "").split("*")[0] ?? "";
  return [
    ...[".", ...redirected].flatMap((entry) => requestsOf(subject, entry, false)),
    ...files.flatMap((file) => {
      const moved = isDeclarationFile(file) && file.startsWith(rootOfTypes);
      return deepRequests(subject, moved ? file.slice(rootOfTypes.length) : file);
    }),
  ];
}

/** The published files, without the declarations that are meant for other compilers. */
function currentFiles(subject: Package): string[] {
  const { others } = typesVersions(subject);
  return [...subject.files].filter((file) => !others.some((prefix) => file.startsWith(prefix)));
}

/** A declaration file that is no module offers nothing to import. */
function isGlobalScript(subject: Package, file: string): boolean {
  if (!isDeclarationFile(file)) return false;
  return !/^(?:export|import)\b|\bdeclare module\b|[;}/]\s*export[\s{*]/m.test(
    textIn(subject, file),
  );
}

function deepRequests(subject: Package, published: string): EntryRequest[] {
  if (published.endsWith("/package.json")) {
    const requests = requestsOf(subject, `./${path.posix.dirname(published)}`, true);
    return requests.filter((request) => request.mode === "require");
  }
  const file = describedNameOf(published);
  // `name/index.js` is only a longer way to write the main entry.
  if (!isJavaScriptFile(file) || withoutFormat(file) === "index.js") return [];
  const name = importName(subject.manifest.name);
  const short = shortestSpecifier(file);
  return [
    { entry: `./${short}`, mode: "import", specifier: `${name}/${file}`, deep: true },
    { entry: `./${short}`, mode: "require", specifier: `${name}/${short}`, deep: true },
  ];
}

/** Tests, examples and tool settings that were published along with the package. */
function isAccessory(file: string): boolean {
  const folder = /(?:^|\/)(?:\.|__\w+__\/|node_modules\/)|^(?:tests?|examples?|docs|bench\w*)\//;
  return folder.test(file) || /[.-](?:test|spec)\.|^[^/]*\.conf(?:ig)?\.|^test\./.test(file);
}

interface TypesVersions {
  /** The mapping that applies to the compiler in use. */
  readonly current: Record<string, string[]>;
  /** How the paths start that hold declarations for other compilers. */
  readonly others: string[];
}

function typesVersions({ manifest }: Package): TypesVersions {
  const mappings = Object.entries(manifest.typesVersions).map(([range, paths]) => {
    const entries = Object.entries(isRecord(paths) ? paths : {});
    const strings = (list: unknown): string[] =>
      [list].flat().filter((to) => typeof to === "string");
    return { range, paths: Object.fromEntries(entries.map(([key, list]) => [key, strings(list)])) };
  });
  const applies = mappings.find(({ range }) => semver.satisfies(COMPILER_VERSION, range));
  const folders = ({ paths }: { paths: Record<string, string[]> }): string[] =>
    Object.values(paths)
      .flat()
      .map((target) => path.posix.normalize(target).split("*")[0] ?? "");
  const inUse = applies ? folders(applies) : [];
  return {
    current: applies?.paths ?? {},
    others: mappings
      .flatMap(folders)
      .filter((prefix) => !inUse.some((used) => used.startsWith(prefix)) && prefix !== ""),
  };
}
