import fs from "node:fs";
import path from "node:path";
import semver from "semver";
import { cached, digestOfFile, hasCached } from "../cache/folders.js";
import { EvenkeelError } from "../errors.js";
import { rename } from "../files/rename.js";
import { readText } from "../files/text.js";
import { isPackageName } from "../packages/names.js";
import { type Package, openPublished } from "../packages/package.js";
import { installTypeDependencies } from "./dependencies.js";
import { askRegistry } from "./npm.js";
import { type Registry, cacheKeyOf, registryOf } from "./settings.js";
import { unpack } from "./tarball.js";
import { publishedVersions } from "./versions.js";

/** Fetches `name@range`, where the range may be a version, a semver range or a dist-tag. */
export async function fetchPackage(spec: string, cwd: string): Promise<Package> {
  const [, name = "", range = ""] = /^(@?[^@]*)@?(.*)$/s.exec(spec) ?? [];
  if (!isPackageName(name)) {
    throw new EvenkeelError(`npm:${spec} does not name a package. Write it as npm:name@version.`);
  }
  const registry = await registryOf(cwd);
  const exact = semver.valid(range);
  const isKept = exact !== null && hasCached(keyOf(name, exact, registry));
  return fetchVersion(name, isKept ? exact : await pickVersion(name, range, registry), registry);
}

/** Fetches a version that the registry is known to have. */
export async function fetchVersion(
  name: string,
  version: string,
  registry: Registry,
): Promise<Package> {
  const label = `npm:${name}@${version}`;
  const project = await cached(keyOf(name, version, registry), async (folder) => {
    const tarball = await download(name, version, folder, registry);
    await install(tarball, folder, label, registry);
    fs.rmSync(tarball);
  });
  return { ...openInstalled(project, label), isFetched: true };
}

/** The folder of the release that an install of the range would take, with nothing beside it. */
export async function fetchAlone(name: string, range: string, cwd: string): Promise<string> {
  const registry = await registryOf(cwd);
  const version = semver.valid(range) ?? (await pickVersion(name, range, registry));
  const project = await cached(`alone-${keyOf(name, version, registry)}`, async (folder) => {
    const tarball = await download(name, version, folder, registry);
    await unpack(tarball, path.join(folder, "unpacked"), `npm:${name}@${version}`);
    fs.rmSync(tarball);
  });
  return path.join(project, "unpacked");
}

/** Puts the tarball into an empty folder. */
async function download(
  name: string,
  version: string,
  folder: string,
  registry: Registry,
): Promise<string> {
  const args = ["pack", `${name}@${version}`, `--pack-destination=${folder}`];
  await askRegistry(args, name, registry, `fetch npm:${name}@${version}`);
  return path.join(folder, fs.readdirSync(folder)[0] ?? "");
}

function keyOf(name: string, version: string, registry: Registry): string {
  return `${name.replace("/", "+")}@${version}-${cacheKeyOf(registry)}`;
}

export async function openTarball(file: string, label: string, cwd: string): Promise<Package> {
  const registry = await registryOf(cwd);
  const key = `tarball-${digestOfFile(file)}-${cacheKeyOf(registry)}`;
  const project = await cached(key, (folder) => install(file, folder, label, registry));
  return openInstalled(project, label);
}

async function pickVersion(name: string, range: string, registry: Registry): Promise<string> {
  const { versions, tags } = await publishedVersions(name, registry);
  const tagged = tags[range || "latest"];
  const version = typeof tagged === "string" ? tagged : semver.maxSatisfying(versions, range);
  if (version && semver.valid(version)) return version;
  const newest = semver.rsort(versions.filter((each) => semver.valid(each))).slice(0, 3);
  throw new EvenkeelError(
    `No published version of ${name} matches "${range}". The newest are ${newest.join(", ")}.`,
  );
}

/** Holds the name of the package that a cache folder was made for. */
const SUBJECT = "subject.txt";

/** Lays the package out as a consumer's project would have it, beside its dependencies. */
async function install(
  tarball: string,
  project: string,
  label: string,
  registry: Registry,
): Promise<void> {
  const folder = path.join(project, "unpacked");
  await unpack(tarball, folder, label);
  const unpacked = openPublished(folder, label);
  await installTypeDependencies(unpacked, project, registry);
  const destination = path.join(project, "node_modules", unpacked.manifest.name);
  fs.rmSync(destination, { recursive: true, force: true });
  fs.mkdirSync(path.dirname(destination), { recursive: true });
  rename(folder, destination);
  fs.writeFileSync(path.join(project, SUBJECT), unpacked.manifest.name);
}

function openInstalled(project: string, label: string): Package {
  const name = readText(path.join(project, SUBJECT));
  return openPublished(path.join(project, "node_modules", name), label);
}
