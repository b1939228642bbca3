// Runs the stages from packaging to analysis on two versions of one package.

import type { Package } from "../../base/packages/package.js";
import type { Analysis } from "../6-analysis/job.js";
import { analyseUnchanged } from "../6-analysis/unchanged/shortcut.js";
import { toFinding, worstFirst } from "../7-verdict/gate.js";
import type { Settings } from "../config/settings.js";
import type { Pair } from "../pair.js";
import type { RawFinding } from "../raw-finding.js";
import type { Finding, Incomplete } from "../result.js";
import { Session } from "../session.js";
import { supervise } from "./supervise.js";

/** A finding, with what its message says and its public fields do not. */
export interface DetailedFinding extends Finding, Pick<RawFinding, "lostMode"> {}

export interface Differences {
  /** Worst first. None is accepted, and none is held to a release. */
  readonly findings: readonly DetailedFinding[];
  readonly incomplete: Incomplete | null;
}

/** What changed between two published versions, for a job that needs no verdict. */
export async function findDifferences(
  packages: Pair<Package>,
  settings: Settings,
  session: Session,
): Promise<Differences> {
  session.compiler.warmUp?.();
  const { findings, incomplete } = await compareVersions(packages, settings, session);
  const subject = { manifest: packages.new.manifest, prefix: "" };
  const detailed = findings.map((found) => ({
    ...toFinding(found, subject, packages.old.manifest.version),
    lostMode: found.lostMode,
  }));
  return { findings: worstFirst(detailed), incomplete };
}

/** Takes the short way if no declaration changed, and else has the compiler compare them. */
export async function compareVersions(
  { old, new: next }: Pair<Package>,
  settings: Settings,
  session: Session,
): Promise<Analysis> {
  const { name, version } = next.manifest;
  const before = old.manifest;
  session.progress(`Comparing ${name} ${version} with ${before.version}`);
  if (before.name !== name) {
    session.warnings.add(`The baseline is named ${before.name}, and the package ${name}.`);
  }
  // Consumers of a fork or a renamed package install it under the old name.
  const renamed = { ...next, manifest: { ...next.manifest, name: before.name } };
  const job = { packages: { old, new: renamed }, settings };
  const analysis = (await analyseUnchanged(job)) ?? (await supervise(job, session));
  for (const warning of analysis.warnings) session.warnings.add(warning);
  return analysis;
}
