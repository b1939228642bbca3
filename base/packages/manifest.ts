import fs from "node:fs";
import path from "node:path";
import { EvenkeelError } from "../errors.js";
import { isRecord, readJson, recordOf } from "../files/json.js";
import { type ExportsTarget, exportsTarget } from "./exports-map.js";
import { isPackageName, importName } from "./names.js";

export type Ranges = Readonly<Record<string, string>>;

/** What the checker needs of a `package.json`. A field of the wrong type counts as absent. */
export interface Manifest {
  readonly name: string;
  readonly version: string;
  readonly private: boolean;
  readonly main: string | undefined;
  readonly browser: string | undefined;
  readonly types: string | undefined;
  /** The files that fields for bundlers name, such as `module`. */
  readonly bundled: readonly string[];
  readonly exports: ExportsTarget | undefined;
  readonly typesVersions: Readonly<Record<string, unknown>>;
  readonly files: string[] | undefined;
  /** Command names with their files, whichever form the manifest uses. */
  readonly bin: Readonly<Record<string, string>>;
  /** `directories.bin`, whose files are the commands where `bin` names none. */
  readonly binFolder: string | undefined;
  readonly scripts: Readonly<Record<string, string>>;
  readonly node: string | undefined;
  readonly dependencies: Ranges;
  /** Those of `dependencies` that an install may leave out. */
  readonly optionalDependencies: readonly string[];
  /** The packages that its tarball brings along. */
  readonly bundleDependencies: readonly string[];
  readonly devDependencies: Ranges;
  readonly peers: Ranges;
  readonly optionalPeers: readonly string[];
  readonly publishConfig: Readonly<Record<string, unknown>>;
}

export function readManifest(folder: string, label: string = folder): Manifest {
  const file = path.join(folder, "package.json");
  if (!fs.existsSync(file)) {
    throw new EvenkeelError(`${label} has no package.json. Name the folder of a package.`);
  }
  const name = label === folder ? file : `The package.json of ${label}`;
  return toManifest(readJson(file, name), name);
}

/** `name` is what errors call the file. */
export function toManifest(raw: unknown, name: string): Manifest {
  if (!isRecord(raw)) throw new EvenkeelError(`${name} must hold a JSON object.`);
  const packageName = text(raw.name);
  if (packageName === undefined || !isPackageName(packageName)) {
    throw new EvenkeelError(
      `${name} needs a valid "name", since consumers import the package by it.`,
    );
  }
  return {
    name: packageName,
    version: text(raw.version) ?? "0.0.0",
    private: raw.private === true,
    main: text(raw.main),
    browser: text(raw.browser),
    types: text(raw.types) ?? text(raw.typings),
    bundled: [raw.module, raw.browser].flatMap((each) => text(each) ?? []),
    exports: exportsTarget(raw.exports) ?? undefined,
    typesVersions: recordOf(raw.typesVersions),
    files: Array.isArray(raw.files) ? raw.files.flatMap((item) => text(item) ?? []) : undefined,
    bin: strings(typeof raw.bin === "string" ? { [path.basename(packageName)]: raw.bin } : raw.bin),
    binFolder: text(recordOf(raw.directories).bin),
    scripts: strings(raw.scripts),
    node: text(recordOf(raw.engines).node),
    dependencies: { ...strings(raw.dependencies), ...strings(raw.optionalDependencies) },
    optionalDependencies: Object.keys(strings(raw.optionalDependencies)),
    bundleDependencies: [raw.bundleDependencies ?? raw.bundledDependencies]
      .flat()
      .flatMap((item) => text(item) ?? []),
    devDependencies: strings(raw.devDependencies),
    peers: strings(raw.peerDependencies),
    optionalPeers: Object.entries(recordOf(raw.peerDependenciesMeta))
      .filter(([, meta]) => recordOf(meta).optional === true)
      .map(([peer]) => peer),
    publishConfig: recordOf(raw.publishConfig),
  };
}

/** A consumer's install lacks the package's dev dependencies, but has types for its peers. */
export function isDevelopmentOnly(manifest: Manifest, name: string): boolean {
  const isInstalled =
    name in manifest.dependencies || name in manifest.peers || importName(name) in manifest.peers;
  return name !== manifest.name && !isInstalled && name in manifest.devDependencies;
}

function text(value: unknown): string | undefined {
  return typeof value === "string" && value !== "" ? value : undefined;
}

function strings(value: unknown): Record<string, string> {
  const result: Record<string, string> = {};
  for (const [key, item] of Object.entries(recordOf(value))) {
    if (typeof item === "string") result[key] = item;
  }
  return result;
}

/** Where a `package.json` lists what it depends on. */
export const DEPENDENCY_SECTIONS: readonly string[] = [
  "dependencies",
  "devDependencies",
  "peerDependencies",
  "optionalDependencies",
];
