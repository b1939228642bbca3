import { ts } from "../../base/compiler/typescript.js";
import { type ConsumerProject, consumerFile } from "../3-surface/consumer-project.js";
import { type Pair, mapPair } from "../pair.js";
import type { Candidate, RawFinding } from "../raw-finding.js";
import type { Witness } from "../result.js";
import { nativeRemarks } from "./native-remarks.js";
import { compileCandidates, errorsIn, portable } from "./witness-programs.js";

/**
 * Compiles each witness in a program of its own, and asks TypeScript 7 about those that stand up.
 * A finding whose witness does not is no longer proved, and becomes undecided.
 */
export async function confirmWitnesses(
  findings: readonly RawFinding[],
  projects: Pair<ConsumerProject>,
): Promise<RawFinding[]> {
  const candidates = findings.flatMap((each) => each.candidate ?? []);
  const programs = mapPair(projects, (project) => compileCandidates(candidates, project));
  const errors = mapPair(programs, errorsIn);
  const proved = new Map([...errors.new].filter(([candidate]) => !errors.old.has(candidate)));
  const remarks = await nativeRemarks([...proved.keys()], programs);
  return findings.map(({ candidate, ...found }): RawFinding => {
    if (!candidate) return found;
    const error = proved.get(candidate);
    if (!error) return unproved(found);
    const witness = witnessOf(candidate, error, remarks.get(candidate) ?? null);
    const compilerOptions = {
      ...projects.new.environment.resolution,
      ...candidate.compilerOptions,
    };
    const isUsual = Object.keys(compilerOptions).length === 0;
    return isUsual ? { ...found, witness } : { ...found, consumer: { compilerOptions, witness } };
  });
}

function unproved(found: RawFinding): RawFinding {
  // An entry that is gone needs no program to prove it.
  if (found.symbol === "") return found;
  const message = `${found.message}, but no program could be written that shows it`;
  return { ...found, rule: "undecided", severity: "risky", message };
}

function witnessOf(
  { code, mode }: Candidate,
  error: ts.Diagnostic,
  remark: string | null,
): Witness {
  const text = portable(ts.flattenDiagnosticMessageText(error.messageText, "\n"));
  const line = error.file ? error.file.getLineAndCharacterOfPosition(error.start ?? 0).line + 1 : 1;
  return { file: consumerFile(mode), code, error: `TS${error.code}: ${text}`, line, remark };
}
