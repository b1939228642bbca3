// How Node loads a package, worked out from its manifest and its list of files.

import path from "node:path";
import {
  formatByExtension,
  isDeclarationFile,
  isPlainScript,
  MAIN_ENDINGS,
  REQUIRE_ENDINGS,
} from "../../base/files/extensions.js";
import { isRecord, readJson } from "../../base/files/json.js";
import { importName } from "../../base/packages/names.js";
import type { FileTree, Package } from "../../base/packages/package.js";
import { resolveExports } from "../../base/packages/resolve-map.js";
import { admitsOlderNode } from "./platforms.js";
import type { EntryRequest } from "./requests.js";

/**
 * The file that Node would load for the request. Nothing if it would refuse, or not find it.
 * `module-sync`, which only a recent Node takes, is the last resort.
 */
export function runtimeFile(subject: Package, request: EntryRequest): string | undefined {
  const subpath = subpathOf(subject, request);
  if (subject.manifest.exports !== undefined) {
    const find = (conditions: readonly string[]): string | undefined =>
      mappedFiles(subject, request, conditions).find((file) => subject.files.has(file));
    return find([]) ?? (admitsOlderNode(subject.manifest) ? undefined : find(["module-sync"]));
  }
  if (subpath === ".") return mainFile(subject, ".");
  const file = path.posix.normalize(subpath);
  if (request.mode === "import") return subject.files.has(file) ? file : undefined;
  return requiredFile(subject, file);
}

/** The files that the manifest names for the request, whether or not the package has them. */
export function namedFiles(subject: Package, request: EntryRequest): string[] {
  const { main, types, exports } = subject.manifest;
  if (exports !== undefined) {
    return [
      ...new Set([
        ...mappedFiles(subject, request, []),
        ...mappedFiles(subject, request, ["types"]),
      ]),
    ];
  }
  const named = request.entry === "." ? [main, types] : [];
  return named.flatMap((file) => (file === undefined ? [] : path.posix.normalize(file)));
}

/** The files that the manifest names for the request, and that the package does not publish. */
export function missingFiles(subject: Package, request: EntryRequest): string[] {
  const isLegacy = subject.manifest.exports === undefined;
  const endings = isLegacy ? MAIN_ENDINGS : [""];
  const isThere = (file: string): boolean =>
    endings.some((ending) => subject.files.has(path.posix.normalize(file + ending)));
  return namedFiles(subject, request).filter((file) => !isThere(file));
}

export function subpathOf(subject: Package, { specifier }: EntryRequest): string {
  return `.${specifier.slice(importName(subject.manifest.name).length)}`;
}

function mappedFiles(
  subject: Package,
  request: EntryRequest,
  conditions: readonly string[],
): string[] {
  const all = ["node", "node-addons", request.mode, ...conditions];
  const target = resolveExports(subject.manifest.exports ?? null, subpathOf(subject, request), all);
  const files = target === undefined ? [] : [fileAtUrl(target)];
  return files.filter((file) => conditions.includes("types") || !isDeclarationFile(file));
}

/** The targets of a map, and the paths that an ES module imports, are URLs. */
export function fileAtUrl(url: string): string {
  const file = path.posix.normalize(url.replace(/[?#].*/s, "").replaceAll("\\", "/"));
  try {
    return decodeURI(file);
  } catch {
    return file;
  }
}

/** The file that `require` finds for a path inside the package. */
export function requiredFile(tree: FileTree, file: string): string | undefined {
  const isFolder = file === "." || file.endsWith("/");
  return (isFolder ? undefined : withEnding(tree, file, FILE_ENDINGS)) ?? mainFile(tree, file);
}

const FILE_ENDINGS = REQUIRE_ENDINGS.filter((ending) => !ending.startsWith("/"));

/** The file that a bundler finds. `main` is what the folder's manifest names for that bundler. */
export function bundledFile(tree: FileTree, file: string, main?: string): string | undefined {
  const stems = [file, main, path.posix.join(file, "index")];
  const found = stems.map((stem) => stem && withEnding(tree, stem, BUNDLER_ENDINGS));
  return found.find(Boolean) ?? requiredFile(tree, file);
}

export const BUNDLER_ENDINGS = ["", ".mjs", ".js", ".cjs", ".jsx", ".ts", ".tsx", ".json"];

export function withEnding(
  { files }: FileTree,
  file: string,
  endings: readonly string[],
): string | undefined {
  const ending = endings.find((each) => files.has(path.posix.normalize(file + each)));
  return ending === undefined ? undefined : path.posix.normalize(file + ending);
}

function mainFile(tree: FileTree, folder: string): string | undefined {
  const main = manifestIn(tree, folder)?.main;
  const named =
    typeof main === "string"
      ? withEnding(tree, path.posix.join(folder, main), REQUIRE_ENDINGS)
      : undefined;
  return named ?? withEnding(tree, path.posix.join(folder, "index"), FILE_ENDINGS.slice(1));
}

/** Whether Node, or the compiler for a declaration file, takes the file for an ES module. */
export function isModuleFile(tree: FileTree, file: string): boolean {
  return isPlainScript(file) && declaredFormat(tree, file) === "module";
}

/** What the extension or the nearest manifest says. If neither does, the syntax decides. */
export function declaredFormat(tree: FileTree, file: string): "module" | "commonjs" | undefined {
  const type = formatByExtension(file) ?? manifestIn(tree, scopeOf(tree, file))?.type;
  return type === "module" || type === "commonjs" ? type : undefined;
}

/** The folder of the manifest that is nearest to the file. */
export function scopeOf(tree: FileTree, file: string): string {
  const folder = path.posix.dirname(file);
  return folder === "." || manifestIn(tree, folder) ? folder : scopeOf(tree, folder);
}

const manifests = new WeakMap<FileTree, Map<string, unknown>>();

export function manifestIn(subject: FileTree, folder: string): Record<string, unknown> | undefined {
  const file = path.posix.join(folder, "package.json");
  if (!subject.files.has(file)) return undefined;
  const known = manifests.get(subject) ?? new Map<string, unknown>();
  const manifest = known.get(file) ?? readJson(path.join(subject.root, file));
  manifests.set(subject, known.set(file, manifest));
  return isRecord(manifest) ? manifest : undefined;
}
