// Compiles consumers with a stock compiler and the real file system, sharing no code with the checker.

import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { writeFiles } from "./files.js";

const extractor = createRequire(import.meta.url).resolve("@microsoft/api-extractor");
const ts = createRequire(extractor)("typescript");
const options = {
  strict: true,
  module: ts.ModuleKind.NodeNext,
  target: ts.ScriptTarget.ESNext,
  types: [],
  noEmit: true,
};
const standardFiles = new Map();

export function errorsIn(
  project: string,
  { file, code }: { file: string; code: string },
  compilerOptions: object = {},
): string[] {
  writeFiles(project, { "package.json": '{ "type": "module" }', [file]: code });
  const settings = {
    ...options,
    ...ts.convertCompilerOptionsFromJson(compilerOptions, "/").options,
  };
  const program = ts.createProgram([path.join(project, file)], settings, hostFor(settings));
  const source = program.getSourceFile(path.join(project, file));
  const emitted = settings.declaration ? program.getDeclarationDiagnostics(source) : [];
  return [...errorsOf(program, source), ...emitted.map(textOf)];
}

/** Compiles a project by its tsconfig. JavaScript is copied to the output as it is written. */
export function compileProject(project: string, emits: boolean) {
  const { config } = ts.readConfigFile(path.join(project, "tsconfig.json"), ts.sys.readFile);
  const parsed = ts.parseJsonConfigFileContent(config, ts.sys, project);
  const output = path.join(project, "node_modules/.output");
  // An emit would otherwise check the whole standard library, every time.
  const emitting = { noEmit: false, skipDefaultLibCheck: true, rootDir: project, outDir: output };
  const settings = { ...parsed.options, ...emitting };
  const program = ts.createProgram(parsed.fileNames, settings, hostFor(settings));
  const errors: string[] = parsed.fileNames.flatMap((file: string) =>
    errorsOf(program, program.getSourceFile(file)).map(
      (error) => `${path.basename(file)}: ${error}`,
    ),
  );
  if (emits) program.emit();
  for (const file of emits ? parsed.fileNames : []) {
    if (/\.[cm]?js$/.test(file))
      fs.copyFileSync(file, path.join(output, path.relative(project, file)));
  }
  if (emits) fs.copyFileSync(path.join(project, "package.json"), path.join(output, "package.json"));
  return { errors, output };
}

function hostFor(settings: object) {
  const host = ts.createCompilerHost(settings);
  const read = host.getSourceFile;
  host.getSourceFile = (name: string, ...rest: unknown[]) => {
    if (!name.startsWith(host.getDefaultLibLocation())) return read(name, ...rest);
    if (!standardFiles.has(name)) standardFiles.set(name, read(name, ...rest));
    return standardFiles.get(name);
  };
  return host;
}

function errorsOf(program: typeof ts, source: unknown): string[] {
  const errors = [
    ...program.getSyntacticDiagnostics(source),
    ...program.getSemanticDiagnostics(source),
  ];
  return errors.map(textOf);
}

function textOf(error: { messageText: unknown }): string {
  return ts.flattenDiagnosticMessageText(error.messageText, " ");
}
