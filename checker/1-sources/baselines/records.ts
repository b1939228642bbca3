// All that a package's own repository shows of its releases.

import path from "node:path";
import { isJsonFile, isSourceFile } from "../../../base/files/extensions.js";
import { isWithin, relativePath } from "../../../base/files/paths.js";
import { type Depth, changedBetween, depthOf, lastCommitTo } from "../../../base/git/history.js";
import { repositoryOf } from "../../../base/git/work-tree.js";
import type { Settings } from "../../config/settings.js";
import { REPORT_FILE, frozenVersions, reportsOf } from "../frozen/folders.js";
import { originOf } from "../frozen/restore.js";
import { identitiesJustBefore } from "../identities.js";
import type { SourcePackage } from "../open.js";
import type { Records } from "./choose.js";
import { type TaggedRelease, taggedReleases } from "./tags.js";

export interface LocalRecords extends Records {
  readonly releases: readonly TaggedRelease[];
  /** Unless it is whole, the clone may lack tags, and the commit that raised the version. */
  readonly depth: Depth;
  /** The version was there before the last commit. */
  readonly isSettled: boolean;
}

export async function recordsOf(subject: SourcePackage, settings: Settings): Promise<LocalRecords> {
  const { home, manifest } = subject;
  const repository = home && repositoryOf(home);
  const [{ releases, elsewhere }, before, depth] = await Promise.all([
    taggedReleases(subject),
    identitiesJustBefore(subject),
    repository ? depthOf(repository) : ("whole" as const),
  ]);
  const reports = home === undefined ? undefined : reportsOf(home, settings);
  const frozen = reports === undefined ? [] : frozenVersions(reports);
  const origins = new Map(frozen.map((each) => [each, originOf(path.join(reports ?? "", each))]));
  const drafts = frozen.filter((each) => origins.get(each) === "draft");
  const doubtful = [...drafts];
  const needsGit = ({ version }: TaggedRelease): boolean =>
    origins.has(version) && origins.get(version) !== "release" && !drafts.includes(version);
  for (const release of releases.filter(needsGit)) {
    if (home && reports && (await differsFromTag(release, home, reports))) {
      doubtful.push(release.version);
    }
  }
  const raisedFrom = before
    .map(({ version }) => version)
    .filter((each) => each !== manifest.version);
  return {
    version: manifest.version,
    versioning: settings.versioning,
    frozen,
    drafts,
    doubtful,
    tagged: releases.map(({ version }) => version),
    elsewhere,
    raisedFrom,
    releases,
    depth,
    isSettled: before.length > 1 && raisedFrom.length === 0,
  };
}

/** Whether a report that was frozen from a work tree saw other code than the tag has. */
async function differsFromTag(
  { version, tag }: TaggedRelease,
  home: string,
  reports: string,
): Promise<boolean> {
  const commit = await lastCommitTo(path.join(reports, version), REPORT_FILE);
  if (commit === undefined) return true;
  const own = relativePath(home, reports);
  const matters = (file: string): boolean =>
    !isWithin(file, own) && file !== "evenkeel.json" && (isSourceFile(file) || isJsonFile(file));
  return (await changedBetween(home, commit, `refs/tags/${tag}`)).some(matters);
}
