import fs from "node:fs";
import path from "node:path";
import { pathMappingOf } from "../../../base/compiler/internals.js";
import { ts } from "../../../base/compiler/typescript.js";
import { isFile, realFolder } from "../../../base/files/disk.js";
import { isDeclarationFile, isJavaScriptSource } from "../../../base/files/extensions.js";
import { isWithin } from "../../../base/files/paths.js";
import { readText } from "../../../base/files/text.js";
import { remembered } from "../../../base/lists.js";
import { packageOf, typesPackageOf } from "../../../base/packages/names.js";
import type { OldVersion } from "../library/old-version.js";
import type { Configs } from "./configs.js";
import type { FileTree } from "./tree.js";

const { CommonJS, ESNext } = ts.ModuleKind;

/** A bundler's rules accept nearly all that any other setting does. */
export const LENIENT: ts.CompilerOptions = {
  module: ts.ModuleKind.Preserve,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  allowJs: true,
  jsx: ts.JsxEmit.Preserve,
};

/** An imaginary project, in which a version that is not installed appears to be. */
export const MOUNT = "/evenkeel-old-version";

interface Strategy {
  readonly options: ts.CompilerOptions;
  readonly cache: ts.ModuleResolutionCache;
}

/** Resolves each import by the config of the file that makes it, and the package to its old types. */
export class Resolver {
  readonly host: ts.ModuleResolutionHost = {
    fileExists: remembered(
      (file) =>
        this.#tree.has(file) || isFile(this.#unmount(file)) || this.#source(file) !== undefined,
    ),
    directoryExists: remembered(
      (folder) =>
        folder.startsWith(MOUNT) ||
        fs.existsSync(folder) ||
        this.#configs.isOutput(this.#real(folder)),
    ),
    readFile: remembered((file) =>
      isFile(this.#unmount(file)) ? readText(this.#unmount(file)) : undefined,
    ),
    realpath: remembered((file) =>
      fs.existsSync(file) ? realFolder(file) : this.#real(this.#unmount(file)),
    ),
  };
  readonly #tree: FileTree;
  readonly #configs: Configs;
  readonly #old: OldVersion;
  readonly #strategies = new Map<ts.CompilerOptions | undefined, Strategy[]>();
  readonly #realFolders = new Map<string, string>();

  constructor(tree: FileTree, configs: Configs, old: OldVersion) {
    this.#tree = tree;
    this.#configs = configs;
    this.#old = old;
  }

  resolve(
    specifier: string,
    from: string,
    mode: ts.ResolutionMode,
  ): ts.ResolvedModuleFull | undefined {
    const { name, standIn } = this.#old;
    const isOwn = packageOf(specifier) === name;
    const origin = isOwn && standIn !== undefined ? `${MOUNT}/use.ts` : from;
    const config = this.#tree.has(origin) ? this.#configs.optionsFor(origin) : undefined;
    const modes = mode === CommonJS ? ([CommonJS, ESNext] as const) : ([ESNext, CommonJS] as const);
    let untyped: ts.ResolvedModuleFull | undefined;
    for (const { options, cache } of this.#strategiesFor(config)) {
      for (const each of modes) {
        const found = ts.resolveModuleName(
          specifier,
          origin,
          options,
          this.host,
          cache,
          undefined,
          each,
        ).resolvedModule;
        if (found && !isJavaScriptSource(found.resolvedFileName)) return this.#redirected(found);
        if (found && this.#tree.has(found.resolvedFileName)) return this.#redirected(found);
        untyped ??= found;
      }
    }
    // The JavaScript of other packages is not worth loading; that of the package is all it has.
    return untyped && this.isLibrary(untyped.resolvedFileName)
      ? { ...untyped, isExternalLibraryImport: false }
      : undefined;
  }

  isLibrary(file: string): boolean {
    return this.#old.roots.some(
      (root) => isWithin(file, root) && !file.includes("/node_modules/", root.length),
    );
  }

  /** A sibling in the workspace is read from its sources, which the migration edits too. */
  #redirected(found: ts.ResolvedModuleFull): ts.ResolvedModuleFull {
    const file = this.#source(found.resolvedFileName) ?? found.resolvedFileName;
    if (!this.#tree.has(file)) return found;
    return {
      resolvedFileName: file,
      extension: path.extname(file),
      isExternalLibraryImport: false,
    };
  }

  #unmount(file: string): string {
    if (!file.startsWith(MOUNT)) return file;
    const { name, standIn = "", roots } = this.#old;
    const types = roots.find((root) => root.includes("/@types/")) ?? MOUNT;
    const [own, typed] = [
      `${MOUNT}/node_modules/${name}`,
      `${MOUNT}/node_modules/${typesPackageOf(name)}`,
    ];
    if (isWithin(file, typed)) return types + file.slice(typed.length);
    return isWithin(file, own) ? standIn + file.slice(own.length) : file;
  }

  #source(output: string): string | undefined {
    if (!isDeclarationFile(output)) return undefined;
    const real = this.#real(output);
    const source = this.#configs.sourceOf(real);
    return source !== undefined && this.isLibrary(real) && isFile(real) ? undefined : source;
  }

  /** Follows the link by which a package is installed, for a file that need not exist. */
  #real(file: string): string {
    const folder = /^.*\/node_modules\/(?:@[^/]+\/)?[^/@]+/.exec(file)?.[0];
    if (folder === undefined) return file;
    const real =
      this.#realFolders.get(folder) ?? (fs.existsSync(folder) ? realFolder(folder) : folder);
    this.#realFolders.set(folder, real);
    return real + file.slice(folder.length);
  }

  #strategiesFor(config: ts.CompilerOptions | undefined): Strategy[] {
    const known = this.#strategies.get(config);
    if (known) return known;
    const own: ts.CompilerOptions = {
      ...pathMappingOf(config ?? {}),
      rootDirs: config?.rootDirs,
      moduleSuffixes: config?.moduleSuffixes,
      ...LENIENT,
      customConditions: ["node", ...(config?.customConditions ?? [])],
    };
    const strategies = [own, { ...own, resolvePackageJsonExports: false }].map((options) => ({
      options,
      cache: ts.createModuleResolutionCache(this.#tree.root, (name) => name, options),
    }));
    this.#strategies.set(config, strategies);
    return strategies;
  }
}
