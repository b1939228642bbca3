import path from "node:path";
import { ts } from "../../../base/compiler/typescript.js";
import { declarationNameOf, isDeclarationFile } from "../../../base/files/extensions.js";
import { commonFolder, isWithin } from "../../../base/files/paths.js";
import type { FileTree } from "./tree.js";

/** What the project's `tsconfig` and `jsconfig` files say of its sources. */
export class Configs {
  /** The one that covers the most files comes first. */
  readonly all: readonly ts.ParsedCommandLine[];
  readonly #ofFile = new Map<string, ts.ParsedCommandLine>();
  readonly #ofFolder = new Map<string, ts.ParsedCommandLine>();
  readonly #sources = new Map<string, string>();
  readonly #outputFolders = new Set<string>();

  constructor(tree: FileTree) {
    const isMain = (file: string): boolean => /\/[jt]sconfig\.json$/.test(file);
    // Deeper and plainly named files are read last, so that they win.
    const rank = (file: string): number => file.split("/").length * 2 + Number(isMain(file));
    const files = tree.files
      .filter((file) => /\/[jt]sconfig[^/]*\.json$/.test(file))
      .toSorted((a, b) => rank(a) - rank(b));
    const all = files.flatMap((file) => {
      const config = parseConfig(file);
      if (!config) return [];
      for (const source of config.fileNames) this.#ofFile.set(source, config);
      if (isMain(file)) this.#ofFolder.set(path.posix.dirname(file), config);
      this.#noteOutputs(config, path.posix.dirname(file));
      return config;
    });
    this.all = all.toSorted((a, b) => b.fileNames.length - a.fileNames.length);
  }

  /** The options of the config that includes the file, or else of the nearest one above it. */
  optionsFor(file: string): ts.CompilerOptions | undefined {
    const own = this.#ofFile.get(file) ?? this.#ofFolder.get(file);
    const parent = path.posix.dirname(file);
    return own?.options ?? (parent === file ? undefined : this.optionsFor(parent));
  }

  /** The source that an output file is built from, whether or not it has been built. */
  sourceOf(output: string): string | undefined {
    return this.#sources.get(output);
  }

  isOutput(file: string): boolean {
    if (this.#ofFile.has(file)) return false;
    for (const folder of this.#outputFolders) if (isWithin(file, folder)) return true;
    return false;
  }

  #noteOutputs(config: ts.ParsedCommandLine, home: string): void {
    const { outDir, declarationDir, rootDir, composite } = config.options;
    const sources = config.fileNames.filter((file) => !isDeclarationFile(file));
    const bases = rootDir ? [rootDir] : [home, ...(composite ? [] : [commonFolder(sources)])];
    for (const folder of [outDir, declarationDir]) {
      if (folder === undefined || isWithin(home, folder)) continue;
      this.#outputFolders.add(folder);
      for (const base of bases) {
        for (const source of sources.filter((each) => isWithin(each, base))) {
          const stem = folder + source.slice(base.length);
          this.#sources.set(declarationNameOf(stem), source);
        }
      }
    }
  }
}

function parseConfig(file: string): ts.ParsedCommandLine | undefined {
  const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic: (): void => undefined };
  return ts.getParsedCommandLineOfConfigFile(file, undefined, host);
}
