import semver from "semver";

export function isInRange(version: string, range: string): boolean {
  return semver.satisfies(version, range, { includePrerelease: true });
}

/** What is no range of versions, such as `workspace:*`, allows any. */
export function allows(range: string, version: string): boolean {
  return semver.validRange(range) === null || isInRange(version, range);
}

/** What release tools leave in a manifest whose real version is set when it is published. */
export function isPlaceholder(version: string): boolean {
  return /^0\.0\.0(?:$|[-+])/.test(version) || semver.valid(version, { loose: true }) === null;
}

/** False where a release tool has left the manifest behind, or holds it at a placeholder. */
export function isAheadOf(version: string, baseline: string): boolean {
  if (isPlaceholder(version)) return false;
  return isPlaceholder(baseline) || semver.gt(version, baseline, { loose: true });
}

export function isPrerelease(version: string): boolean {
  return semver.prerelease(version, { loose: true }) !== null;
}
