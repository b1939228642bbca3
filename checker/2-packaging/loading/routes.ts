import path from "node:path";
import { declarationNameOf, isJavaScriptFile } from "../../../base/files/extensions.js";
import { type Package, commandsOf } from "../../../base/packages/package.js";
import { isModuleFile, requiredFile, subpathOf } from "../../entries/loading.js";
import {
  PLATFORMS,
  REQUIRES_MODULES,
  oldestNode,
  promisedVersions,
} from "../../entries/platforms.js";
import type { EntryRequest } from "../../entries/requests.js";
import { hasModuleSyntax } from "../javascript-exports.js";
import { type Loader, type Located, locateEntry } from "./resolve.js";

/** One entry or command, as one platform loads it in one mode. */
export interface Route extends Loader {
  /** The same in each version of the package. */
  readonly id: string;
  /** A command has none. */
  readonly request?: EntryRequest;
  readonly command?: string;
  readonly target: Located;
}

export function listRoutes(subject: Package, requests: readonly EntryRequest[]): Route[] {
  return [...entryRoutes(subject, requests), ...commandRoutes(subject)];
}

export function entryRoutes(subject: Package, requests: readonly EntryRequest[]): Route[] {
  const promised = promisedVersions(subject.manifest);
  const platforms = PLATFORMS.filter(({ versions }) => oldestNode([versions, promised]));
  return requests.flatMap((request) => {
    const { mode } = request;
    const subpath = subpathOf(subject, request);
    return platforms
      .filter(({ versions }) => versions !== undefined || mode === "import")
      .map((platform) => {
        const target = locateEntry(subject, { subpath }, { platform, mode });
        return { id: `${platform.name} ${mode} ${subpath}`, platform, mode, request, target };
      });
  });
}

function commandRoutes(subject: Package): Route[] {
  const platforms = PLATFORMS.filter(({ versions }) => versions !== undefined);
  return Object.entries(commandsOf(subject)).flatMap(([command, written]) => {
    const file = path.posix.normalize(written);
    if (!subject.files.has(file)) return [];
    return platforms.map((platform): Route => {
      const id = `${platform.name} command ${command}`;
      return { id, platform, mode: "import", command, target: { is: "file", file } };
    });
  });
}

const TOOLING =
  /^(?:scripts?|tools?|tasks|demos?|coverage|templates?)\/|^(?:gulpfile|gruntfile|(?:build|examples?|demo|bench(?:mark)?)\.)/i;

/** Of the files that only the lack of a map exposes, some are plainly not there to be imported. */
export function isMeantToLoad(subject: Package, { request, target, platform }: Route): boolean {
  if (target.is !== "file") return false;
  if (!request?.deep) return true;
  if (!isJavaScriptFile(target.file)) return false;
  // An ES module that its package does not declare as one is part of a build for bundlers.
  const isForBundlers =
    !isModuleFile(subject, target.file) && hasModuleSyntax(subject, target.file);
  if (isForBundlers && platform.versions !== undefined) return false;
  if (subject.files.has(declarationNameOf(target.file))) return true;
  return (
    !TOOLING.test(target.file) && !/(?:^|[/._-])(?:min|umd|amd|iife|bundle)[/.]/.test(target.file)
  );
}

const HAS_MODULES = "^12.17.0 || >=13.7.0";

/** The ranges that a version of Node must fit in order to take the route at all. */
export function rangesOf(subject: Package, route: Route): (string | undefined)[] {
  const { platform, mode, request, target } = route;
  const file = target.is === "file" ? target.file : "";
  const isModule = isModuleFile(subject, file);
  const isMapped = subject.manifest.exports !== undefined && file !== requiredFile(subject, ".");
  return [
    platform.versions,
    promisedVersions(subject.manifest),
    isModule || (request && (isMapped || mode === "import")) ? HAS_MODULES : undefined,
    isModule && mode === "require" ? REQUIRES_MODULES : undefined,
  ];
}
