// What one upgrade is about: the packages that move, and the part of the project that follows.

import { EvenkeelError } from "../../base/errors.js";
import { isWithin, relativePath } from "../../base/files/paths.js";
import type { Session } from "../../checker/internal.js";
import type { WriteOptions } from "../engine/migrate.js";
import { Configs } from "../engine/project/configs.js";
import { FileTree } from "../engine/project/tree.js";
import { dependenciesIn, homesOf, packagesApart } from "./dependents.js";
import { type UpgradeStep, planSteps } from "./versions.js";

/** What {@link upgrade} takes. */
export interface UpgradeOptions extends WriteOptions {
  /** The dependency to upgrade. */
  readonly package: string;
  /** A version, a range or a tag. By default the newest release, or with `from`, the installed one. */
  readonly to?: string | undefined;
  /** The version that the code is written for, if another one is installed already. */
  readonly from?: string | undefined;
  /** A shell command that must pass afterwards, such as `npm test`. */
  readonly verify?: string | undefined;
  /** Keep the result although the install or `verify` failed. */
  readonly keep?: boolean | undefined;
  /** Stops the job, and puts back what it has changed. */
  readonly signal?: AbortSignal | undefined;
}

export interface UpgradeJob {
  readonly options: UpgradeOptions;
  readonly session: Session;
  readonly cwd: string;
  /** The files, for the migrations to change in memory. */
  readonly tree: FileTree;
  /** The same files, which stay as they were. */
  readonly original: FileTree;
  readonly configs: Configs;
  /** The folders whose manifests count. */
  readonly homes: readonly string[];
  /** The folders whose code is migrated and checked. */
  readonly paths: readonly string[];
  readonly steps: readonly UpgradeStep[];
}

export async function planJob(
  options: UpgradeOptions,
  session: Session,
  project: FileTree,
): Promise<UpgradeJob> {
  const { cwd } = session;
  const { root } = project;
  const homes = await homesOf(project, cwd);
  session.progress(`Looking up ${options.package}`);
  const { package: name, from, to } = options;
  const dependencies = dependenciesIn(homes, project);
  const steps = await planSteps({ name, from, to, root, dependencies }, session);
  const names = steps.map((step) => step.name);
  const apart = packagesApart(names, homes, project);
  for (const home of apart) {
    session.warnings.add(
      `${relativePath(cwd, home)} has dependencies of its own, and is left as it is. Upgrade it from there.`,
    );
  }
  const files = project.files.filter((file) => !apart.some((home) => isWithin(file, home)));
  const [tree, original] = [new FileTree(root, files), new FileTree(root, files)];
  const configs = new Configs(original);
  return { options, session, cwd, tree, original, configs, homes, paths: homes.slice(0, 1), steps };
}

/** For the stretch before anything is written, in which an abort has nothing to put back. */
export function requireNotAborted({ options: { signal } }: UpgradeJob): void {
  if (!signal?.aborted) return;
  throw new EvenkeelError("The upgrade was interrupted. Nothing was changed.", {
    cause: signal.reason,
  });
}
