import fs from "node:fs";
import path from "node:path";
import semver from "semver";
import { CheckError } from "../errors.js";
import { isPlaceholder } from "../verdict/versioning.js";
import { openFolder } from "./folder.js";
import { NpmError } from "./npm.js";
import type { Package } from "./package.js";
import { fetchPackage, openTarball, publishedVersions } from "./registry.js";

/** Opens a package folder, a tarball or an `npm:name@range`. */
export async function openSource(source: string, cwd: string): Promise<Package> {
  if (source.startsWith("npm:")) return fetchPackage(source.slice("npm:".length), cwd);
  const file = path.resolve(cwd, source);
  if (!fs.existsSync(file)) {
    const hint = /^(?:@[\w.-]+\/)?[\w.-]+@/.test(source) ? ` Did you mean npm:${source}?` : "";
    throw new CheckError(
      `${source} does not exist. Name a package folder, a .tgz file or npm:name@version.${hint}`,
    );
  }
  if (fs.statSync(file).isFile()) return openTarball(file, source, cwd);
  return openFolder(file, source === "." ? file : source);
}

/** The newest published stable version that is not above the package's own. */
export async function openDefaultBaseline(current: Package, cwd: string): Promise<Package> {
  const { name, version } = current.manifest;
  const versions = await publishedVersions(name, cwd).then(
    (published) => published.versions,
    (error: unknown) => {
      if (error instanceof NpmError && error.code === "E404") return [];
      throw error;
    },
  );
  // A published version is held against its predecessor, since it cannot differ from itself.
  const limit = `${current.label.startsWith("npm:") ? "<" : "<="}${version}`;
  const stable = versions.filter((each) => semver.prerelease(each) === null);
  const baseline = semver.maxSatisfying(stable, isPlaceholder(version) ? "*" : limit);
  if (baseline) return fetchPackage(`${name}@${baseline}`, cwd);
  throw new CheckError(
    `${name} has no published version to compare ${version} with. ` +
      "Name a baseline with --against: a folder, a .tgz file or npm:name@version.",
  );
}
