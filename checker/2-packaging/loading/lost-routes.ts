// Entries that Node's usual conditions still lead to, and that others no longer do.

import { groupBy, listed } from "../../../base/lists.js";
import type { Package } from "../../../base/packages/package.js";
import { strayKeys } from "../../../base/packages/resolve-map.js";
import { runtimeFile } from "../../entries/loading.js";
import type { Pair } from "../../pair.js";
import { type RawFinding, rawFinding } from "../../raw-finding.js";
import { manifestLocation } from "../manifest-location.js";
import { lostTargets } from "../manifest.js";
import { whereOf } from "./findings.js";
import type { Route } from "./routes.js";

export function describeLostRoutes(
  packages: Pair<Package>,
  routes: readonly Pair<Route>[],
  isExempt: (route: Route) => boolean,
): RawFinding[] {
  const told = lostTargets(packages);
  const lost = routes
    .filter(({ old, new: next }) => old.target.is === "file" && next.target.is !== "file")
    .map((route) => route.new)
    .filter(({ target }) => target.is !== "missing" || !told.includes(target.file))
    .filter((route) => !isToldElsewhere(packages, route));
  const causes = groupBy(lost, (route) => `${route.target.is} ${isExempt(route)}`);
  return causes.flatMap((group) => {
    const waived = group.some(isExempt) ? "exempt" : null;
    return { ...describe(packages.new, group), waived };
  });
}

function isToldElsewhere(packages: Pair<Package>, { request }: Route): boolean {
  if (!request || strayKeys(packages.new.manifest.exports).length > 0) return true;
  if (runtimeFile(packages.new, request) !== undefined) return false;
  return runtimeFile(packages.old, request) !== undefined;
}

function describe(subject: Package, group: readonly Route[]): RawFinding {
  const entries = [...new Set(group.flatMap(({ request }) => request?.entry ?? []))];
  const [entry = ".", ...otherEntries] = entries;
  const files = [
    ...new Set(group.flatMap(({ target }) => (target.is === "missing" ? target.file : []))),
  ];
  const where = whereOf(group) || " by a Node that takes `module-sync`";
  const why = files.length > 0 ? `: the package does not publish ${listed(files)}` : "";
  const message = `The ${entries.length > 1 ? "entries" : "entry"} ${listed(entries, 8)} can no longer be loaded${where}${why}`;
  const keys = subject.manifest.exports === undefined ? [] : ["exports", entry];
  const platforms = [...new Set(group.map(({ platform }) => platform.name))];
  return rawFinding(
    files.length > 0 ? "file-missing" : "condition-removed",
    message,
    manifestLocation(subject, ...keys),
    {
      entry,
      otherEntries,
      outcome: [...platforms, ...files].toSorted().join(),
    },
  );
}
