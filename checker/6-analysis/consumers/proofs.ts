import type { RawFinding } from "../../raw-finding.js";
import { compileCandidates, errorsIn } from "../witness-programs.js";
import type { Compared } from "./check.js";

/** Keeps the suspicions whose program fails with the new version, and compiles with the old. */
export function proved(
  { context: { versions } }: Compared,
  suspected: readonly RawFinding[],
): RawFinding[] {
  const candidates = suspected.flatMap((each) => each.candidate ?? []);
  const failing = errorsIn(compileCandidates(candidates, versions.new.project));
  const invalid = errorsIn(compileCandidates([...failing.keys()], versions.old.project));
  return suspected.filter(
    ({ candidate }) => candidate && failing.has(candidate) && !invalid.has(candidate),
  );
}
