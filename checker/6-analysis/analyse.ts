import { comparePackaging, listBothRequests, resolveRequests } from "../2-packaging/compare.js";
import { isLoadable } from "../2-packaging/entries.js";
import { type Declared, compareJavaScript } from "../2-packaging/javascript.js";
import { loadVersions, openProjects } from "../3-surface/load.js";
import { mapPair } from "../pair.js";
import { compareForBundlers } from "./consumers/bundlers.js";
import { compareForConsumers } from "./consumers/consumers.js";
import { mergeCopies } from "./copies.js";
import { withDeprecatedEntries } from "./deprecation.js";
import type { Analysis, AnalysisJob, Observer } from "./job.js";
import { confirmWitnesses } from "./witnesses.js";

/** Finds every change between two versions of a package, and proves those that a program can. */
export async function analyse(job: AnalysisJob, observer: Observer): Promise<Analysis> {
  const { packages, settings } = job;
  const listedRequests = listBothRequests(packages, settings);
  const projects = openProjects(packages);
  const resolved = resolveRequests(packages, listedRequests, (request) =>
    mapPair(projects, (project) => project.relative(project.typesOf(request) ?? "")),
  );
  const requests = resolved.old.filter((each) => isLoadable(each.old));
  const typed = requests
    .filter((each) => each.old.types && each.new.types)
    .map(({ request }) => request);
  const compared = requests.some((each) => each.old.types) ? "types" : "javascript";
  if (job.salvage) {
    loadVersions(projects, typed);
    const findings = await confirmWitnesses(mergeCopies(job.salvage), projects);
    return { findings, warnings: [], compared, incomplete: null };
  }

  const differences = await comparePackaging(packages, resolved, settings.exempt);
  const described = requests.filter((each) => each.old.types).map(({ request }) => request);
  const packaging = settings.requireDeprecation
    ? withDeprecatedEntries(differences, projects.old, described)
    : differences;
  for (const found of packaging) observer({ found });
  observer({ pending: [...new Set(typed.map((request) => request.entry))] });
  const types = compareForConsumers(projects, typed, settings, observer);
  const declared: Declared = types?.declared ?? (() => undefined);
  const javaScript = compareJavaScript(packages, requests, settings.exempt, declared);
  const found = [...packaging, ...(types?.findings ?? []), ...javaScript.findings];
  const findings = await confirmWitnesses(mergeCopies(found), projects);
  const others = await compareForBundlers(projects, listedRequests.old, found, settings, observer);
  const reports = [...(types ? [types] : []), ...others];
  return {
    findings: [...findings, ...others.flatMap((report) => report.findings)],
    warnings: [...new Set(reports.flatMap((report) => report.warnings))],
    compared: others.length > 0 ? "types" : compared,
    incomplete: reports.find((report) => report.incomplete)?.incomplete ?? null,
    unchecked: [...reports, javaScript].flatMap((report) => report.unchecked),
  };
}
