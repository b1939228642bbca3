// What the checker makes of a mutant.

import { checkIn } from "../../build/checker/commands/check.js";
import { inSession } from "../../build/checker/session.js";
import { WorkerCompiler } from "../../build/checker/worker/compiler.js";
import { write } from "./workspace.mjs";

const TIMEOUT_SECONDS = 60;

// A package's own tests and siblings use its internal API, so the checker is to count that too.
const NO_EXEMPTIONS = { exempt: { tags: [], comments: [], prefixes: [], words: [] } };

// One worker serves all checks, so that the compiler loads once. It is replaced if it overruns.
const worker = new WorkerCompiler();
const compiler = { run: (...task) => worker.run(...task), close: async () => {} };

/** Writes the mutant into the new version, and names the strongest thing that the checker says. */
export async function outcomeOf(workspace, mutant) {
  write(workspace, mutant);
  const options = {
    source: workspace.new,
    against: workspace.old,
    cwd: workspace.folder,
    timeout: TIMEOUT_SECONDS,
    config: NO_EXEMPTIONS,
  };
  const { findings, comparisons } = await inSession(
    options,
    (session) => checkIn(session, options),
    compiler,
  );
  const counted = findings.filter(({ severity, waived }) => severity !== "compatible" && !waived);
  if (counted.some(({ severity }) => severity === "breaking")) return "breaking";
  if (counted.some(({ undecided }) => !undecided)) return "risky";
  if (counted.length > 0) return "undecided";
  return comparisons.some(({ incomplete }) => incomplete) ? "stopped" : "missed";
}

export const closeChecker = () => worker.close();
