// Compiles consumers with a stock compiler and the real file system, sharing no code with the checker.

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
): string[] {
  writeFiles(project, { "package.json": '{ "type": "module" }', [file]: code });
  const host = ts.createCompilerHost(options);
  const read = host.getSourceFile;
  host.getSourceFile = (name: string, ...rest: unknown[]) => {
    if (!name.startsWith(host.getDefaultLibLocation())) return read(name, ...rest);
    if (!standardFiles.has(name)) standardFiles.set(name, read(name, ...rest));
    return standardFiles.get(name);
  };
  const program = ts.createProgram([path.join(project, file)], options, host);
  const source = program.getSourceFile(path.join(project, file));
  const errors = [
    ...program.getSyntacticDiagnostics(source),
    ...program.getSemanticDiagnostics(source),
  ];
  return errors.map((error) => ts.flattenDiagnosticMessageText(error.messageText, " "));
}
