import path from "node:path";
import { EvenkeelError } from "../../base/errors.js";
import { linkTo } from "../../base/files/disk.js";
import { typesPackageOf } from "../../base/packages/names.js";
import { type Package, findInstalled } from "../../base/packages/package.js";
import type { FrozenReport } from "../1-sources/frozen/format.js";
import { restore } from "../1-sources/frozen/restore.js";
import { refuseEmpty, refuseUnemitted } from "../2-packaging/built.js";
import { loadLexers } from "../2-packaging/javascript-exports.js";
import { forksOf } from "../2-packaging/other-conditions.js";
import { BUNDLERS, type ConsumerOptions } from "../3-surface/compiler-options.js";
import { ConsumerProject } from "../3-surface/consumer-project.js";
import { createEnvironment } from "../3-surface/environment.js";
import { loadVersions } from "../3-surface/load.js";
import type { LoadedVersion } from "../3-surface/loaded-version.js";
import { refuseUninstalled } from "../6-analysis/imports.js";
import { findSyntaxErrors } from "../6-analysis/syntax-errors.js";
import type { Settings } from "../config/settings.js";
import { type EntryRequest, listRequests } from "../entries/requests.js";
import type { Pair } from "../pair.js";
import { type Review, review } from "./review.js";
import { snapshot, sorted } from "./snapshot.js";

export interface DescriptionJob {
  readonly subject: Package;
  readonly settings: Settings;
  /** An empty folder to work in. */
  readonly scratch: string;
}

export interface Description extends Review {
  readonly report: FrozenReport;
}

/** Makes both kinds of report of a package: the frozen one for checks, and the ones for reviewers. */
export async function describe({
  subject,
  settings,
  scratch,
}: DescriptionJob): Promise<Description> {
  const { report, version, requests } = await takeSnapshot(subject, settings);
  // API Extractor reads the report, not the package, so that no path of this machine gets in.
  restore(report, scratch, "package");
  linkTo(version.project.environment.nodeTypes, path.join(scratch, "node_modules/@types/node"));
  for (const name of Object.keys(subject.manifest.peers).flatMap((peer) => [
    peer,
    typesPackageOf(peer),
  ])) {
    const folder = findInstalled(name, subject.root);
    if (folder) linkTo(folder, path.join(scratch, "node_modules", name));
  }
  return { report, ...(await review(version, requests, settings.exempt, scratch)) };
}

export async function takeSnapshot(
  subject: Package,
  settings: Settings,
): Promise<{ report: FrozenReport; version: LoadedVersion; requests: readonly EntryRequest[] }> {
  const requests = listRequests(subject, settings.entries);
  refuseEmpty(subject, requests);
  refuseUnemitted(subject, requests, subject);
  const versions = load(subject, requests);
  const garbled = findSyntaxErrors(versions, requests);
  if (garbled) throw new EvenkeelError(garbled.reason);
  refuseUninstalled(versions.old);
  await loadLexers();
  const reports = [versions.old, ...bundlerViews(subject, requests)].map((each) =>
    snapshot(each, requests),
  );
  return { report: reports.reduce(joined), version: versions.old, requests };
}

function bundlerViews(subject: Package, requests: readonly EntryRequest[]): LoadedVersion[] {
  const imported = requests.filter(({ mode }) => mode === "import");
  const resolutions = forksOf(subject).length > 0 ? Object.values(BUNDLERS) : [];
  return resolutions.map((resolution) => load(subject, imported, resolution).old);
}

function load(
  subject: Package,
  requests: readonly EntryRequest[],
  resolution?: ConsumerOptions,
): Pair<LoadedVersion> {
  const environment = createEnvironment({ old: subject, new: subject }, resolution);
  const project = new ConsumerProject(subject, environment);
  return loadVersions({ old: project, new: project }, requests);
}

function joined(report: FrozenReport, other: FrozenReport): FrozenReport {
  const texts = sorted(Object.entries({ ...other.texts, ...report.texts }));
  const dependencies = sorted(Object.entries({ ...other.dependencies, ...report.dependencies }));
  return { ...report, texts, dependencies };
}
