import { markAsModule, parseErrorsOf } from "../../../base/compiler/internals.js";
import { STANDARD_FOLDER, standardFile } from "../../../base/compiler/standard-library.js";
import { parse, ts } from "../../../base/compiler/typescript.js";
import { isJavaScriptFile } from "../../../base/files/extensions.js";
import { readText } from "../../../base/files/text.js";
import type { Configs } from "./configs.js";
import type { Outline } from "./outline.js";
import { LENIENT, type Resolver } from "./resolver.js";
import type { FileTree } from "./tree.js";

const esModules = new WeakSet<ts.SourceFile>();

const NODE = { module: ts.ModuleKind.NodeNext, moduleResolution: ts.ModuleResolutionKind.NodeNext };

const NO_GLOBALS = { noLib: true, lib: undefined, types: [] };

/** Whether Node takes one of the project's files for an ES module, by its name or its package. */
export function isEsModule(file: ts.SourceFile): boolean {
  return esModules.has(file);
}

export interface Sources {
  readonly tree: FileTree;
  readonly configs: Configs;
  readonly resolver: Resolver;
  /** Makes it a program of names alone, without the standard library and without most imports. */
  readonly outline?: Outline | undefined;
}

/**
 * One program for the whole project, so that a symbol is the same in all of its packages. It is
 * strict whatever the project is, since strict inference knows the most.
 */
export function createProgram(roots: readonly string[], sources: Sources): ts.Program {
  const options = { ...optionsOf(sources.configs), ...(sources.outline && NO_GLOBALS) };
  return ts.createProgram({ rootNames: roots, options, host: hostFor(sources, options) });
}

function optionsOf({ all }: Configs): ts.CompilerOptions {
  const each = all.map(({ options }) => options);
  const jsx = each.find((options) => options.jsx !== undefined);
  const union = (key: "lib" | "types"): string[] | undefined =>
    each.length > 0 && each.every((options) => options[key])
      ? [...new Set(each.flatMap((options) => options[key] ?? []))]
      : undefined;
  const lib = union("lib");
  return {
    ...LENIENT,
    strict: true,
    checkJs: true,
    noEmit: true,
    skipLibCheck: true,
    libReplacement: false,
    target: ts.ScriptTarget.ESNext,
    lib: lib && [...lib, "lib.es2022.d.ts"],
    types: union("types") ?? ["*"],
    typeRoots: each[0]?.typeRoots,
    experimentalDecorators: each[0]?.experimentalDecorators,
    jsx: jsx?.jsx ?? ts.JsxEmit.Preserve,
    jsxFactory: jsx?.jsxFactory,
    jsxImportSource: jsx?.jsxImportSource,
  };
}

export function hostFor(
  { tree, resolver, outline }: Sources,
  options: ts.CompilerOptions,
): ts.CompilerHost {
  const resolutions = ts.createModuleResolutionCache(tree.root, (name) => name, options);
  const manifests = resolutions.getPackageJsonInfoCache();
  return {
    ...resolver.host,
    getModuleResolutionCache: () => resolutions,
    getDirectories: (folder) => ts.sys.getDirectories(folder),
    getSourceFile: (file, version) => {
      const settings = typeof version === "object" ? version : { languageVersion: version };
      if (tree.has(file)) {
        const format = ts.getImpliedNodeFormatForFile(file, manifests, resolver.host, NODE);
        const isEs = format === ts.ModuleKind.ESNext;
        const source = parseSource(
          file,
          tree.read(file) ?? "",
          isEs ? asModule(settings) : settings,
        );
        if (isEs) esModules.add(source);
        return source;
      }
      if (file.startsWith(STANDARD_FOLDER)) return standardFile(file);
      if (!resolver.host.fileExists(file)) return undefined;
      return (isJavaScriptFile(file) ? parseSource : parse)(file, readText(file), settings);
    },
    resolveModuleNameLiterals: (literals, from, _reference, _options, file) => {
      const needless = outline?.needlessIn(file);
      return literals.map((literal) => {
        if (needless?.has(literal)) return { resolvedModule: undefined };
        const mode = ts.getModeForUsageLocation(file, literal, options);
        return { resolvedModule: resolver.resolve(literal.text, from, mode) };
      });
    },
    getDefaultLibFileName: () => `${STANDARD_FOLDER}/lib.esnext.full.d.ts`,
    getDefaultLibLocation: () => STANDARD_FOLDER,
    getCurrentDirectory: () => tree.root,
    getCanonicalFileName: (file) => file,
    useCaseSensitiveFileNames: () => true,
    getNewLine: () => "\n",
    writeFile: () => undefined,
  };
}

/** To Node, a file of an ES package is a module even if it imports and exports nothing. */
function asModule(settings: ts.CreateSourceFileOptions): ts.CreateSourceFileOptions {
  const setExternalModuleIndicator = (file: ts.SourceFile): void => {
    settings.setExternalModuleIndicator?.(file);
    if (file.isDeclarationFile || ts.isExternalModule(file)) return;
    markAsModule(file);
  };
  return { ...settings, setExternalModuleIndicator };
}

/** Reads the doc comments that can hold a use: all in JavaScript, and those with a link. */
export function parseSource(
  file: string,
  text: string,
  settings: ts.CreateSourceFileOptions = { languageVersion: ts.ScriptTarget.ESNext },
): ts.SourceFile {
  const jsDocParsingMode = ts.JSDocParsingMode.ParseForTypeErrors;
  return ts.createSourceFile(file, text, { ...settings, jsDocParsingMode });
}

/** The first syntax error in words, with its line. */
export function syntaxErrorIn(file: ts.SourceFile): string | undefined {
  const error = firstSyntaxError(file);
  return error && `line ${error.line}: ${error.sentence}`;
}

export function firstSyntaxError(
  file: ts.SourceFile,
): { line: number; sentence: string } | undefined {
  const [first] = parseErrorsOf(file);
  if (!first) return undefined;
  const { line } = file.getLineAndCharacterOfPosition(first.start ?? 0);
  const text = ts.flattenDiagnosticMessageText(first.messageText, " ");
  return { line: line + 1, sentence: text.replace(/\.?$/, ".") };
}
