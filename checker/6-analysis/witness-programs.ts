import type { ts } from "../../base/compiler/typescript.js";
import { groupBy, remembered } from "../../base/lists.js";
import { ambientDeclarations } from "../3-surface/ambient.js";
import { compilerOptionsOf } from "../3-surface/compiler-options.js";
import { type ConsumerProject, type Import, consumerFile } from "../3-surface/consumer-project.js";
import type { Candidate } from "../raw-finding.js";

/** Candidates that cannot affect one another, compiled together against one version. */
export interface WitnessProgram {
  readonly project: ConsumerProject;
  /** The program's options and files. Its checker is let go, since that takes much memory. */
  readonly options: ts.CompilerOptions;
  readonly sources: readonly ts.SourceFile[];
  readonly imports: ReadonlyMap<string, readonly Import[]>;
  readonly files: ReadonlyMap<Candidate, string>;
  /** The first error of each candidate that has one. */
  readonly errors: ReadonlyMap<Candidate, ts.Diagnostic>;
}

/** Compiles each candidate as a consumer would: in a new program that holds only what it imports. */
export function compileCandidates(
  candidates: readonly Candidate[],
  project: ConsumerProject,
): WitnessProgram[] {
  const isAmbient = (file: string): boolean => {
    const parsed = project.environment.parsed.get(file);
    return !parsed || ambientDeclarations(parsed).length > 0;
  };
  const ambientBehind = remembered((entry) => [...project.reachedFrom(entry)].filter(isAmbient));
  // Modules affect one another only through global and ambient declarations.
  const surroundings = ({ code, specifiers, mode, compilerOptions }: Candidate): string => {
    const entries = specifiers.flatMap((specifier) => project.typesOf({ specifier, mode }) ?? []);
    const ambient = [...new Set(entries.flatMap(ambientBehind))].toSorted();
    return JSON.stringify([
      compilerOptions,
      ambient,
      /^declare (?:module|global)/m.test(code) && code,
    ]);
  };
  return groupBy(candidates, surroundings).map((group) => compileTogether(group, project));
}

export function errorsIn(programs: readonly WitnessProgram[]): Map<Candidate, ts.Diagnostic> {
  return new Map(programs.flatMap(({ errors }) => [...errors]));
}

function compileTogether(group: readonly Candidate[], project: ConsumerProject): WitnessProgram {
  const files = new Map(
    group.map((each, index) => [each, `${project.folder}/${index}/${consumerFile(each.mode)}`]),
  );
  const texts = new Map([...files].map(([{ code }, name]) => [name, code]));
  const options = compilerOptionsOf({
    ...project.environment.resolution,
    ...group[0]?.compilerOptions,
  });
  const program = project.createProgram([...texts.keys()], texts, options);
  const errors = new Map<Candidate, ts.Diagnostic>();
  for (const [candidate, name] of files) {
    const file = program.getSourceFile(name);
    const error =
      program.getSyntacticDiagnostics(file)[0] ??
      program.getSemanticDiagnostics(file)[0] ??
      (options.declaration ? program.getDeclarationDiagnostics(file)[0] : undefined);
    if (error) errors.set(candidate, error);
  }
  const [sources, imports] = [program.getSourceFiles(), new Map(project.imports)];
  return { project, options, sources, imports, files, errors };
}

/** The compiler names modules by their path on this machine. */
export function portable(message: string): string {
  return message.replaceAll(
    /(?<=["'])(?:[A-Za-z]:)?\/[^"'\n]*?(?:\/node_modules\/(?![^"'\n]*\/node_modules\/)|\/(?=[^/"'\n]*["']))/g,
    "",
  );
}
