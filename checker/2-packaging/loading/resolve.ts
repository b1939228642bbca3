// Where a specifier leads, for Node or for a bundler.

import path from "node:path";
import { recordOf } from "../../../base/files/json.js";
import { type ExportsTarget, exportsTarget } from "../../../base/packages/exports-map.js";
import { packageOf } from "../../../base/packages/names.js";
import type { FileTree, Package } from "../../../base/packages/package.js";
import { resolveExports, resolveImports } from "../../../base/packages/resolve-map.js";
import {
  BUNDLER_ENDINGS,
  bundledFile,
  fileAtUrl,
  manifestIn,
  requiredFile,
  scopeOf,
  withEnding,
} from "../../entries/loading.js";
import type { Platform } from "../../entries/platforms.js";
import type { Mode } from "../../entries/requests.js";
import { isNodeModule } from "./builtins.js";

export interface Loader {
  readonly platform: Platform;
  readonly mode: Mode;
}

export type Located =
  | { readonly is: "file"; readonly file: string }
  /** `isInexact` says that `require` would have found it. */
  | { readonly is: "missing"; readonly file: string; readonly isInexact: boolean }
  /** An `exports` or `imports` map does not offer it. */
  | { readonly is: "closed" };

export interface InPackage {
  readonly is: "package";
  readonly name: string;
  readonly subpath: string;
  /** It came out of `imports`, so even `require` adds no extension to it. */
  readonly isExact?: boolean;
}

export type Resolution =
  | Located
  | InPackage
  | { readonly is: "builtin" }
  /** A URL, a file that an install makes, or a module that the `browser` field leaves out. */
  | { readonly is: "elsewhere" };

export function resolve(
  subject: Package,
  from: string,
  request: string,
  loader: Loader,
): Resolution {
  const specifier = replacementOf(subject, request, loader);
  if (specifier === false) return { is: "elsewhere" };
  if (/^\.\.?(?:\/|$)/.test(specifier)) {
    const folder = specifier === request ? path.posix.dirname(from) : ".";
    const slash = /(?:^|\/)\.\.?$/.test(specifier) ? "/" : "";
    const found = locatePath(subject, path.posix.join(folder, specifier + slash), loader);
    return isInstalledLater(subject, found)
      ? { is: "elsewhere" }
      : replaced(subject, found, loader);
  }
  if (specifier.startsWith("#")) return resolvePrivate(subject, from, specifier, loader);
  if (isNodeModule(specifier)) return { is: "builtin" };
  if (/^[a-z][\w+.-]+:|!/i.test(specifier)) return { is: "elsewhere" };
  const name = packageOf(specifier) ?? specifier;
  const subpath = `.${specifier.slice(name.length)}`;
  if (name === subject.manifest.name) return locateEntry(subject, { subpath }, loader);
  return isVendored(subject, from, name) ? { is: "elsewhere" } : { is: "package", name, subpath };
}

/** Where a subpath of a package leads, for code outside of it. */
export function locateEntry(
  tree: FileTree,
  { subpath, isExact }: Pick<InPackage, "subpath" | "isExact">,
  loader: Loader,
): Located {
  const { exports, main } = mapsOf(tree, ".");
  if (exports !== null) {
    const target = resolveExports(exports, subpath, conditionsOf(loader));
    return target === undefined ? { is: "closed" } : locateTarget(tree, target, loader);
  }
  const locate = isExact ? locateTarget : locatePath;
  if (subpath !== ".") return locate(tree, path.posix.normalize(subpath), loader);
  const named = bundlersField(tree, ".", loader);
  if (named !== undefined) return replaced(tree, locatePath(tree, named, loader), loader);
  const file = requiredFile(tree, ".");
  if (file === undefined) return { is: "missing", file: main, isInexact: false };
  return replaced(tree, { is: "file", file }, loader);
}

function conditionsOf({ platform, mode }: Loader): string[] {
  return [...platform.conditions, mode];
}

function resolvePrivate(subject: Package, from: string, key: string, loader: Loader): Resolution {
  const scope = scopeOf(subject, from);
  const target = resolveImports(mapsOf(subject, scope).imports, key, conditionsOf(loader));
  if (target === undefined || /^(?:#|\.\.?$)/.test(target)) return { is: "closed" };
  if (target.startsWith("./")) return locateTarget(subject, path.posix.join(scope, target), loader);
  const found = resolve(subject, from, target, loader);
  // `require` takes only a file from the map.
  if (found.is === "builtin" && loader.mode === "require" && loader.platform.versions) {
    return { is: "closed" };
  }
  return found.is === "package" ? { ...found, isExact: true } : found;
}

function locateTarget(tree: FileTree, target: string, loader: Loader): Located {
  return locatePath(tree, target, { ...loader, mode: "import" });
}

function locatePath(tree: FileTree, written: string, loader: Loader): Located {
  const isBundler = loader.platform.versions === undefined;
  const isExact = loader.mode === "import" && !isBundler;
  const wanted = loader.mode === "import" ? fileAtUrl(written) : written;
  if (tree.files.has(wanted)) return { is: "file", file: wanted };
  const file = isBundler
    ? bundledFile(tree, wanted, bundlersField(tree, wanted, loader))
    : requiredFile(tree, wanted);
  if (file !== undefined && !isExact) return { is: "file", file };
  return { is: "missing", file: wanted, isInexact: file !== undefined };
}

function bundlersField(tree: FileTree, folder: string, { platform }: Loader): string | undefined {
  const named = platform.fields
    .map((field) => manifestIn(tree, folder)?.[field])
    .find((value) => typeof value === "string" && value !== "");
  return typeof named === "string" ? path.posix.join(folder, named) : undefined;
}

function browserMap(tree: FileTree, { platform }: Loader): Record<string, unknown> {
  return platform.name === "browser" ? recordOf(manifestIn(tree, ".")?.browser) : {};
}

/** What the `browser` field puts in the place of a package. */
function replacementOf(tree: FileTree, specifier: string, loader: Loader): string | false {
  const to = specifier.startsWith(".") ? undefined : browserMap(tree, loader)[specifier];
  return typeof to === "string" || to === false ? to : specifier;
}

/** What the `browser` field puts in the place of a file. An empty module has nothing to follow. */
function replaced(tree: FileTree, found: Located, loader: Loader): Located {
  if (found.is === "closed") return found;
  const [, to] =
    Object.entries(browserMap(tree, loader)).find(
      ([key]) => (withEnding(tree, key, BUNDLER_ENDINGS) ?? fileAtUrl(key)) === found.file,
    ) ?? [];
  if (to === false) return { is: "file", file: "package.json" };
  return typeof to === "string" ? locatePath(tree, path.posix.normalize(to), loader) : found;
}

/** An addon that is compiled on install, or a file of a bundled dependency. */
function isInstalledLater({ manifest }: Package, found: Located): boolean {
  if (found.is !== "missing") return false;
  const isBundled =
    manifest.bundleDependencies.length > 0 && found.file.startsWith("node_modules/");
  return isBundled || /\.node$|(?:^|\/)build\/(?:Release|Debug)\//.test(found.file);
}

/** Whether the package publishes a copy in a `node_modules` folder below its top. */
function isVendored(tree: FileTree, from: string, name: string): boolean {
  const folder = path.posix.dirname(from);
  if (folder === ".") return false;
  const copy = `${folder}/node_modules/${name}`;
  const isThere = tree.files.has(`${copy}/package.json`) || requiredFile(tree, copy) !== undefined;
  return isThere || isVendored(tree, folder, name);
}

interface Maps {
  readonly exports: ExportsTarget;
  readonly imports: ExportsTarget;
  readonly main: string;
}

const maps = new WeakMap<object, Maps>();

function mapsOf(tree: FileTree, folder: string): Maps {
  const raw = manifestIn(tree, folder) ?? {};
  const known = maps.get(raw) ?? {
    exports: exportsTarget(raw.exports),
    imports: exportsTarget(raw.imports),
    main: typeof raw.main === "string" ? path.posix.normalize(raw.main) : "index.js",
  };
  maps.set(raw, known);
  return known;
}
