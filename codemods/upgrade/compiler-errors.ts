// The project's type errors at the three moments that an upgrade compares.

import semver from "semver";
import { EvenkeelError } from "../../base/errors.js";
import type { Package } from "../../base/packages/package.js";
import { isInRange } from "../../base/packages/versions.js";
import { fetchRelease } from "../../base/registry/releases.js";
import type { FileTree } from "../engine/project/tree.js";
import { type Dependency, dependenciesIn } from "./dependents.js";
import { installedVersion } from "./installer.js";
import type { UpgradeJob } from "./job.js";
import { type CompilerError, typeCheck } from "./type-check.js";

export function errorsBefore(job: UpgradeJob): CompilerError[] {
  const absent = job.steps.filter(({ isOldInstalled }) => !isOldInstalled).map(({ old }) => old);
  return errorsOf(job, job.original, absent);
}

export function errorsInstalled(job: UpgradeJob): CompilerError[] {
  return errorsOf(job, job.tree, []);
}

/** Those that an install would lead to, with stand-ins for all that it would bring. */
export async function errorsForeseen(job: UpgradeJob): Promise<CompilerError[]> {
  const standIns = job.steps.map((step) => step.new);
  for (const dependency of calledFor(job)) {
    if (standIns.some(({ manifest }) => manifest.name === dependency.name)) continue;
    standIns.push(...(await fetched(dependency, job)));
  }
  return errorsOf(job, job.tree, standIns);
}

/** The dependencies that rules have added or raised, and that what is installed does not meet. */
function calledFor({ homes, original, tree }: UpgradeJob): Dependency[] {
  const known = new Set(dependenciesIn(homes, original).map((each) => JSON.stringify(each)));
  return dependenciesIn(homes, tree).filter((each) => {
    if (known.has(JSON.stringify(each)) || semver.validRange(each.range) === null) return false;
    const version = installedVersion(each);
    return version === undefined || !isInRange(version, each.range);
  });
}

async function fetched(
  { name, range }: Dependency,
  { session, tree }: UpgradeJob,
): Promise<Package[]> {
  session.progress(`Looking up ${name}`);
  try {
    return [await fetchRelease(name, range, tree.root)];
  } catch (error) {
    if (!(error instanceof EvenkeelError)) throw error;
    session.warnings.add(
      `A rule calls for ${name} ${range}, which cannot be had: ${error.message}`,
    );
    return [];
  }
}

function errorsOf(
  { session, configs, paths, steps }: UpgradeJob,
  tree: FileTree,
  standIns: readonly Package[],
): CompilerError[] {
  if (steps.length === 0) return [];
  session.progress("Checking types");
  const names = [...steps, ...standIns.map(({ manifest }) => manifest)].map(({ name }) => name);
  return typeCheck({ tree, configs, paths, standIns, names });
}
