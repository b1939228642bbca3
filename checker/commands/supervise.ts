import type { Analysis, AnalysisJob } from "../6-analysis/job.js";
import type { RawFinding } from "../raw-finding.js";
import type { Session } from "../session.js";
import { Stopped } from "../worker/compiler.js";

/** How long the findings of a comparison that was cut short may take to be confirmed. */
const SALVAGE_SECONDS = 20;

/** Runs a comparison. If it has to be stopped, the breaks that it had found by then are kept. */
export async function supervise(
  job: AnalysisJob,
  { compiler, timeout }: Session,
): Promise<Analysis> {
  const found: RawFinding[] = [];
  let pending: readonly string[] = ["."];
  let reached = 0;
  try {
    return await compiler.run({ name: "analyse", input: job }, timeout, (progress) => {
      if ("found" in progress) found.push(progress.found);
      else if ("reached" in progress) reached = progress.reached;
      else [pending, reached] = [progress.pending, 0];
    });
  } catch (error) {
    if (!(error instanceof Stopped)) throw error;
    const input = { ...job, salvage: found };
    const salvaged = found.some((each) => each.candidate)
      ? await compiler.run({ name: "analyse", input }, SALVAGE_SECONDS).catch(() => undefined)
      : undefined;
    return {
      findings: salvaged?.findings ?? found.filter((each) => !each.candidate),
      warnings: [],
      compared: "types",
      incomplete: { reason: error.message, unreached: [...new Set(pending.slice(reached))] },
    };
  }
}
