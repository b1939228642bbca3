import path from "node:path";
import semver from "semver";
import { isReserved } from "../../base/packages/names.js";
import type { Package } from "../../base/packages/package.js";
import { fetchPackage, publishedVersions } from "../../base/registry/fetch.js";
import { NpmError } from "../../base/registry/npm.js";
import type { Versioning } from "../config/settings.js";
import type { Session } from "../session.js";
import { declaredRelease, isPlaceholder } from "../versioning.js";
import { frozenVersions, reportFolder } from "./frozen/folders.js";
import { openReport } from "./frozen/restore.js";
import type { SourcePackage } from "./open.js";

/**
 * The frozen reports of the package's compatible line, or else the newest earlier one, or else a
 * published version.
 */
export async function defaultBaselines(
  subject: SourcePackage,
  versioning: Versioning,
  session: Session,
): Promise<Package[]> {
  const baselines: Package[] = [];
  for (const folder of reportFoldersOf(subject, versioning)) {
    baselines.push(await openReport(folder, path.relative(session.cwd, folder)));
  }
  if (baselines.length > 0) return baselines;
  const published = await lastPublished(subject, session);
  return published ? [published] : [];
}

function reportFoldersOf({ home, manifest }: SourcePackage, versioning: Versioning): string[] {
  if (home === undefined) return [];
  const versions = chooseReports(frozenVersions(home), manifest.version, versioning);
  return versions.map((version) => reportFolder(home, version));
}

/** Newest first. */
export function chooseReports(
  frozen: readonly string[],
  own: string,
  versioning: Versioning,
): string[] {
  const earlier = semver.rsort(
    frozen.filter((each) => isPlaceholder(own) || semver.lte(each, own, true)),
  );
  const stable = earlier.filter((each) => semver.prerelease(each) === null);
  const version = isPlaceholder(own) ? (stable[0] ?? own) : own;
  const line = stable.filter((each) => declaredRelease(each, version, versioning) !== "major");
  return line.length > 0 ? line : earlier.slice(0, 1);
}

/** The newest published stable version that is not above the package's own. */
export async function lastPublished(
  subject: SourcePackage,
  session: Session,
): Promise<Package | undefined> {
  const { manifest, home } = subject;
  const { name, version } = manifest;
  // Whatever the registry has under the name of a private package is somebody else's.
  if (manifest.private || isReserved(name)) return undefined;
  session.progress(`Looking for published versions of ${name}`);
  const versions = await publishedVersions(name, session.cwd).then(
    (published) => published.versions,
    (error: unknown) => {
      if (error instanceof NpmError && error.code === "E404") return [];
      throw error;
    },
  );
  const stable = versions.filter((each) => semver.prerelease(each) === null);
  // A version that was fetched cannot differ from itself, so it is held against the one before.
  const isFetched = home === undefined && (await subject.open()).isFetched;
  const baseline = semver.maxSatisfying(
    stable,
    isPlaceholder(version) ? "*" : `${isFetched ? "<" : "<="}${version}`,
  );
  return baseline ? fetchPackage(`${name}@${baseline}`, session.cwd) : undefined;
}
