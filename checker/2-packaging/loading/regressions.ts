// Which faults of the new version keep someone from loading it who could load the old one.

import semver from "semver";
import type { Package } from "../../../base/packages/package.js";
import type { Fault, Loading } from "../../1-sources/frozen/format.js";
import { lastingVersions, oldestNode, promisedVersions } from "../../entries/platforms.js";
import type { Pair } from "../../pair.js";
import { type Route, isMeantToLoad, rangesOf } from "./routes.js";

export interface Regression {
  readonly fault: Fault;
  readonly route: Route;
  /** The oldest Node that it newly stops, if it spares others. */
  readonly version: string | undefined;
  /** The baseline is an early report, which does not say whether it had the fault too. */
  readonly isUnsure: boolean;
}

export function findRegressions(
  packages: Pair<Package>,
  routes: ReadonlyMap<string, Pair<Route>>,
  found: Loading,
  past: Loading | undefined,
): Regression[] {
  const earlier = new Map<string, Fault[]>();
  for (const fault of past?.faults ?? []) {
    for (const id of fault.routes) earlier.set(id, [...(earlier.get(id) ?? []), fault]);
  }
  const faults = found.faults.filter((fault) => !isExcused(fault, packages, past));
  return faults.flatMap(({ routes: ids, ...fault }) =>
    ids.flatMap((id) => {
      const route = routes.get(id);
      const had = earlier.get(id) ?? [];
      if (!route || !isMeantToLoad(packages.old, route.old)) return [];
      if (had.some((each) => hides(each, fault, route.old))) return [];
      const version = oldestHit(fault, packages, route, had);
      if (route.new.platform.versions !== undefined && version === undefined) return [];
      const isUnsure = !past && !wasFreeOf(fault, packages.old);
      return { fault, route: route.new, version: fault.needs && version, isUnsure };
    }),
  );
}

function isExcused(
  fault: Fault,
  { old, new: next }: Pair<Package>,
  past: Loading | undefined,
): boolean {
  const { kind, dependency, use = "" } = fault;
  if (kind === "new-syntax") return promisedVersions(old.manifest) === undefined;
  if (dependency === undefined || !past?.uses.includes(use)) return false;
  // The baseline's own fault shows that the dependency was seen, so routes can be compared.
  if (past.faults.some((each) => each.kind === kind && each.use === use)) return false;
  return old.manifest.dependencies[dependency] === next.manifest.dependencies[dependency];
}

function isRequiredPeer({ manifest }: Package, name: string): boolean {
  return Object.hasOwn(manifest.peers, name) && !manifest.optionalPeers.includes(name);
}

/** A consumer may have installed what the package forgot, but cannot mend any other fault. */
function hides(old: Fault, fault: Fault, { request }: Route): boolean {
  if (old.needs !== undefined) return false;
  if (old.kind === "optional-package") {
    return fault.kind === old.kind && fault.subject === old.subject;
  }
  if (old.kind !== "absent-package" || request?.deep) return true;
  return fault.kind.endsWith("-package") && fault.subject === old.subject;
}

/** The oldest Node that both versions allow, that loaded the old one, and that the fault stops. */
function oldestHit(
  fault: Fault,
  packages: Pair<Package>,
  route: Pair<Route>,
  had: readonly Fault[],
): string | undefined {
  if (route.new.platform.versions === undefined) return undefined;
  const ranges = [
    ...rangesOf(packages.old, route.old),
    ...rangesOf(packages.new, route.new),
    ...had.map(({ needs }) => semver.validRange(needs ?? "*") ?? undefined),
    fault.kind === "new-syntax" ? lastingVersions(packages.new.manifest) : undefined,
  ];
  return oldestNode([...new Set(ranges)], semver.validRange(fault.needs) ? fault.needs : undefined);
}

/** What the manifest and the list of files show on their own. */
function wasFreeOf({ kind, subject }: Fault, old: Package): boolean {
  if (kind === "missing-file") return old.files.has(subject);
  if (kind !== "absent-package") return false;
  return Object.hasOwn(old.manifest.dependencies, subject) || isRequiredPeer(old, subject);
}
