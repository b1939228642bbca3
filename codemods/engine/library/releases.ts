import semver from "semver";
import { carriedRelease, carriedReleases } from "../../../checker/sources/carried.js";
import type { Package } from "../../../checker/sources/package.js";

/** A release of a package: one that the toolkit carries, or else one from the registry. */
export async function fetchRelease(name: string, range: string, cwd: string): Promise<Package> {
  const { fetchPackage, openTarball } = await import("../../../checker/sources/registry.js");
  if (!isCarried(name)) return fetchPackage(`${name}@${range}`, cwd);
  const { tarball, version } = carriedRelease(name, range);
  return openTarball(tarball, `${name}@${version}`, cwd);
}

export function isCarried(name: string): boolean {
  return carriedReleases(name).length > 0;
}

export function isInRange(version: string, range: string): boolean {
  return semver.satisfies(version, range, { includePrerelease: true });
}
