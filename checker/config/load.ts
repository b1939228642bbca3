import path from "node:path";
import { EvenkeelError } from "../errors.js";
import type { Session } from "../session.js";
import { upwards } from "../sources/disk.js";
import { isFile } from "../sources/package.js";
import { isRecord, readJson } from "../sources/text.js";
import { type Config, type Settings, withDefaults } from "./settings.js";

interface Found {
  readonly value: unknown;
  readonly file: string;
}

/**
 * The config that was given, or else those of the package's folder and its parents, where the
 * nearest one decides each setting. A package that has no `home` among the user's folders gets the
 * config of `cwd`, and below that the one that it came with in `root`.
 */
export async function loadSettings(
  { options, cwd }: Session,
  home: string | undefined,
  root: string,
): Promise<Settings> {
  const folders = home === undefined ? [...upwards(cwd), root] : upwards(home);
  const own = folders.flatMap((folder) => configIn(folder) ?? []);
  const nearby = own.length > 0 ? own : upwards(cwd).flatMap((folder) => configIn(folder) ?? []);
  const found = options.config === undefined ? nearby : [readGiven(options.config, cwd)];
  if (found.length === 0) return withDefaults({});
  const [{ validate }, { configSchema }] = await Promise.all([
    import("./validate.js"),
    import("./schema.js"),
  ]);
  const labelOf = (file: string): string =>
    file.endsWith("package.json") ? `"evenkeel" in ${file}` : file;
  const configs = found.map(({ value, file }): Config =>
    validate(configSchema, value, labelOf(file)),
  );
  return withDefaults(configs.reduce((nearer, farther) => ({ ...farther, ...nearer })));
}

/** The file that holds the nearest config, if there is one. */
export function nearestConfig(folder: string): string | undefined {
  return upwards(folder).flatMap((each) => configIn(each) ?? [])[0]?.file;
}

function readGiven(given: Config | string, cwd: string): Found {
  if (typeof given !== "string") return { value: given, file: "The config" };
  const file = path.resolve(cwd, given);
  if (!isFile(file)) throw new EvenkeelError(`The config file ${given} does not exist.`);
  return { value: readJson(file, given), file: given };
}

function configIn(folder: string): Found | undefined {
  const file = path.join(folder, "evenkeel.json");
  if (isFile(file)) return { value: readJson(file), file };
  const manifestFile = path.join(folder, "package.json");
  const manifest = isFile(manifestFile) ? readJson(manifestFile) : undefined;
  return isRecord(manifest) && manifest.evenkeel !== undefined
    ? { value: manifest.evenkeel, file: manifestFile }
    : undefined;
}
