import semver from "semver";

export function isInRange(version: string, range: string): boolean {
  return semver.satisfies(version, range, { includePrerelease: true });
}

/** What is no range of versions, such as `workspace:*`, allows any. */
export function allows(range: string, version: string): boolean {
  return semver.validRange(range) === null || isInRange(version, range);
}
