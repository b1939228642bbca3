import type { Package } from "../packages/package.js";
import { carriedRelease, isCarried } from "./carried.js";

/** A release of a package: one that the toolkit carries, or else one from the registry. */
export async function fetchRelease(name: string, range: string, cwd: string): Promise<Package> {
  const { fetchPackage, openTarball } = await import("./fetch.js");
  if (!isCarried(name)) return fetchPackage(`${name}@${range}`, cwd);
  const { tarball, version } = carriedRelease(name, range);
  return openTarball(tarball, `${name}@${version}`, cwd);
}
