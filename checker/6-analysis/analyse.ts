import { comparePackaging, listBothRequests, resolveRequests } from "../2-packaging/compare.js";
import { isLoadable } from "../2-packaging/entries.js";
import { type Declared, compareJavaScript } from "../2-packaging/javascript.js";
import { ConsumerProject } from "../3-surface/consumer-project.js";
import { createEnvironment } from "../3-surface/environment.js";
import { loadVersions } from "../3-surface/load.js";
import { type Pair, mapPair } from "../pair.js";
import type { RawFinding } from "../raw-finding.js";
import { mergeCopies } from "./copies.js";
import { compareDeclarations } from "./declarations.js";
import { withDeprecatedEntries } from "./deprecation.js";
import type { Analysis, AnalysisJob, Observer } from "./job.js";
import { confirmWitnesses } from "./witnesses.js";

/** Finds every change between two versions of a package, and proves those that a program can. */
export async function analyse(job: AnalysisJob, observer: Observer): Promise<Analysis> {
  const { packages, settings } = job;
  const listedRequests = listBothRequests(packages, settings);
  const environment = createEnvironment(packages);
  // A dependency that a probe could import beside the baseline is still there after the upgrade.
  const projects = {
    old: new ConsumerProject(packages.old, environment),
    new: new ConsumerProject(packages.new, environment, true),
  };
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
    return { findings: finish(job.salvage, projects), warnings: [], compared, incomplete: null };
  }

  const differences = await comparePackaging(packages, resolved, settings.exempt);
  const described = requests.filter((each) => each.old.types).map(({ request }) => request);
  const packaging = settings.requireDeprecation
    ? withDeprecatedEntries(differences, projects.old, described)
    : differences;
  for (const found of packaging) observer({ found });
  observer({ pending: [...new Set(typed.map((request) => request.entry))] });
  const types =
    typed.length > 0 ? compareDeclarations(projects, typed, settings.exempt, observer) : undefined;
  const declared: Declared = types?.declared ?? (() => undefined);
  const javaScript = compareJavaScript(packages, requests, settings.exempt, declared);
  return {
    findings: finish([...packaging, ...(types?.findings ?? []), ...javaScript], projects),
    warnings: types?.warnings ?? [],
    compared,
    incomplete: types?.incomplete ?? null,
  };
}

function finish(findings: readonly RawFinding[], projects: Pair<ConsumerProject>): RawFinding[] {
  return confirmWitnesses(mergeCopies(findings), projects);
}
