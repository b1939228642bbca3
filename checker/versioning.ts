import semver, { type SemVer } from "semver";
import type { Versioning } from "./config/settings.js";
import type { Release } from "./result.js";

/** The release that going from `baseline` to `version` declares. */
export function declaredRelease(baseline: string, version: string, scheme: Versioning): Release {
  const from = semver.parse(baseline, { loose: true });
  const to = semver.parse(version, { loose: true });
  // On a pull request the version is not raised yet: additions pass and breaks fail.
  if (!from || !to || isPlaceholder(version)) return "minor";
  if (from.prerelease.length > 0) return "major";
  if (to.compare(from) <= 0) return "minor";
  if (lineOf(from, scheme) !== lineOf(to, scheme)) return "major";
  return from.minor === to.minor ? "patch" : "minor";
}

/** What release tools leave in a manifest whose real version is set when it is published. */
export function isPlaceholder(version: string): boolean {
  return /^0\.0\.0(?:$|[-+])/.test(version) || semver.valid(version, { loose: true }) === null;
}

function lineOf({ major, minor, patch }: SemVer, scheme: Versioning): string {
  const epoch =
    typeof scheme === "string"
      ? scheme === "epoch"
      : semver.lt(`${major}.${minor}.${patch}`, scheme.semverSince);
  if (epoch) return `${major}.${minor}`;
  if (major > 0) return `${major}`;
  return minor > 0 ? `0.${minor}` : `0.0.${patch}`;
}
