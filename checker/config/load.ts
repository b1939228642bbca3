import path from "node:path";
import { EvenkeelError } from "../../base/errors.js";
import { isFile, upwards } from "../../base/files/disk.js";
import { isRecord, readJson } from "../../base/files/json.js";
import type { Session } from "../session.js";
import { type Config, type Settings, withDefaults } from "./settings.js";

interface Found {
  readonly value: unknown;
  readonly file: string;
  /** It came with a package, and the user cannot mend it. */
  readonly isForeign?: boolean;
}

/**
 * The config that was given, or else those of the package's folder and its parents, where the
 * nearest one decides each setting. A package that has no `home` among the user's folders gets the
 * config of `cwd`, and below that the one that it came with in `root`.
 */
export async function loadSettings(
  session: Session,
  home: string | undefined,
  root: string,
): Promise<Settings> {
  const configs: Config[] = [];
  for (const found of findConfigs(session, home, root)) configs.push(await parse(found, session));
  return withDefaults(configs.reduce((nearer, farther) => ({ ...farther, ...nearer }), {}));
}

/** Nearest first. */
function findConfigs({ options, cwd }: Session, home: string | undefined, root: string): Found[] {
  if (options.config !== undefined) return [readGiven(options.config, cwd)];
  if (home === undefined) {
    const shipped = configIn(root);
    return [...configsFrom(cwd), ...(shipped ? [{ ...shipped, isForeign: true }] : [])];
  }
  const own = configsFrom(home);
  return own.length > 0 ? own : configsFrom(cwd);
}

async function parse({ value, file, isForeign }: Found, { warnings }: Session): Promise<Config> {
  const { validate } = await import("../../base/stored/validate.js");
  const { configSchema } = await import("./schema.js");
  const label = file.endsWith("package.json") ? `"evenkeel" in ${file}` : file;
  if (!isForeign || !isRecord(value)) return validate(configSchema, value, label);
  // A package may be published with the settings of a newer evenkeel than its user has.
  const known = Object.entries(value).filter(([key, setting]) => {
    const { success } = configSchema.safeParse({ [key]: setting });
    if (!success) {
      warnings.add(`The setting "${key}" in ${file} is ignored. It may need a newer evenkeel.`);
    }
    return success;
  });
  return validate(configSchema, Object.fromEntries(known), label);
}

/** The file that holds the nearest config, if there is one. */
export function nearestConfig(folder: string): string | undefined {
  return configsFrom(folder)[0]?.file;
}

function configsFrom(folder: string): Found[] {
  return upwards(folder).flatMap((each) => configIn(each) ?? []);
}

function readGiven(given: Config | string, cwd: string): Found {
  if (typeof given !== "string") return { value: given, file: "The config" };
  const file = path.resolve(cwd, given);
  if (!isFile(file)) {
    throw new EvenkeelError(`The config file ${given} does not exist. Check its path.`);
  }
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
