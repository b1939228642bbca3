import path from "node:path";
import { MAX_DEPTH } from "../../../hocon/syntax.js";
import type { Config, ConfigObject } from "../../model/config.js";
import { refuseForeign } from "../../model/release.js";
import { buildFile, buildText } from "./evaluation/build.js";
import { filesNamed } from "./evaluation/files.js";
import { TableBuilder, errorAt, type Origin, scalar, type Tree } from "./evaluation/tree.js";
import { REFERENCE } from "./reference.js";
import { keysOf, Settings } from "./settings.js";

const IN_CODE: Origin = { source: "config given in code" };
const FORCED = "CONFIG_FORCE_";

/** From weakest to strongest: the defaults, the application's file, code, the environment. */
export function loadSettings(overrides: Config | ConfigObject | string = {}): Settings {
  return fromEnvironment()
    .withFallback(typeof overrides === "string" ? fromText(overrides) : fromObject(overrides))
    .withFallback(fromApplication())
    .withFallback(fromText(REFERENCE, "reference.conf"));
}

export function fromText(text: string, source: string = IN_CODE.source): Settings {
  return new Settings(buildText(text, source));
}

export function fromFile(name: string): Settings {
  const files = filesNamed(path.resolve(name));
  if (files.length === 0) throw errorAt({ source: name }, "there is no such config file");
  return fromFiles(files);
}

/** The keys at the top are paths; those further in are taken as they are. */
export function fromObject(object: object): Settings {
  if (object instanceof Settings) return object;
  refuseForeign(object, "This config");
  const builder = new TableBuilder(IN_CODE);
  for (const [key, value] of Object.entries(object)) {
    if (value !== undefined) builder.add(keysOf(key), treeOf(value, key, 0));
  }
  return new Settings(builder.finish());
}

function fromApplication(): Settings {
  if (process.env.CONFIG_FILE) return fromFile(process.env.CONFIG_FILE);
  const names = ["application.json", "application.conf"];
  return fromFiles(names.flatMap((name) => filesNamed(path.resolve(name))));
}

function fromFiles(files: readonly string[]): Settings {
  const layers = files.map((file) => new Settings(buildFile(file)));
  return layers.reduce((under, over) => over.withFallback(under), fromObject({}));
}

/** In `CONFIG_FORCE_a_b__c`, one underscore is a dot, two are a dash and three an underscore. */
function fromEnvironment(): Settings {
  const builder = new TableBuilder({ source: "the environment" });
  for (const [name, value = ""] of Object.entries(process.env)) {
    if (!name.startsWith(FORCED)) continue;
    const dotted = name
      .slice(FORCED.length)
      .replaceAll(/_{1,3}/g, (run) => ".-_".charAt(run.length - 1));
    builder.add(dotted.split("."), scalar(value, { source: `environment variable ${name}` }));
  }
  return new Settings(builder.finish());
}

function treeOf(value: unknown, key: string, depth: number): Tree {
  if (depth > MAX_DEPTH) {
    throw errorAt(IN_CODE, `${key} nests deeper than the limit of ${MAX_DEPTH} levels`);
  }
  const isScalar =
    typeof value === "string" || typeof value === "number" || typeof value === "boolean";
  if (isScalar || value === null) return scalar(value, IN_CODE);
  if (typeof value !== "object") throw errorAt(IN_CODE, `${key} cannot be of type ${typeof value}`);
  if (Array.isArray(value)) {
    return {
      kind: "list",
      items: value.map((item) => treeOf(item, key, depth + 1)),
      origin: IN_CODE,
    };
  }
  const entries = Object.entries(value).filter(([, item]) => item !== undefined);
  const fields = new Map(entries.map(([name, item]) => [name, treeOf(item, name, depth + 1)]));
  return { kind: "table", fields, origin: IN_CODE };
}
