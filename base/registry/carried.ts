import path from "node:path";
import semver from "semver";
import { EvenkeelError } from "../errors.js";
import { namesIn } from "../files/disk.js";
import { ownFile } from "../files/own-files.js";

/** A release of a package whose tarball ships with the toolkit. */
export interface CarriedRelease {
  readonly version: string;
  readonly tarball: string;
}

/** The carried releases of a package, oldest first. Their files are named as `npm pack` does. */
export function carriedReleases(
  name: string,
  folder: string = ownFile("dist/releases"),
): CarriedRelease[] {
  const prefix = `${name.replace(/^@/, "").replace("/", "-")}-`;
  return namesIn(folder)
    .filter((file) => file.startsWith(prefix) && file.endsWith(".tgz"))
    .map((file) => ({
      version: file.slice(prefix.length, -".tgz".length),
      tarball: path.join(folder, file),
    }))
    .filter(({ version }) => semver.valid(version))
    .toSorted((a, b) => semver.compare(a.version, b.version));
}

/**
 * The newest carried release that fits a version or a range, such as `2.1`.
 *
 * @throws {@link EvenkeelError} if there is none.
 */
export function carriedRelease(
  name: string,
  range: string = "latest",
  folder?: string,
): CarriedRelease {
  const releases = carriedReleases(name, folder);
  const found = releases.findLast(
    ({ version }) => range === "latest" || semver.satisfies(version, range),
  );
  if (found) return found;
  const versions = releases.map(({ version }) => version).join(", ");
  const choice = versions ? `Choose one of ${versions}.` : "It carries none at all.";
  throw new EvenkeelError(`evenkeel carries no release ${range} of ${name}. ${choice}`);
}

export function isCarried(name: string): boolean {
  return carriedReleases(name).length > 0;
}
