import { groupBy, listed } from "../../../base/lists.js";
import { manifestLocation } from "../../2-packaging/manifest-location.js";
import { forksOf, unrecordedForks } from "../../2-packaging/other-conditions.js";
import { BUNDLERS } from "../../3-surface/compiler-options.js";
import type { ConsumerProject } from "../../3-surface/consumer-project.js";
import { openProjects } from "../../3-surface/load.js";
import type { Settings } from "../../config/settings.js";
import { isExemptEntry } from "../../entries/exempt.js";
import type { EntryRequest } from "../../entries/requests.js";
import { type Pair, mapPair } from "../../pair.js";
import { type RawFinding, rawFinding } from "../../raw-finding.js";
import { traitsOf } from "../../rules/catalog.js";
import { mergeCopies } from "../copies.js";
import type { Observer } from "../job.js";
import { confirmWitnesses } from "../witnesses.js";
import { type ConsumerReport, compareForConsumers } from "./consumers.js";
import { seeTheSame } from "./same-view.js";

type Report = Pick<ConsumerReport, "findings" | "warnings" | "incomplete" | "unchecked">;

/**
 * Compares the entries again for each bundler that gets other declarations than the consumers
 * before it. `known` is what was found for Node, which is not told again.
 */
export async function compareForBundlers(
  node: Pair<ConsumerProject>,
  requests: readonly EntryRequest[],
  known: readonly RawFinding[],
  settings: Settings,
  observer: Observer,
): Promise<Report[]> {
  const packages = mapPair(node, (project) => project.subject);
  const isForked = forksOf(packages.old).length + forksOf(packages.new).length > 0;
  if (!isForked || unrecordedForks(packages.old).length > 0) return [];
  // What is salvaged from a comparison that is cut short is confirmed by Node's rules.
  const quiet: Observer = (progress) => ("found" in progress ? undefined : observer(progress));
  const [earlier, told] = [[node], [...known]];
  const reports: Report[] = [];
  for (const [where, resolution] of Object.entries(BUNDLERS)) {
    const projects = openProjects(packages, resolution);
    const own = requests.filter((request) => isOwnMatter(request, projects, earlier));
    earlier.push(projects);
    if (own.length === 0) continue;
    const typed = own.filter((request) => projects.new.typesOf(request));
    const report = compareForConsumers(projects, typed, settings, quiet);
    const lost = own.filter((request) => !typed.includes(request) && !isLossTold(request, told));
    const found = [...lostTypes(projects, lost, settings), ...(report?.findings ?? [])];
    const fresh = found.filter((each) => !told.some((other) => isSameChange(each, other)));
    told.push(...fresh);
    const worded = mergeCopies(fresh).map((each) => ({
      ...each,
      message: `${each.message}, ${where}`,
    }));
    const findings = await confirmWitnesses(worded, projects);
    reports.push({ warnings: [], incomplete: null, unchecked: [], ...report, findings });
  }
  return reports;
}

/** Whether the request has types in the baseline, and no earlier consumer has the same in both. */
function isOwnMatter(
  request: EntryRequest,
  projects: Pair<ConsumerProject>,
  earlier: readonly Pair<ConsumerProject>[],
): boolean {
  const { old, new: next } = projects;
  if (request.mode !== "import" || !old.relative(old.typesOf(request) ?? "")) return false;
  return !earlier.some(
    (other) => seeTheSame(request, other.old, old) && seeTheSame(request, other.new, next),
  );
}

function lostTypes(
  projects: Pair<ConsumerProject>,
  requests: readonly EntryRequest[],
  { exempt }: Settings,
): RawFinding[] {
  const { old, new: next } = projects;
  const waiverOf = (request: EntryRequest): "exempt" | null => {
    const types = old.relative(old.typesOf(request) ?? "");
    return isExemptEntry(old.subject, request.entry, types, exempt) ? "exempt" : null;
  };
  return groupBy(requests, (request) => String(waiverOf(request))).flatMap(([first, ...others]) => {
    if (!first) return [];
    const { entry, specifier, mode } = first;
    const otherEntries = others.map((request) => request.entry);
    const subject = `${others.length > 0 ? "entries" : "entry"} ${listed([entry, ...otherEntries], 8)}`;
    const message = `The ${subject} no longer ${others.length > 0 ? "have" : "has"} types`;
    const code = `import * as entry from ${JSON.stringify(specifier)};\n`;
    return rawFinding("types-removed", message, manifestLocation(next.subject, "exports", entry), {
      entry,
      otherEntries,
      waived: waiverOf(first),
      candidate: { code, mode, specifiers: [specifier] },
    });
  });
}

function isLossTold({ entry }: EntryRequest, told: readonly RawFinding[]): boolean {
  return told.some(
    (each) =>
      each.symbol === "" &&
      each.severity === "breaking" &&
      (each.candidate !== undefined || traitsOf(each.rule).removesEntry) &&
      [each.entry, ...each.otherEntries].includes(entry),
  );
}

function isSameChange(one: RawFinding, other: RawFinding): boolean {
  if (one.rule !== other.rule || one.severity !== other.severity || one.waived !== other.waived) {
    return false;
  }
  const isSamePlace = one.symbol !== "" && one.symbol === other.symbol && one.entry === other.entry;
  return isSamePlace || one.message === other.message;
}
