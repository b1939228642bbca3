import path from "node:path";
import { isFile } from "../../base/files/disk.js";
import { isJavaScriptFile } from "../../base/files/extensions.js";
import { isRecord, parseJson, readJson } from "../../base/files/json.js";
import { readText } from "../../base/files/text.js";
import {
  type FrozenReport,
  REPORT_FORMAT,
  type ScriptExports,
} from "../1-sources/frozen/format.js";
import { exportedClasses } from "../2-packaging/classes/members.js";
import { definedMembers } from "../2-packaging/classes/vanished.js";
import {
  hasModuleSyntax,
  isTranspiled,
  javaScriptExports,
} from "../2-packaging/javascript-exports.js";
import { listRoutes } from "../2-packaging/loading/routes.js";
import { Survey } from "../2-packaging/loading/survey.js";
import type { LoadedVersion } from "../3-surface/loaded-version.js";
import { runtimeFile } from "../entries/loading.js";
import type { EntryRequest } from "../entries/requests.js";
import { placeDependencies } from "./dependencies.js";

/** Takes from a package all that a later check needs of it, and nothing of this machine. */
export function snapshot(version: LoadedVersion, requests: readonly EntryRequest[]): FrozenReport {
  const { project, program } = version;
  const { subject } = project;
  const declarations = program
    .getSourceFiles()
    .flatMap((file) => project.relative(file.fileName) ?? []);
  const manifests = [...subject.files].filter(
    (file) => path.posix.basename(file) === "package.json",
  );
  const own = (file: string): [string, string[]] => [file, linesOf(path.join(subject.root, file))];
  const maps = declarations
    .map((file) => `${file}.map`)
    .filter((file) => isFile(path.join(subject.root, file)));
  const routes = listRoutes(subject, requests);
  const loaded = requests.flatMap((request) => runtimeFile(subject, request) ?? []);
  const others = routes.flatMap(({ request, target }) =>
    request && target.is === "file" ? target.file : [],
  );
  const scripts = new Set([...loaded, ...others].filter(isJavaScriptFile));
  const hasClasses = new Set(declarations.length > 0 ? loaded : []);
  const describeScript = (file: string): [string, ScriptExports] => {
    const found = javaScriptExports(subject, file, false);
    const { names } = javaScriptExports(subject, file, true);
    const unseen = [...found.names].filter((name) => !names.has(name)).toSorted();
    const classes = hasClasses.has(file) ? exportedClasses(subject, file) : {};
    return [
      file,
      {
        module: hasModuleSyntax(subject, file),
        names: [...names].toSorted(),
        ...(unseen.length > 0 && { unseen }),
        open: found.mayHave("\0"),
        ...(isTranspiled(subject, file) && { transpiled: true }),
        ...(Object.keys(classes).length > 0 && { classes }),
      },
    ];
  };
  const members = definedMembers(subject);
  return {
    format: REPORT_FORMAT,
    name: subject.manifest.name,
    version: subject.manifest.version,
    files: [...subject.files].toSorted(),
    texts: sorted([...manifests, ...declarations, ...maps].map(own)),
    dependencies: sorted(
      [...placeDependencies(version)].map(([name, file]) => [name, linesOf(file)]),
    ),
    scripts: sorted([...scripts].map(describeScript)),
    ...(members.length > 0 && { members }),
    loading: new Survey(subject, routes).run(),
  };
}

/** Other fields may hold a registry's host, a path, or a tool's settings. */
const MANIFEST_FIELDS = `name version type main module browser types typings typesVersions exports
  imports bin engines dependencies optionalDependencies peerDependencies peerDependenciesMeta
  bundleDependencies bundledDependencies directories files evenkeel typeScriptVersion`.split(/\s+/);

function linesOf(file: string): string[] {
  if (path.basename(file) === "package.json") {
    return JSON.stringify(picked(readJson(file), MANIFEST_FIELDS), null, 2).split("\n");
  }
  if (!file.endsWith(".map")) return readText(file).split("\n");
  const map = picked(parseJson(readText(file)), [
    "version",
    "sourceRoot",
    "sources",
    "names",
    "mappings",
  ]);
  const isPortable = [map.sourceRoot, map.sources]
    .flat()
    .every((source) => typeof source !== "string" || !path.win32.isAbsolute(source));
  return [isPortable ? JSON.stringify(map) : ""];
}

function picked(value: unknown, fields: readonly string[]): Record<string, unknown> {
  const record = isRecord(value) ? value : {};
  return Object.fromEntries(
    fields.filter((field) => field in record).map((field) => [field, record[field]]),
  );
}

export function sorted<T>(entries: readonly (readonly [string, T])[]): Record<string, T> {
  return Object.fromEntries(entries.toSorted(([a], [b]) => Number(a > b) - Number(a < b)));
}
