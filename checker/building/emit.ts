import path from "node:path";
import { CheckError } from "../errors.js";
import { relativePath } from "../sources/disk.js";
import { packageOf } from "../sources/manifest.js";
import { findInstalled, isDeclarationFile, isFile, isJavaScriptFile } from "../sources/package.js";
import { lineAt, readText } from "../sources/text.js";
import { STANDARD_FILES, STANDARD_FOLDER, ts } from "../surface/compiler.js";
import type { Member } from "../workspace/workspace.js";
import { stemOf } from "./freshness.js";
import { type Plan, plansOf } from "./tsconfig.js";

export interface EmitJob {
  readonly member: Member;
  readonly label: string;
  /** The files that the manifest names. A wildcard stands for any that match it. */
  readonly named: readonly string[];
  /** The folder whose `node_modules` holds the package's siblings, freshly built. */
  readonly stage: string;
  readonly siblings: readonly string[];
}

export interface Emitted {
  /** What the tsconfigs make of the sources, relative to the package. */
  readonly files: ReadonlyMap<string, string>;
  /** Declaration maps that the package does not ask for, and that only locate findings. */
  readonly maps: ReadonlyMap<string, string>;
  /** The folders that hold build output and nothing else. */
  readonly folders: readonly string[];
  /** Named files that some other tool makes, such as a bundle. */
  readonly foreign: readonly string[];
  /** Dependencies that the sources import and that are not installed. */
  readonly uninstalled: readonly string[];
}

/** Compiles a package in memory, if its tsconfigs account for the declarations that it names. */
export function emit(job: EmitJob): Emitted | undefined {
  const { member, named } = job;
  const plans = choosePlans(plansOf(member), named);
  if (plans.length === 0) return undefined;
  const outputs = plans.flatMap((plan) => [...plan.outputs]);
  const folders = plans
    .flatMap(({ config }) =>
      [config.options.outDir ?? [], config.options.declarationDir ?? []].flat(),
    )
    .map((folder) => `${relativePath(member.folder, folder)}/`)
    .filter((folder) => folder !== "/" && !folder.startsWith("../"));
  // A name that no source accounts for is a mistake, and is reported as a missing file.
  const stems = new Set(outputs.map((file) => path.posix.basename(stemOf(file))));
  const isForeign = (file: string): boolean => {
    const isOutput =
      folders.some((folder) => file.split("/")[0] === folder.split("/")[0]) ||
      !isFile(path.join(member.folder, file));
    const isCode = isDeclarationFile(file) || isJavaScriptFile(file);
    return (
      isOutput &&
      !file.includes("*") &&
      !outputs.includes(file) &&
      (!isCode || stems.has(path.posix.basename(stemOf(file))))
    );
  };
  const foreign = named.filter(isForeign);
  if (foreign.some(isDeclarationFile)) return undefined;
  const files = new Map<string, string>();
  const maps = new Map<string, string>();
  const uninstalled = new Set<string>();
  for (const { config } of plans.toReversed()) {
    for (const [file, text] of compile(config, job, uninstalled)) {
      const isExtra = /\.d\.[cm]?ts\.map$/.test(file) && !config.options.declarationMap;
      if (!file.startsWith("../")) (isExtra ? maps : files).set(file, text);
    }
  }
  return { files, maps, folders, foreign, uninstalled: [...uninstalled] };
}

/** The fewest plans, in their order, that make what the manifest names. */
function choosePlans(plans: readonly Plan[], named: readonly string[]): Plan[] {
  const wanted = new Set(
    named.flatMap((file) =>
      isJavaScriptFile(file) ? [file, file.replace(/\.([cm]?)js$/, ".d.$1ts")] : file,
    ),
  );
  const makes = ({ outputs }: Plan, file: string): boolean => {
    const [prefix = "", suffix] = file.split("*");
    if (suffix === undefined)
      return ["", ".js", ".d.ts", "/index.js"].some((ending) => outputs.has(file + ending));
    return [...outputs].some((output) => output.startsWith(prefix) && output.endsWith(suffix));
  };
  return plans.filter((plan) => {
    const made = [...wanted].filter((file) => makes(plan, file));
    for (const file of made) wanted.delete(file);
    return made.length > 0;
  });
}

function compile(
  config: ts.ParsedCommandLine,
  job: EmitJob,
  uninstalled: Set<string>,
): Map<string, string> {
  const options = {
    ...config.options,
    declarationMap: true,
    newLine: ts.NewLineKind.LineFeed,
    emitBOM: false,
  };
  const aliases = new Map<string, string>();
  const host = createHost(options, job, (specifier, target) => {
    const name = packageOf(specifier) ?? "";
    const { folder, manifest } = job.member;
    const isDeclared = name in manifest.dependencies || name in manifest.peers;
    if (!target && isDeclared && !findInstalled(name, folder)) uninstalled.add(name);
    const isAlias =
      target &&
      !/^[.#]/.test(specifier) &&
      name !== manifest.name &&
      config.fileNames.includes(target);
    const output = isAlias
      ? ts.getOutputFileNames(config, target, false).find(isDeclarationFile)
      : undefined;
    if (output) aliases.set(specifier, output);
  });
  const program = ts.createProgram({ rootNames: config.fileNames, options, host });
  const files = new Map<string, string>();
  const { diagnostics } = program.emit(undefined, (file, text) => {
    const plain = isDeclarationFile(file)
      ? withoutAliases(text.replace(/\/\/# sourceMappingURL=.*\n?$/, ""), file, aliases)
      : text;
    files.set(relativePath(job.member.folder, file), plain);
  });
  const [problem] = [...program.getSyntacticDiagnostics(), ...diagnostics];
  if (problem) throw refusal(problem, job);
  return files;
}

/** Builds that use `paths` rewrite them, since no consumer could resolve one. */
function withoutAliases(text: string, file: string, aliases: ReadonlyMap<string, string>): string {
  return text.replaceAll(
    /(\b(?:from|import)[\s(]*["'])([^"'\n]+)/g,
    (whole, lead: string, specifier: string) => {
      const target = aliases.get(specifier)?.replace(/\.d\.([cm]?)ts$/, ".$1js");
      return target ? `${lead}./${relativePath(path.dirname(file), target)}` : whole;
    },
  );
}

function refusal(
  { file, start, messageText }: ts.Diagnostic,
  { member, label }: EmitJob,
): CheckError {
  const place = file
    ? `${relativePath(member.folder, file.fileName)}:${lineAt(file.text, start ?? 0)} of ${label}`
    : label;
  return new CheckError(
    `${place} does not compile: ${ts.flattenDiagnosticMessageText(messageText, " ")}`,
  );
}

/** The compiler's own libraries, parsed once for all the packages of a workspace. */
const standardFiles = new Map<string, ts.SourceFile>();

function createHost(
  options: ts.CompilerOptions,
  { member, stage, siblings }: EmitJob,
  onImport: (specifier: string, target: string | undefined) => void,
): ts.CompilerHost {
  const cache = ts.createModuleResolutionCache(member.folder, (name) => name, options);
  const host: ts.CompilerHost = {
    ...ts.createCompilerHost(options),
    readFile: (file) => STANDARD_FILES.get(file) ?? (isFile(file) ? readText(file) : undefined),
    getCurrentDirectory: () => member.folder,
    getDefaultLibLocation: () => STANDARD_FOLDER,
    getDefaultLibFileName: () => `${STANDARD_FOLDER}/${ts.getDefaultLibFileName(options)}`,
    getSourceFile: (file, version) => {
      const known = standardFiles.get(file);
      const text = known ? undefined : host.readFile(file);
      const parsed = text === undefined ? known : ts.createSourceFile(file, text, version);
      if (parsed && STANDARD_FILES.has(file)) standardFiles.set(file, parsed);
      return parsed;
    },
    resolveModuleNameLiterals: (literals, from, _reference, _options, file) =>
      literals.map((literal) => {
        const mode = ts.getModeForUsageLocation(file, literal, options);
        const isSibling = siblings.includes(packageOf(literal.text) ?? "");
        const result = isSibling
          ? ts.resolveModuleName(
              literal.text,
              `${stage}/use.ts`,
              { ...options, paths: undefined, baseUrl: undefined },
              host,
              undefined,
              undefined,
              mode,
            )
          : ts.resolveModuleName(literal.text, from, options, host, cache, undefined, mode);
        if (!from.includes("/node_modules/"))
          onImport(literal.text, result.resolvedModule?.resolvedFileName);
        return result;
      }),
  };
  return host;
}
