// Compares the two versions of each package, and finds the code that the differences concern.

import { EvenkeelError } from "../../base/errors.js";
import { isWithin } from "../../base/files/paths.js";
import {
  type DetailedFinding,
  findDifferences,
  loadSettings,
  type Session,
  type Settings,
} from "../../checker/internal.js";
import type { AffectedUse } from "./affected-use.js";
import { findAffectedUses } from "./find-affected.js";
import type { UpgradeJob } from "./job.js";
import type { UpgradeStep } from "./versions.js";

export async function affectedUsesOf({
  session,
  steps,
  paths,
  original,
  configs,
}: UpgradeJob): Promise<AffectedUse[]> {
  const affected: AffectedUse[] = [];
  for (const step of steps) {
    const settings = await loadSettings(session, undefined, step.new.root);
    const findings = await findingsOf(step, settings, session);
    session.progress(`Finding the uses of ${step.name}`);
    affected.push(...findAffectedUses(step, findings, settings, original, configs));
  }
  return affected.filter(({ file }) => paths.some((each) => isWithin(file, each)));
}

/** The compiler finds what breaks without them, so a comparison that fails only costs the reasons. */
async function findingsOf(
  step: UpgradeStep,
  settings: Settings,
  session: Session,
): Promise<readonly DetailedFinding[]> {
  try {
    const { findings, incomplete } = await findDifferences(step, settings, session);
    if (incomplete) session.warnings.add(incomplete.reason);
    return findings;
  } catch (error) {
    if (!(error instanceof EvenkeelError)) throw error;
    session.warnings.add(`The versions of ${step.name} could not be compared: ${error.message}`);
    return [];
  }
}
