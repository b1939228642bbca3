import { EvenkeelError } from "../../../base/errors.js";
import type { ConsumerProject } from "../../3-surface/consumer-project.js";
import type { Settings } from "../../config/settings.js";
import type { EntryRequest } from "../../entries/requests.js";
import type { Pair } from "../../pair.js";
import { type DeclarationReport, compareDeclarations } from "../declarations.js";
import type { Observer } from "../job.js";
import { checkAugmentations } from "./augmentation.js";
import type { Compared, ConsumerCheck } from "./check.js";
import { checkDeclarationEmit } from "./declaration-emit.js";
import { checkDeclarationErrors } from "./declaration-errors.js";
import { checkExactOptional } from "./exact-optional.js";
import { checkOlderCompilers } from "./older-compilers.js";

export interface ConsumerReport extends DeclarationReport {
  readonly unchecked: readonly string[];
}

/** Each by what it looks for, as the verdict line would name that. */
const CHECKS: Readonly<Record<string, ConsumerCheck>> = {
  "what older compilers need": checkOlderCompilers,
  "what augmentations rely on": checkAugmentations,
  "the effect on `exactOptionalPropertyTypes`": checkExactOptional,
  "the effect on declaration emit": checkDeclarationEmit,
  "errors inside the declarations": checkDeclarationErrors,
};

/** Compares the declarations for the usual consumer, and then for each other kind. */
export function compareForConsumers(
  projects: Pair<ConsumerProject>,
  typed: readonly EntryRequest[],
  settings: Settings,
  observer: Observer,
): ConsumerReport | undefined {
  if (typed.length === 0) return undefined;
  // This goes first, since the budget of its probes counts all of the checker's work.
  const report = compareDeclarations(projects, typed, settings.exempt, observer);
  const findings = [...report.findings];
  const unchecked: string[] = [];
  for (const [subject, check] of Object.entries(CHECKS)) {
    observer({ pending: [subject] });
    const result = attempt(check, { ...report, settings });
    findings.push(...(result?.findings ?? []));
    if (!result) unchecked.push(`${subject}, on which the compiler failed`);
    if (result?.isPartial) unchecked.push(`${subject}, in part, since too much changed`);
  }
  return { ...report, findings, unchecked };
}

function attempt(check: ConsumerCheck, compared: Compared): ReturnType<ConsumerCheck> | undefined {
  try {
    return check(compared);
  } catch (error) {
    if (error instanceof EvenkeelError) throw error;
    return undefined;
  }
}
