// Decides which packages move, from which versions to which.

import path from "node:path";
import picomatch from "picomatch";
import semver from "semver";
import { EvenkeelError, reasonOf } from "../../base/errors.js";
import { listed } from "../../base/lists.js";
import { type Manifest, readManifest } from "../../base/packages/manifest.js";
import { type Package, findInstalled, openPublished } from "../../base/packages/package.js";
import { allows, isInRange } from "../../base/packages/versions.js";
import { isCarried } from "../../base/registry/carried.js";
import { fetchRelease } from "../../base/registry/releases.js";
import { didYouMean } from "../../base/suggestion.js";
import { loadSettings, type Session } from "../../checker/internal.js";
import { type Dependency, requireRegistryRange } from "./dependents.js";
import { requireFit } from "./fit.js";

export interface UpgradeStep {
  readonly name: string;
  readonly old: Package;
  readonly new: Package;
  /** The old version is the one that is installed. */
  readonly isOldInstalled: boolean;
  readonly dependencies: readonly Dependency[];
}

export interface UpgradeRequest {
  readonly name: string;
  readonly from?: string | undefined;
  readonly to?: string | undefined;
  readonly root: string;
  /** All that the project depends on. */
  readonly dependencies: readonly Dependency[];
}

interface Copy {
  readonly root: string;
  readonly manifest: Manifest;
}

/** The named package, then those that must move with it. Empty if it is at that version. */
export async function planSteps(request: UpgradeRequest, session: Session): Promise<UpgradeStep[]> {
  const { name, from, dependencies } = request;
  const names = [...new Set(dependencies.map((each) => each.name))];
  if (!names.includes(name)) {
    throw new EvenkeelError(
      `${name} is not a dependency of this project.${didYouMean(name, names)}`,
    );
  }
  if (from !== undefined && semver.validRange(from) === null) {
    throw new EvenkeelError(`--from ${from} is not a version.`);
  }
  const main = await stepFor(name, from, request.to, request);
  const [start, end] = [main.old.manifest.version, main.new.manifest.version];
  if (semver.lt(end, start)) {
    throw new EvenkeelError(
      `${name} ${end} is older than ${start}, and migrations do not run backwards. Install it with your package manager.`,
    );
  }
  if (start === end) return [];

  const others = installedBeside(request);
  const steps = [main];
  for (const other of await companionsOf(main, others, session)) {
    steps.push(await follow(other, main, request));
  }
  for (const [peer, range] of tiedPeers(main, others)) {
    if (steps.some((step) => step.name === peer)) continue;
    steps.push(await stepFor(peer, undefined, range, request));
  }
  requireFit(steps, others);
  return steps;
}

function installedBeside(request: UpgradeRequest): Map<string, Manifest> {
  const names = new Set(request.dependencies.map(({ name }) => name));
  names.delete(request.name);
  return new Map(
    [...names].flatMap((name) => {
      const [copy] = copiesOf(name, request);
      return copy ? [[name, copy.manifest] as const] : [];
    }),
  );
}

async function follow(
  name: string,
  main: UpgradeStep,
  request: UpgradeRequest,
): Promise<UpgradeStep> {
  const end = main.new.manifest.version;
  try {
    return await stepFor(name, main.old.manifest.version, end, request);
  } catch (error) {
    throw new EvenkeelError(
      `${name} moves in lockstep with ${main.name}, and cannot follow it to ${end}: ${reasonOf(error)}`,
      { cause: error },
    );
  }
}

/** The peers, with their new ranges, that cannot go first: no version of them suits both releases. */
function tiedPeers(main: UpgradeStep, others: ReadonlyMap<string, Manifest>): [string, string][] {
  return Object.entries(main.new.manifest.peers).filter(([peer, range]) => {
    const [former, found] = [main.old.manifest.peers[peer], others.get(peer)?.version];
    if (former === undefined || found === undefined || allows(range, found)) return false;
    return semver.validRange(former) !== null && !semver.intersects(former, range);
  });
}

function copiesOf(name: string, { dependencies }: UpgradeRequest): Copy[] {
  const homes = dependencies
    .filter((each) => each.name === name)
    .map(({ manifest }) => path.dirname(manifest));
  const roots = new Set(homes.flatMap((home) => findInstalled(name, home) ?? []));
  return [...roots].map((root) => ({ root, manifest: readManifest(root) }));
}

async function stepFor(
  name: string,
  from: string | undefined,
  to: string | undefined,
  request: UpgradeRequest,
): Promise<UpgradeStep> {
  const dependencies = request.dependencies.filter((each) => each.name === name);
  if (!isCarried(name)) for (const each of dependencies) requireRegistryRange(each, request.root);
  const copies = copiesOf(name, request);
  const versions = [...new Set(copies.map(({ manifest }) => manifest.version))];
  if (versions.length > 1) {
    throw new EvenkeelError(
      `The workspace has ${name} at ${listed(versions)}. Upgrade its packages one by one, each from its own folder.`,
    );
  }
  const [copy] = copies;
  if (!copy && from === undefined) {
    throw new EvenkeelError(
      `${name} is not installed in node_modules. Install it, or say which version the code is for with --from.`,
    );
  }
  const isOldInstalled =
    copy !== undefined && (from === undefined || isInRange(copy.manifest.version, from));
  // Where a bot has raised the version, that is the one to go to.
  const isRaised = ({ range }: Dependency): boolean =>
    from !== undefined &&
    semver.validRange(range) !== null &&
    semver.ltr(semver.minVersion(from) ?? from, range);
  const raised =
    isOldInstalled || !copy ? dependencies.find(isRaised)?.range : copy.manifest.version;
  const fresh = await fetchRelease(name, to ?? raised ?? "latest", request.root);
  const old = isOldInstalled
    ? openPublished(copy.root, `${name}@${copy.manifest.version}`)
    : await fetchRelease(name, from ?? "", request.root);
  return { name, old, new: fresh, isOldInstalled, dependencies };
}

/**
 * The members of the package's lockstep group, and the packages that act as such: those that carry
 * its version and are tied to it by a peer range which the new version would leave.
 */
async function companionsOf(
  main: UpgradeStep,
  others: ReadonlyMap<string, Manifest>,
  session: Session,
): Promise<string[]> {
  const { name, old, new: fresh } = main;
  const [start, end] = [old.manifest.version, fresh.manifest.version];
  const { lockstep } = await loadSettings(session, undefined, fresh.root);
  const groups = lockstep.map((globs) => picomatch([...globs])).filter((matches) => matches(name));
  const members = [...others].filter(([other]) => groups.some((matches) => matches(other)));
  const expected = main.isOldInstalled ? [start] : [start, end];
  const stray = members.find(([, manifest]) => !expected.includes(manifest.version));
  if (stray) {
    throw new EvenkeelError(
      `${name} is at ${start} and ${stray[0]} at ${stray[1].version}, but their lockstep group must carry one version. Bring them to one first.`,
    );
  }
  const excludes = (range: string | undefined, version: string): boolean =>
    range !== undefined && !allows(range, version);
  const tied = [...others].filter(
    ([other, manifest]) =>
      manifest.version === start &&
      (excludes(manifest.peers[name], end) ||
        (excludes(fresh.manifest.peers[other], start) &&
          allows(fresh.manifest.peers[other] ?? "", end))),
  );
  const isKin = (other: string): boolean => familyOf(other) === familyOf(name);
  return [
    ...new Set([...members.map(([other]) => other), ...tied.map(([other]) => other).filter(isKin)]),
  ];
}

/** `vitest` for `@vitest/ui`, and `react` for `react-dom`. */
function familyOf(name: string): string {
  return name.replace(/^@/, "").split(/[-/]/)[0] ?? "";
}
