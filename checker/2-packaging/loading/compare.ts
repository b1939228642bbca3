// Whether the new version still loads wherever the old one did.

import semver from "semver";
import { declarationNameOf, isJavaScriptFile } from "../../../base/files/extensions.js";
import { listed } from "../../../base/lists.js";
import type { Manifest } from "../../../base/packages/manifest.js";
import type { Package } from "../../../base/packages/package.js";
import { isKnown } from "../../1-sources/frozen/restore.js";
import type { Settings } from "../../config/settings.js";
import { isExemptEntry } from "../../entries/exempt.js";
import { listRequests } from "../../entries/requests.js";
import { type Pair, mapPair } from "../../pair.js";
import type { RawFinding } from "../../raw-finding.js";
import { loadLexers } from "../javascript-exports.js";
import type { Fetch } from "./dependencies.js";
import { describeRegressions } from "./findings.js";
import { describeLostRoutes } from "./lost-routes.js";
import { type Regression, findRegressions } from "./regressions.js";
import { type Route, listRoutes } from "./routes.js";
import { hasSameCode } from "./same-code.js";
import { Survey } from "./survey.js";

export interface LoadingReport {
  readonly findings: readonly RawFinding[];
  readonly unchecked: readonly string[];
}

export async function compareLoading(
  packages: Pair<Package>,
  { entries, exempt }: Settings,
  fetch: Fetch,
): Promise<LoadingReport> {
  if (hasSameCode(packages)) return { findings: [], unchecked: [] };
  await loadLexers();
  const requests = listRequests(packages.old, entries);
  const after = new Map(listRoutes(packages.new, requests).map((route) => [route.id, route]));
  const routes = listRoutes(packages.old, requests).flatMap((old) => {
    const next = after.get(old.id);
    return next && old.target.is === "file" ? { old, new: next } : [];
  });
  const isExempt = ({ request, target }: Route): boolean => {
    const isScript = target.is === "file" && isJavaScriptFile(target.file);
    const types = isScript ? declarationNameOf(target.file) : "";
    const marked = types !== "" && packages.old.files.has(types) ? types : undefined;
    return isExemptEntry(packages.old, request?.entry ?? ".", marked, exempt);
  };
  const { regressions, unchecked } = await survey(packages, routes, fetch);
  const shipped = regressions.filter((each) => isSureToShip(packages.new, each));
  const sure = shipped.filter(({ isUnsure }) => !isUnsure);
  return {
    findings: [
      ...describeLostRoutes(packages, routes, isExempt),
      ...describeRegressions(sure, isExempt),
    ],
    unchecked: [
      ...unchecked,
      ...(shipped.length < regressions.length ? [STOOD_IN] : []),
      ...undated(shipped.filter(({ isUnsure, route }) => isUnsure && !isExempt(route))),
      ...unrecorded(packages.old, routes),
    ],
  };
}

/** Faults that an early report neither has nor rules out. They may be as old as the package. */
function undated(regressions: readonly Regression[]): string[] {
  const places = new Set(regressions.map(({ fault }) => `${fault.file}:${fault.line}`));
  const first = regressions[0]?.fault;
  if (!first) return [];
  const others = places.size > 1 ? ` (one of ${places.size} such places)` : "";
  const fault = `${first.file}:${first.line} ${first.says}${others}`;
  return [`whether it is new that ${fault}, since the baseline's report does not say`];
}

function unrecorded(old: Package, routes: readonly Pair<Route>[]): string[] {
  const files = routes
    .flatMap(({ old: { request, target } }) => (request && target.is === "file" ? target.file : []))
    .filter((file) => isJavaScriptFile(file) && !isKnown(old, file));
  const names = listed([...new Set(files)], 2);
  return files.length > 0 ? [`the exports of ${names}, which the baseline's report lacks`] : [];
}

/** The old version is read only if the new one has a fault, or a dependency that is not at hand. */
async function survey(
  packages: Pair<Package>,
  routes: readonly Pair<Route>[],
  fetch: Fetch,
): Promise<{ regressions: Regression[]; unchecked: string[] }> {
  const { old: before, new: after } = mapPair(packages, (subject, age) => {
    const own = routes.map((route) => route[age]);
    return new Survey(subject, own, (name) => hasMoved(name, packages));
  });
  let found = after.run();
  if (!found) {
    return { regressions: [], unchecked: [`whether ${packages.new.manifest.version} loads`] };
  }
  const unseen = (): string[] =>
    [...after.asked.keys()].filter((name) => after.dependencies.find(name) === undefined);
  let past = found.faults.length > 0 || unseen().length > 0 ? before.run() : found;
  const isNewlyUsed = (name: string): boolean =>
    hasMoved(name, packages) ||
    [...(after.asked.get(name) ?? [])].some((use) => past?.uses.includes(use) === false);
  const needed = unseen().filter(isNewlyUsed);
  if (await after.dependencies.add(needed, fetch)) found = after.run() ?? found;
  const blamed = found.faults.flatMap(({ dependency }) => dependency ?? []);
  const shared = [...before.asked.keys()].filter((name) => blamed.includes(name));
  if (await before.dependencies.add(shared, fetch)) past = before.run();

  const byId = new Map(routes.map((route) => [route.old.id, route]));
  const unknown = unseen().filter((name) => needed.includes(name));
  const unchecked = [
    unknown.length > 0 && `whether ${listed(unknown, 2)} can be loaded, which is not installed`,
    after.unread.size > 0 &&
      `whether ${listed([...after.unread], 2)} loads, which the parser cannot follow`,
  ];
  return {
    regressions: findRegressions(packages, byId, found, past),
    unchecked: unchecked.filter((gap) => gap !== false),
  };
}

/** Whether the new range of a dependency starts outside of the old one. */
function hasMoved(name: string, { old, new: next }: Pair<Package>): boolean {
  const [before, after = ""] = [old.manifest.dependencies[name], next.manifest.dependencies[name]];
  if (before === undefined || before === after) return before === undefined;
  const lowest = semver.validRange(after) === null ? null : semver.minVersion(after);
  return lowest === null || !semver.satisfies(lowest, before);
}

const STOOD_IN = "whether the JavaScript loads, since the build does more than the tsconfig";

/** A later step of the build may bundle, transpile or copy what the compiler's output lacks. */
function isSureToShip({ output, manifest }: Package, { fault }: Regression): boolean {
  if (output !== "emitted" || isBuiltByCompiler(manifest)) return true;
  return fault.kind === "missing-file" && isJavaScriptFile(fault.subject);
}

function isBuiltByCompiler({ scripts }: Manifest): boolean {
  const commands = Object.entries(scripts)
    .filter(([name]) => /build|compile|bundle|^prepack$|^prepare$|^prepublish/.test(name))
    .flatMap(([, script]) => script.split(/&&|;|\|\|/));
  const plain =
    /^\s*(?:npx )?(?:tsc|tsgo|rm|rimraf|del|husky|chmod|(?:npm|pnpm|yarn|bun)(?: run)? (?:build|compile|clean|test|lint))\b/;
  return commands.every(
    (each) => plain.test(each) && !/--(?:noEmit|emitDeclarationOnly)/.test(each),
  );
}
