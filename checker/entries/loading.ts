// How Node loads a package, worked out from its manifest and its list of files.

import path from "node:path";
import { exports as resolveExports } from "resolve.exports";
import {
  formatByExtension,
  isDeclarationFile,
  isPlainScript,
  MAIN_ENDINGS,
  REQUIRE_ENDINGS,
} from "../../base/files/extensions.js";
import { isRecord, readJson } from "../../base/files/json.js";
import { onlyEntry } from "../../base/packages/exports-map.js";
import { importName } from "../../base/packages/names.js";
import type { Package } from "../../base/packages/package.js";
import type { EntryRequest } from "./requests.js";

/** The file that Node would load for the request. Nothing if it would refuse, or not find it. */
export function runtimeFile(subject: Package, request: EntryRequest): string | undefined {
  const subpath = subpathOf(subject, request);
  if (subject.manifest.exports !== undefined) {
    return mappedFiles(subject, request, []).find((file) => subject.files.has(file));
  }
  if (subpath === ".") return mainFile(subject, ".");
  const file = path.posix.normalize(subpath);
  if (request.mode === "import") return subject.files.has(file) ? file : undefined;
  return requiredFile(subject, file) ?? mainFile(subject, file);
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

function subpathOf(subject: Package, { specifier }: EntryRequest): string {
  return `.${specifier.slice(importName(subject.manifest.name).length)}`;
}

function mappedFiles(
  subject: Package,
  request: EntryRequest,
  conditions: readonly string[],
): string[] {
  const { name, exports: all } = subject.manifest;
  const subpath = subpathOf(subject, request);
  const exports = onlyEntry(all, subpath) ?? all;
  try {
    const options = {
      require: request.mode === "require",
      conditions: ["node-addons", ...conditions],
    };
    const targets = resolveExports({ name, exports }, subpath, options) ?? [];
    const files = targets.slice(0, 1).map((target) => path.posix.normalize(target));
    return files.filter((file) => conditions.includes("types") || !isDeclarationFile(file));
  } catch {
    // It throws for a subpath or a condition that the map does not list.
    return [];
  }
}

/** The file that `require` finds for a path inside the package. */
export function requiredFile({ files }: Package, file: string): string | undefined {
  return REQUIRE_ENDINGS.map((ending) => path.posix.normalize(file + ending)).find((candidate) =>
    files.has(candidate),
  );
}

function mainFile(subject: Package, folder: string): string | undefined {
  const main = manifestIn(subject, folder)?.main;
  const named =
    typeof main === "string" ? requiredFile(subject, path.posix.join(folder, main)) : undefined;
  return named ?? requiredFile(subject, path.posix.join(folder, "index"));
}

/** Whether Node, or the compiler for a declaration file, takes the file for an ES module. */
export function isModuleFile(subject: Package, file: string): boolean {
  const format = formatByExtension(file);
  if (format !== undefined || !isPlainScript(file)) return format === "module";
  for (let folder = path.posix.dirname(file); ; folder = path.posix.dirname(folder)) {
    const manifest = manifestIn(subject, folder);
    if (manifest || folder === ".") return manifest?.type === "module";
  }
}

const manifests = new WeakMap<Package, Map<string, unknown>>();

function manifestIn(subject: Package, folder: string): Record<string, unknown> | undefined {
  const file = path.posix.join(folder, "package.json");
  if (!subject.files.has(file)) return undefined;
  const known = manifests.get(subject) ?? new Map<string, unknown>();
  const manifest = known.get(file) ?? readJson(path.join(subject.root, file));
  manifests.set(subject, known.set(file, manifest));
  return isRecord(manifest) ? manifest : undefined;
}
