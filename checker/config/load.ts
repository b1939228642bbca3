import fs from "node:fs";
import path from "node:path";
import { CheckError } from "../errors.js";
import { type Package, isFile } from "../sources/package.js";
import { isRecord, readJson } from "../sources/text.js";
import { type Config, type Settings, withDefaults } from "./settings.js";

interface Found {
  readonly value: unknown;
  readonly label: string;
}

/** The given config, or else the first that the package's folder, `cwd` or their parents hold. */
export async function loadSettings(
  given: Config | string | undefined,
  current: Package,
  cwd: string,
): Promise<Settings> {
  const found = given === undefined ? search(current, cwd) : readGiven(given, cwd);
  if (!found) return withDefaults({});
  const { validate } = await import("./validate.js");
  return withDefaults(validate(found.value, found.label));
}

function readGiven(given: Config | string, cwd: string): Found {
  if (typeof given !== "string") return { value: given, label: "The config" };
  const file = path.resolve(cwd, given);
  if (!isFile(file)) throw new CheckError(`The config file ${given} does not exist.`);
  return { value: readJson(file, given), label: given };
}

function search({ root }: Package, cwd: string): Found | undefined {
  // The user's own config outranks the one that a published package came with.
  const installed = root.includes("/node_modules/");
  const folders = installed ? [...upwards(cwd), root] : [...upwards(root), ...upwards(cwd)];
  for (const folder of folders) {
    const found = configIn(folder);
    if (found) return found;
  }
  return undefined;
}

/** The folder and its parents, up to the top of its repository. */
function upwards(folder: string): string[] {
  const parent = path.dirname(folder);
  const atTop = parent === folder || fs.existsSync(path.join(folder, ".git"));
  return atTop ? [folder] : [folder, ...upwards(parent)];
}

function configIn(folder: string): Found | undefined {
  const file = path.join(folder, "evenkeel.json");
  if (isFile(file)) return { value: readJson(file), label: file };
  const manifestFile = path.join(folder, "package.json");
  const manifest = isFile(manifestFile) ? readJson(manifestFile) : undefined;
  if (!isRecord(manifest) || manifest.evenkeel === undefined) return undefined;
  return { value: manifest.evenkeel, label: `"evenkeel" in ${manifestFile}` };
}
