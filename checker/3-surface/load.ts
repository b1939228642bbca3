import { isBuiltin } from "node:module";
import { STANDARD_FOLDER } from "../../base/compiler/standard-library.js";
import type { ts } from "../../base/compiler/typescript.js";
import type { Package } from "../../base/packages/package.js";
import type { EntryRequest } from "../entries/requests.js";
import { type Pair, mapPair } from "../pair.js";
import type { ConsumerOptions } from "./compiler-options.js";
import { ConsumerProject } from "./consumer-project.js";
import { createEnvironment } from "./environment.js";
import { LoadedVersion } from "./loaded-version.js";

/** Globals of `@types/node` that declarations use without importing anything. */
const NODE_GLOBALS =
  /^(?!\s*(?:\*|\/[*/])).*(?:\b(?:NonShared|AllowShared)?Buffer(?:Encoding)?\b|\bNodeJS\.|\bNodeRequire\b|\btypeof process\b)/m;

/** One consumer's project, before and after it upgrades. */
export function openProjects(
  packages: Pair<Package>,
  resolution?: ConsumerOptions,
): Pair<ConsumerProject> {
  const environment = createEnvironment(packages, resolution);
  // A dependency that a probe could import beside the baseline is still there after the upgrade.
  return {
    old: new ConsumerProject(packages.old, environment),
    new: new ConsumerProject(packages.new, environment, true),
  };
}

/** Loads the declarations behind the requests, for both versions and under the same conditions. */
export function loadVersions(
  projects: Pair<ConsumerProject>,
  requests: readonly EntryRequest[],
): Pair<LoadedVersion> {
  const load = (): Pair<ts.Program> =>
    mapPair(projects, (project) =>
      project.createProgram([
        ...new Set(requests.flatMap((request) => project.typesOf(request) ?? [])),
      ]),
    );
  const { environment } = projects.old;
  let programs = load();
  const node =
    !environment.node &&
    (["old", "new"] as const).some((age) => needsNode(projects[age], programs[age]));
  // Consumers of a baseline that only a bundler can resolve do use a bundler.
  const lenient = !environment.lenient && needsBundler(projects.old);
  if (node || lenient) {
    environment.node ||= node;
    environment.lenient ||= lenient;
    programs = load();
  }
  const old = new LoadedVersion(projects.old, programs.old);
  return {
    old,
    new: projects.new === projects.old ? old : new LoadedVersion(projects.new, programs.new),
  };
}

function needsNode(project: ConsumerProject, program: ts.Program): boolean {
  return program.getSourceFiles().some(({ fileName, text, typeReferenceDirectives }) => {
    if (fileName.startsWith(STANDARD_FOLDER)) return false;
    return (
      typeReferenceDirectives.some((reference) => reference.fileName === "node") ||
      (project.imports.get(fileName) ?? []).some(({ literal }) => isBuiltin(literal.text)) ||
      (/Buffer|Node|process/.test(text) && NODE_GLOBALS.test(text))
    );
  });
}

function needsBundler(project: ConsumerProject): boolean {
  return [...project.imports].some(
    ([file, imports]) =>
      project.relative(file) !== undefined && imports.some((each) => each.needsBundler),
  );
}
