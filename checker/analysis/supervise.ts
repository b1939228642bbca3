import { Worker } from "node:worker_threads";
import type { Draft } from "../draft.js";
import { CheckError, codeOf, reasonOf } from "../errors.js";
import type { Analysis, Job, Message, Observer } from "./job.js";

const HEAP_MEGABYTES = 4096;

/** The compiler recurses deeply on generic types, and a worker's stack is small by default. */
const STACK_MEGABYTES = 16;

/** How long the findings of a comparison that was cut short may take to be confirmed. */
const SALVAGE_SECONDS = 10;

/**
 * Runs a comparison in a worker, since the compiler can neither be interrupted nor trusted to end.
 * If the worker has to be stopped, the breaks that it had found by then are confirmed by another.
 */
export async function analyseInWorker(job: Job, timeoutSeconds: number): Promise<Analysis> {
  const found: Draft[] = [];
  let pending: readonly string[] = ["."];
  let reached = 0;
  const outcome = await run(job, timeoutSeconds, (progress) => {
    if ("found" in progress) found.push(progress.found);
    else if ("reached" in progress) reached = progress.reached;
    else [pending, reached] = [progress.pending, 0];
  });
  if (typeof outcome !== "string") return outcome;
  const needsProof = found.some((each) => each.candidate);
  const salvaged = needsProof
    ? await run({ ...job, salvage: found }, SALVAGE_SECONDS, () => undefined)
    : "";
  return {
    drafts:
      typeof salvaged === "string" ? found.filter((each) => !each.candidate) : salvaged.drafts,
    warnings: [],
    compared: "types",
    incomplete: { reason: outcome, unreached: [...new Set(pending.slice(reached))] },
  };
}

/** Resolves to the analysis, or to the reason why there is none. */
async function run(job: Job, seconds: number, observer: Observer): Promise<Analysis | string> {
  const worker = new Worker(new URL("worker.js", import.meta.url), {
    execArgv: [],
    resourceLimits: {
      maxOldGenerationSizeMb: HEAP_MEGABYTES,
      maxYoungGenerationSizeMb: 192,
      stackSizeMb: STACK_MEGABYTES,
    },
  });
  let timer: NodeJS.Timeout | undefined;
  try {
    return await new Promise((resolve, reject) => {
      const late = `The comparison did not finish within ${seconds} s. Allow it more time with --timeout.`;
      timer = setTimeout(resolve, Math.min(seconds * 1000, 2 ** 31 - 1), late);
      worker.on("message", (message: Message) => {
        if ("progress" in message) observer(message.progress);
        else if ("analysis" in message) resolve(message.analysis);
        else reject(new CheckError(message.refusal));
      });
      worker.on("error", (error) => resolve(describeCrash(error)));
      worker.postMessage(job);
    });
  } finally {
    clearTimeout(timer);
    await worker.terminate();
  }
}

function describeCrash(error: unknown): string {
  if (codeOf(error) === "ERR_WORKER_OUT_OF_MEMORY") {
    return `The compiler ran out of memory at ${HEAP_MEGABYTES} MB. Check fewer entries with "entries" in evenkeel.json.`;
  }
  if (error instanceof RangeError) return "The declarations nest too deeply for the compiler.";
  return `The compiler failed: ${process.env.EVENKEEL_DEBUG && error instanceof Error ? error.stack : reasonOf(error)}.`;
}
