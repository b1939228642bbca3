import { ts } from "../../base/compiler/typescript.js";
import { groupBy, remembered } from "../../base/lists.js";
import { ambientDeclarations } from "../3-surface/ambient.js";
import { type ConsumerProject, consumerFile } from "../3-surface/consumer-project.js";
import { type Pair, mapPair } from "../pair.js";
import type { Candidate, RawFinding } from "../raw-finding.js";
import type { Witness } from "../result.js";

/**
 * Compiles each witness as a consumer would: in a new program that holds only what it imports.
 * A finding whose witness does not stand up there is no longer proved, and becomes undecided.
 */
export function confirmWitnesses(
  findings: readonly RawFinding[],
  projects: Pair<ConsumerProject>,
): RawFinding[] {
  const candidates = findings.flatMap((each) => each.candidate ?? []);
  const errors = mapPair(projects, (project) => new WitnessCompiler(project).errorsOf(candidates));
  return findings.map(({ candidate, ...found }): RawFinding => {
    if (!candidate) return found;
    const error = errors.old.get(candidate) ? undefined : errors.new.get(candidate);
    if (error) return { ...found, witness: witnessOf(candidate, error) };
    // An entry that is gone needs no program to prove it.
    if (found.symbol === "") return found;
    const message = `${found.message}, but no program could be written that shows it`;
    return { ...found, rule: "undecided", severity: "risky", message };
  });
}

function witnessOf({ code, mode }: Candidate, error: ts.Diagnostic): Witness {
  const text = ts.flattenDiagnosticMessageText(error.messageText, "\n");
  // The compiler names modules by their path on this machine.
  const portable = text.replaceAll(
    /(?<=["'])(?:[A-Za-z]:)?\/[^"'\n]*?(?:\/node_modules\/(?![^"'\n]*\/node_modules\/)|\/(?=[^/"'\n]*["']))/g,
    "",
  );
  const line = error.file ? error.file.getLineAndCharacterOfPosition(error.start ?? 0).line + 1 : 1;
  return {
    file: consumerFile(mode),
    code,
    error: `TS${error.code}: ${portable}`,
    line,
    remark: null,
  };
}

class WitnessCompiler {
  readonly #project: ConsumerProject;

  constructor(project: ConsumerProject) {
    this.#project = project;
  }

  /** The first error of each program that has one. */
  errorsOf(candidates: readonly Candidate[]): Map<Candidate, ts.Diagnostic | undefined> {
    const errors = new Map<Candidate, ts.Diagnostic | undefined>();
    for (const group of groupBy(candidates, (each) => this.#surroundings(each))) {
      const names = group.map(
        ({ mode }, index) => `${this.#project.folder}/${index}/${consumerFile(mode)}`,
      );
      const sources = new Map(names.map((name, index) => [name, group[index]?.code ?? ""]));
      const program = this.#project.createProgram(names, sources);
      for (const [index, candidate] of group.entries()) {
        const file = program.getSourceFile(names[index] ?? "");
        const found = [
          ...program.getSyntacticDiagnostics(file),
          ...program.getSemanticDiagnostics(file),
        ];
        errors.set(candidate, found[0]);
      }
    }
    return errors;
  }

  /** Modules affect one another only through global and ambient declarations that they load. */
  #surroundings({ specifiers, mode }: Candidate): string {
    const project = this.#project;
    const entries = specifiers.flatMap((specifier) => project.typesOf({ specifier, mode }) ?? []);
    return [...new Set(entries.flatMap(this.#ambientBehind))].toSorted().join("\n");
  }

  readonly #ambientBehind = remembered((entry) => {
    const project = this.#project;
    const isAmbient = (file: string): boolean => {
      const parsed = project.environment.parsed.get(file);
      return !parsed || ambientDeclarations(parsed).length > 0;
    };
    return [...project.reachedFrom(entry)].filter(isAmbient);
  });
}
