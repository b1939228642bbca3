import { isBuiltin } from "node:module";
import { STANDARD_FOLDER, standardFile } from "../../base/compiler/standard-library.js";
import { parse, ts } from "../../base/compiler/typescript.js";
import { isJsonFile, isTypeScriptFile } from "../../base/files/extensions.js";
import { remembered } from "../../base/lists.js";
import { onlyEntry } from "../../base/packages/exports-map.js";
import { isDevelopmentOnly } from "../../base/packages/manifest.js";
import { importName, packageOf } from "../../base/packages/names.js";
import { type Package, textIn } from "../../base/packages/package.js";
import type { Mode, EntryRequest } from "../entries/requests.js";
import { type ConsumerOptions, compilerOptionsOf } from "./compiler-options.js";
import { Installation } from "./installation.js";

type Resolution = ts.ResolvedModuleWithFailedLookupLocations;

/** What a consumer has once, whichever version of the package it installs. */
export interface Environment {
  /** What it sets to resolve modules otherwise than Node does. */
  readonly resolution: ConsumerOptions;
  /** The folder of `@types/node`. */
  readonly nodeTypes: string;
  /** Peers, each with the folder to resolve it from. */
  readonly peers: ReadonlyMap<string, string>;
  /** Parsed files, which every program of one comparison shares. */
  readonly parsed: Map<string, ts.SourceFile>;
  /** Whether `@types/node` is loaded. It is, once either version turns out to need it. */
  node: boolean;
  /** Whether relative imports may omit their extension, as they may under a bundler. */
  lenient: boolean;
}

/** An import that some file of a program makes. */
export interface Import {
  readonly literal: ts.StringLiteralLike;
  /** The file that it resolves to, if that has types. */
  readonly target: string | undefined;
  /** It fails under Node's rules, and would resolve under a bundler's. */
  readonly needsBundler: boolean;
}

/** An imaginary consumer's project, with one version of the package installed in it. */
export class ConsumerProject {
  readonly subject: Package;
  readonly environment: Environment;
  /** Where consumer files appear to be. Nothing is written there. */
  readonly folder: string;
  /** The imports of each file that a program has loaded. */
  readonly imports: Map<string, readonly Import[]> = new Map();
  readonly installation: Installation;
  readonly #hoists: boolean;
  readonly #files: ts.ModuleResolutionHost;
  readonly #consumer: string;
  readonly #resolved = remembered((from) =>
    remembered((mode: ts.ResolutionMode) =>
      remembered((specifier) => this.#resolveAnew(specifier, mode, from)),
    ),
  );
  readonly #options: ts.CompilerOptions;
  readonly #resolutions: ts.ModuleResolutionCache;

  /** `hoists` lets the consumer import the package's dependencies, wherever they are installed. */
  constructor(subject: Package, environment: Environment, hoists: boolean = subject.local) {
    this.#hoists = hoists;
    this.subject = subject;
    this.environment = environment;
    this.#options = compilerOptionsOf(environment.resolution);
    this.#resolutions = ts.createModuleResolutionCache("/", (name) => name, this.#options);
    this.installation = new Installation(subject);
    this.#files = this.installation.host;
    this.folder = this.installation.folder;
    this.#consumer = `${this.folder}/use.ts`;
  }

  /** The path of a file inside the package; nothing for any other file. */
  relative(file: string): string | undefined {
    return this.installation.relative(file);
  }

  /** The declaration file that a consumer gets for a specifier. */
  typesOf({ specifier, mode }: Pick<EntryRequest, "specifier" | "mode">): string | undefined {
    return typedTarget(this.resolve(specifier, resolutionMode(mode)));
  }

  resolve(specifier: string, mode: ts.ResolutionMode, from: string = this.#consumer): Resolution {
    return this.#resolved(from)(mode)(specifier);
  }

  #resolveAnew(specifier: string, mode: ts.ResolutionMode, from: string): Resolution {
    const name = packageOf(specifier);
    const own = name === importName(this.subject.manifest.name);
    const isHoisted = this.#hoists && from.startsWith(`${this.folder}/`);
    const base = own
      ? this.folder
      : (this.environment.peers.get(name ?? "") ?? (isHoisted ? this.subject.root : undefined));
    const narrow = own ? this.#narrowedTo(`.${specifier.slice(name.length)}`) : undefined;
    const result = ts.resolveModuleName(
      specifier,
      base === undefined ? from : `${base}/use.ts`,
      this.#options,
      narrow ?? this.#files,
      narrow ? undefined : this.#resolutions,
      undefined,
      mode,
    );
    // A subpath that this version lacks must not be found in a copy further up the tree.
    const file = result.resolvedModule?.resolvedFileName;
    return own && file && !this.relative(file) ? { resolvedModule: undefined } : result;
  }

  /** The compiler reads every key of `exports` for each entry, so it is shown only the one in question. */
  #narrowedTo(subpath: string): ts.ModuleResolutionHost | undefined {
    const { name, version, exports } = this.subject.manifest;
    const only = onlyEntry(exports, subpath);
    const isOwn = (file: string): boolean =>
      [this.installation.mount, this.subject.root].some((home) => file === `${home}/package.json`);
    const readFile = (file: string): string | undefined =>
      isOwn(file) ? JSON.stringify({ name, version, exports: only }) : this.#files.readFile(file);
    return only && subpath !== "." ? { ...this.#files, readFile } : undefined;
  }

  /** The files that loading `file` brings in, itself included. */
  reachedFrom(file: string): Set<string> {
    const reached = new Set([file]);
    for (const each of reached) for (const { target } of this.linksOf(each)) reached.add(target);
    return reached;
  }

  /** What a loaded file imports or refers to, `@types/node` aside. */
  linksOf(file: string): { specifier: string; target: string }[] {
    const parsed = this.environment.parsed.get(file);
    const links = [
      ...(this.imports.get(file) ?? []).map(({ literal, target }) => ({
        specifier: literal.text,
        target,
      })),
      ...(parsed?.referencedFiles ?? []).map(({ fileName }) => ({
        specifier: ".",
        target: ts.resolveTripleslashReference(fileName, file),
      })),
      ...(parsed?.typeReferenceDirectives ?? []).map(({ fileName }) => ({
        specifier: fileName,
        target:
          fileName === "node"
            ? undefined
            : this.#resolveTypes(fileName, file).resolvedTypeReferenceDirective?.resolvedFileName,
      })),
    ];
    return links.flatMap(({ specifier, target }) =>
      target && this.environment.parsed.has(target) ? { specifier, target } : [],
    );
  }

  /**
   * A program of the given files. `sources` holds the text of those that are not on disk.
   * `options` must not bear on how modules are resolved.
   */
  createProgram(
    roots: readonly string[],
    sources?: ReadonlyMap<string, string>,
    options?: ts.CompilerOptions,
  ): ts.Program {
    const node = `${this.environment.nodeTypes}/index.d.ts`;
    const host: ts.CompilerHost = {
      ...this.#files,
      getSourceFile: (file, version) => {
        const format = typeof version === "object" ? version : { languageVersion: version };
        const text = sources?.get(file);
        return text === undefined ? this.#load(file, format) : parse(file, text, format);
      },
      resolveModuleNameLiterals: (literals, _from, _reference, _options, file) =>
        this.#resolveImports(literals, file),
      resolveTypeReferenceDirectiveReferences: (references, from) =>
        references.map((reference) => {
          const name = typeof reference === "string" ? reference : reference.fileName;
          if (name !== "node") return this.#resolveTypes(name, from);
          return { resolvedTypeReferenceDirective: { primary: true, resolvedFileName: node } };
        }),
      getModuleResolutionCache: () => this.#resolutions,
      getDefaultLibFileName: () => `${STANDARD_FOLDER}/lib.esnext.full.d.ts`,
      getDefaultLibLocation: () => STANDARD_FOLDER,
      getCurrentDirectory: () => this.folder,
      getCanonicalFileName: (file) => file,
      useCaseSensitiveFileNames: () => true,
      getNewLine: () => "\n",
      writeFile: () => undefined,
    };
    const rootNames = this.environment.node ? [node, ...roots] : roots;
    return ts.createProgram({ rootNames, options: { ...this.#options, ...options }, host });
  }

  #resolveTypes(
    name: string,
    from: string,
  ): ts.ResolvedTypeReferenceDirectiveWithFailedLookupLocations {
    const base = this.environment.peers.get(packageOf(name) ?? "");
    const origin = base === undefined ? from : `${base}/use.ts`;
    return ts.resolveTypeReferenceDirective(name, origin, this.#options, this.#files);
  }

  #resolveImports(literals: readonly ts.StringLiteralLike[], file: ts.SourceFile): Resolution[] {
    const imports: Import[] = [];
    this.imports.set(file.fileName, imports);
    return literals.map((literal) => {
      const mode = ts.getModeForUsageLocation(file, literal, this.#options);
      const strict = isBuiltin(literal.text)
        ? { resolvedModule: undefined }
        : this.resolve(literal.text, mode, file.fileName);
      const retry =
        !typedTarget(strict) && mode === ts.ModuleKind.ESNext && !isBuiltin(literal.text);
      const loose = retry
        ? this.resolve(literal.text, ts.ModuleKind.CommonJS, file.fileName)
        : strict;
      const needsBundler = retry && typedTarget(loose) !== undefined;
      const allowed = this.environment.lenient || !this.relative(file.fileName);
      const found = needsBundler && allowed ? loose : strict;
      const isOwnImport = this.relative(file.fileName) !== undefined;
      const result =
        isOwnImport && this.#isForDevelopment(found) ? { resolvedModule: undefined } : found;
      imports.push({ literal, target: typedTarget(result), needsBundler });
      return result;
    });
  }

  #isForDevelopment({ resolvedModule }: Resolution): boolean {
    const name = resolvedModule?.packageId?.name;
    return (
      name !== undefined && this.subject.local && isDevelopmentOnly(this.subject.manifest, name)
    );
  }

  #load(file: string, options: ts.CreateSourceFileOptions): ts.SourceFile | undefined {
    if (file.startsWith(STANDARD_FOLDER)) return standardFile(file);
    if (!this.#files.fileExists(file)) return undefined;
    const parsed =
      this.environment.parsed.get(file) ?? parse(file, textIn(this.subject, file), options);
    this.environment.parsed.set(file, parsed);
    return parsed;
  }
}

export function resolutionMode(mode: Mode): ts.ResolutionMode {
  return mode === "import" ? ts.ModuleKind.ESNext : ts.ModuleKind.CommonJS;
}

export function consumerFile(mode: Mode): string {
  return mode === "import" ? "use.mts" : "use.cts";
}

function typedTarget(result: Resolution): string | undefined {
  const file = result.resolvedModule?.resolvedFileName;
  return file && (isTypeScriptFile(file) || isJsonFile(file)) ? file : undefined;
}
