import path from "node:path";
import { EvenkeelError } from "../../base/errors.js";
import { linkTo } from "../../base/files/disk.js";
import { typesPackageOf } from "../../base/packages/names.js";
import { type Package, findInstalled } from "../../base/packages/package.js";
import type { FrozenReport } from "../1-sources/frozen/format.js";
import { restore } from "../1-sources/frozen/restore.js";
import { refuseEmpty, refuseUnemitted } from "../2-packaging/built.js";
import { loadLexers } from "../2-packaging/javascript-exports.js";
import { Project } from "../3-surface/consumer-project.js";
import { createEnvironment } from "../3-surface/environment.js";
import { loadSides } from "../3-surface/load.js";
import type { Side } from "../3-surface/loaded-version.js";
import { refuseUninstalled } from "../6-analysis/imports.js";
import { findSyntaxErrors } from "../6-analysis/syntax-errors.js";
import type { Settings } from "../config/settings.js";
import { type View, listViews } from "../entries/requests.js";
import { type Review, review } from "./review.js";
import { snapshot } from "./snapshot.js";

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
  const { report, side, views } = await takeSnapshot(subject, settings);
  // API Extractor reads the report, not the package, so that no path of this machine gets in.
  restore(report, scratch, "package");
  linkTo(side.project.environment.nodeTypes, path.join(scratch, "node_modules/@types/node"));
  for (const name of Object.keys(subject.manifest.peers).flatMap((peer) => [
    peer,
    typesPackageOf(peer),
  ])) {
    const folder = findInstalled(name, subject.root);
    if (folder) linkTo(folder, path.join(scratch, "node_modules", name));
  }
  return { report, ...(await review(side, views, settings.exempt, scratch)) };
}

export async function takeSnapshot(
  subject: Package,
  settings: Settings,
): Promise<{ report: FrozenReport; side: Side; views: readonly View[] }> {
  const views = listViews(subject, settings.entries);
  refuseEmpty(subject, views);
  refuseUnemitted(subject, views, subject);
  const project = new Project(subject, createEnvironment({ old: subject, new: subject }));
  const sides = loadSides({ old: project, new: project }, views);
  const garbled = findSyntaxErrors(sides, views);
  if (garbled) throw new EvenkeelError(garbled.reason);
  refuseUninstalled(sides.old);
  await loadLexers();
  return { report: snapshot(sides.old, views), side: sides.old, views };
}
