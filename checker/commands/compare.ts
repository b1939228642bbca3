// Runs the stages from packaging to analysis on two versions of one package.

import { listed } from "../../base/lists.js";
import type { Package } from "../../base/packages/package.js";
import { fetchAlone } from "../../base/registry/fetch.js";
import { compareLoading } from "../2-packaging/loading/compare.js";
import { withKnockOnEffects } from "../2-packaging/loading/knock-on.js";
import { unreachedDeclarations, unrecordedForks } from "../2-packaging/other-conditions.js";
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
): Promise<Required<Analysis>> {
  const { name, version } = next.manifest;
  const before = old.manifest;
  session.progress(`Comparing ${name} ${version} with ${before.version}`);
  if (before.name !== name) {
    session.warnings.add(`The baseline is named ${before.name}, and the package ${name}.`);
  }
  // Consumers of a fork or a renamed package install it under the old name.
  const renamed = { ...asPublished(next, old), manifest: { ...next.manifest, name: before.name } };
  const job = { packages: { old, new: renamed }, settings };
  const unchanged = await analyseUnchanged(job);
  const analysis = unchanged ?? (await supervise(job, session));
  for (const warning of analysis.warnings) session.warnings.add(warning);
  const loading = await compareLoading(job.packages, settings, async (dependency, range) => {
    session.progress(`Fetching ${dependency}@${range}`);
    return await fetchAlone(dependency, range, session.cwd);
  });
  const unchecked = [...gapsOf(job.packages, analysis), ...loading.unchecked];
  const findings = withKnockOnEffects([...loading.findings, ...analysis.findings]);
  return { ...analysis, findings, unchecked };
}

/** Output that only `.gitignore` leaves out is lost indeed, if the baseline was packed by other rules. */
function asPublished(subject: Package, baseline: Package): Package {
  const ignored = new Set(subject.ignoredOutput);
  const hadOwnRules =
    baseline.manifest.files !== undefined || (baseline.local && !baseline.ignoredOutput?.length);
  if (ignored.size === 0 || !hadOwnRules) return subject;
  const files = new Set([...subject.files].filter((file) => !ignored.has(file)));
  return { ...subject, files, ignoredOutput: [] };
}

/** What a comparison could not see, each as a phrase. */
function gapsOf(
  packages: Pair<Package>,
  { compared, warnings, unchecked = [] }: Analysis,
): string[] {
  const { old, new: next } = packages;
  const { version } = old.manifest;
  const isOpen = (range: string | undefined): boolean => /(?:workspace|catalog):/.test(range ?? "");
  const peers = Object.entries(next.manifest.peers)
    .filter(([name, range]) => {
      const before = old.manifest.peers[name];
      return before !== undefined && isOpen(before) !== isOpen(range);
    })
    .map(([name]) => name);
  const unreached = unreachedDeclarations(next);
  const unrecorded = unrecordedForks(old);
  const gaps = [
    unreached.length > 0 && `${listed(unreached, 2)}, which neither Node nor a bundler leads to`,
    unrecorded.length > 0 &&
      `types for bundlers, since the report of ${version} lacks ${listed(unrecorded, 2)}`,
    compared === "javascript" && `types, since ${version} has none`,
    warnings.length > 0 && "types behind imports that do not resolve",
    peers.length > 0 && `the peer range of ${listed(peers, 2)}, which one side leaves open`,
    Boolean(next.ignoredOutput?.length) &&
      "whether the output is published, since only .gitignore decides and leaves it out",
  ];
  const inherent = [...unchecked, ...(old.unchecked ?? []), ...(next.unchecked ?? [])];
  return [...new Set([...gaps.filter((gap) => gap !== false), ...inherent])];
}
