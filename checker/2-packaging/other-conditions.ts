// Where the conditions of a manifest lead consumers other than Node, told without a compiler.

import path from "node:path";
import { isDeepStrictEqual } from "node:util";
import semver from "semver";
import { isDeclarationFile, isTypeScriptFile, typedNamesOf } from "../../base/files/extensions.js";
import { readJson, recordOf } from "../../base/files/json.js";
import {
  type ExportsTarget,
  exportsTarget,
  subpathMap,
  targetFiles,
} from "../../base/packages/exports-map.js";
import { type Package, textIn } from "../../base/packages/package.js";
import { COMPILER_VERSION } from "../entries/requests.js";
import { type Pair, mapPair } from "../pair.js";

/** A key of `exports` or `imports` that gives a bundler other declarations than it gives Node. */
export interface Fork {
  readonly key: string;
  readonly node: string | undefined;
  readonly bundler: string | undefined;
}

const NODE = ["node", "import"];
const BUNDLERS = [["import"], ["browser", "import"]];
const FOLLOWED = [NODE, ["node", "require"], ...BUNDLERS];
const PLAIN_CONDITION = /^(?:types|import|require|default)$/;

export function forksOf(subject: Package): Fork[] {
  return branchingKeys(subject).flatMap(([key, target]) => {
    const node = declarationsFor(subject, target, NODE);
    const others = new Set(BUNDLERS.map((each) => declarationsFor(subject, target, each)));
    return [...others].flatMap((bundler) => (bundler === node ? [] : { key, node, bundler }));
  });
}

/** The declarations that a frozen report lacks, since it was made for Node's conditions alone. */
export function unrecordedForks(subject: Package): string[] {
  const { unrecorded = new Set() } = subject;
  const isLacking = (file: string | undefined): boolean => unrecorded.has(file ?? "");
  // A key that it lacks for Node too is one that nothing leads to.
  const forks = forksOf(subject).filter(
    ({ node, bundler }) => isLacking(bundler) && !isLacking(node),
  );
  return [...new Set(forks.flatMap(({ bundler }) => bundler ?? []))];
}

/** The declarations that only a condition such as `deno` leads to, and that differ from the rest. */
export function unreachedDeclarations(subject: Package): string[] {
  const entries = branchingKeys(subject).filter(([key]) => !key.startsWith("#"));
  const unreached = entries.flatMap(([, target]) => {
    const followed = FOLLOWED.flatMap((each) => declarationsFor(subject, target, each) ?? []);
    const named = targetFiles(target).flatMap((file) => typedFile(subject, file) ?? []);
    const isCopy = (file: string): boolean =>
      followed.some((each) => each === file || textIn(subject, each) === textIn(subject, file));
    return named.filter((file) => isDeclarationFile(file) && !isCopy(file));
  });
  return [...new Set(unreached)];
}

/** The ranges of compilers that the manifest has separate declarations for. */
export function compilerRanges({ manifest }: Package): string[] {
  const conditions = conditionsIn(manifest.exports ?? null);
  const versioned = conditions.flatMap((each) => /^types@(.*)/.exec(each)?.[1] ?? []);
  return [...new Set([...Object.keys(manifest.typesVersions), ...versioned])];
}

/** Whether a bundler or an older compiler may see a change where Node sees none. */
export function mayDifferForOthers(packages: Pair<Package>): boolean {
  const { old, new: next } = packages;
  if (!isDeepStrictEqual(compilerRanges(old), compilerRanges(next))) return true;
  const forks = mapPair(packages, forksOf);
  if (forks.old.length + forks.new.length === 0) return false;
  const isEdited = (file: string): boolean =>
    isTypeScriptFile(file) && (!next.files.has(file) || textIn(old, file) !== textIn(next, file));
  return (
    !isDeepStrictEqual(forks.old, forks.new) ||
    !isDeepStrictEqual(old.manifest.dependencies, next.manifest.dependencies) ||
    [...old.files].some(isEdited)
  );
}

/** The keys that have other conditions than the plain ones, a wildcard once for each of its files. */
function branchingKeys(subject: Package): [string, ExportsTarget][] {
  const { imports } = recordOf(readJson(path.join(subject.root, "package.json")));
  const keys = Object.entries({
    ...subpathMap(subject.manifest.exports ?? null),
    ...recordOf(imports),
  });
  return keys.flatMap(([key, value]): [string, ExportsTarget][] => {
    const target = exportsTarget(value);
    if (conditionsIn(target).every((each) => PLAIN_CONDITION.test(each))) return [];
    if (!key.includes("*")) return [[key, target]];
    const filled = (star: string): ExportsTarget =>
      exportsTarget(
        JSON.parse(JSON.stringify(target).replaceAll("*", () => JSON.stringify(star).slice(1, -1))),
      );
    return starsOf(subject, target).map((star) => [key.replace("*", () => star), filled(star)]);
  });
}

function starsOf({ files, unrecorded = new Set() }: Package, target: ExportsTarget): string[] {
  const typed = [...files, ...unrecorded].filter(isTypeScriptFile);
  const patterns = targetFiles(target).map((file) => path.posix.normalize(file));
  const stars = [...patterns, ...patterns.flatMap(typedNamesOf)].flatMap((pattern) => {
    const [prefix = "", suffix] = pattern.split("*");
    if (suffix === undefined) return [];
    const fitting = typed.filter((file) => file.startsWith(prefix) && file.endsWith(suffix));
    return fitting.map((file) => file.slice(prefix.length, file.length - suffix.length));
  });
  return [...new Set(stars)];
}

function conditionsIn(target: ExportsTarget): string[] {
  if (Array.isArray(target)) return target.flatMap(conditionsIn);
  if (target === null || typeof target === "string") return [];
  return Object.entries(target).flatMap(([key, inner]) => [key, ...conditionsIn(inner)]);
}

/** The compiler goes on through the targets that apply, until one has types or is `null`. */
function declarationsFor(
  subject: Package,
  target: ExportsTarget,
  conditions: readonly string[],
): string | undefined {
  const applies = (key: string): boolean =>
    ["types", "default", ...conditions].includes(key) ||
    (key.startsWith("types@") && semver.satisfies(COMPILER_VERSION, key.slice("types@".length)));
  const leaves = (each: ExportsTarget): (string | null)[] => {
    if (Array.isArray(each)) return each.flatMap(leaves);
    if (each === null || typeof each === "string") return [each];
    return Object.entries(each).flatMap(([key, inner]) => (applies(key) ? leaves(inner) : []));
  };
  const files = leaves(target).map((file) => file && typedFile(subject, file));
  return files.find((file) => file !== undefined) ?? undefined;
}

function typedFile({ files, unrecorded }: Package, target: string): string | undefined {
  const file = path.posix.normalize(target);
  const names = isTypeScriptFile(file) ? [file] : typedNamesOf(file).filter(isTypeScriptFile);
  return names.find((name) => files.has(name) || unrecorded?.has(name));
}
