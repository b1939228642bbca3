import { groupBy, listed } from "../../base/lists.js";
import type { Declared } from "../2-packaging/javascript.js";
import { ambientDeclarations, ambientFiles } from "../3-surface/ambient.js";
import type { ConsumerProject } from "../3-surface/consumer-project.js";
import { loadVersions } from "../3-surface/load.js";
import type { LoadedVersion } from "../3-surface/loaded-version.js";
import type { ProbeContext } from "../5-probes/prover/prover.js";
import type { Exemptions } from "../config/settings.js";
import type { EntryRequest } from "../entries/requests.js";
import { type Pair, mapPair } from "../pair.js";
import type { RawFinding } from "../raw-finding.js";
import type { Incomplete } from "../result.js";
import { declaredValue } from "./declared.js";
import { type BrokenImport, compareImports } from "./imports.js";
import type { Observer } from "./job.js";
import { findSyntaxErrors } from "./syntax-errors.js";
import { findTwins } from "./twins.js";
import { compareTypes } from "./types.js";

export interface DeclarationReport {
  readonly findings: readonly RawFinding[];
  readonly warnings: readonly string[];
  readonly incomplete: Incomplete | null;
  readonly declared: Declared;
  /** The requests that were loaded together, and what was learnt of them. */
  readonly requests: readonly EntryRequest[];
  readonly context: ProbeContext;
}

/** Compares the declarations behind the requests that have types in both versions. */
export function compareDeclarations(
  projects: Pair<ConsumerProject>,
  typed: readonly EntryRequest[],
  exempt: Exemptions,
  observer: Observer,
): DeclarationReport {
  const twins = findTwins(projects, typed);
  const all = typed.filter((request) => !twins.has(request));
  const versions = loadVersions(projects, all);
  const garbled = findSyntaxErrors(versions, all);
  const requests = all.filter((request) => !garbled?.unreached.includes(request.entry));
  const imports = compareImports(versions, requests, exempt);
  const together = compareTypes(versions, requests, exempt, observer);
  const reports = [
    together,
    ...requestsToIsolate(versions, requests).map((request) =>
      compareTypes(loadVersions(projects, [request]), [request], exempt, observer),
    ),
  ];
  const crashes = new Map(reports.flatMap((report) => [...report.crashes]));
  const [reason] = crashes.values();
  const crashed =
    reason === undefined
      ? null
      : {
          reason: `The compiler failed on ${listed([...crashes.keys()])}: ${reason}.`,
          unreached: [...crashes.keys()],
        };
  return {
    findings: foldIntoImports(
      reports.flatMap((report) => report.findings),
      imports.breaks,
    ),
    warnings: imports.warnings,
    incomplete: garbled ?? crashed,
    requests,
    context: together.context,
    declared: (request, name, member) =>
      declaredValue(versions, twins.get(request) ?? request, name, exempt, member),
  };
}

/** Each of these costs a program of its own. */
const MAX_ISOLATED = 4;

/**
 * All entries are loaded together, so each sees what any of them declares globally or adds to
 * another module. An entry that no longer loads such a declaration itself is compared again alone.
 */
function requestsToIsolate(
  versions: Pair<LoadedVersion>,
  requests: readonly EntryRequest[],
): EntryRequest[] {
  const ambient = mapPair(versions, ambientFiles);
  if (ambient.old.length === 0 || requests.length < 2) return [];
  const texts = mapPair(
    ambient,
    (files) =>
      new Map(
        files.map((file) => [
          file.fileName,
          ambientDeclarations(file).map(({ name }) => name.parent.getText()),
        ]),
      ),
  );
  const published = new Set([...texts.new.values()].flat());
  const losses = requests.flatMap((request) => {
    const loaded = mapPair(versions, ({ project }, age) =>
      [...project.reachedFrom(project.typesOf(request) ?? "")].flatMap(
        (file) => texts[age].get(file) ?? [],
      ),
    );
    const lost = loaded.old.filter((text) => published.has(text) && !loaded.new.includes(text));
    return lost.length > 0 ? { request, lost: lost.join() } : [];
  });
  return groupBy(losses, ({ lost }) => lost)
    .flatMap(([first]) => first?.request ?? [])
    .slice(0, MAX_ISOLATED);
}

/** Names that went with an import that no longer resolves are effects of that import. */
function foldIntoImports(
  findings: readonly RawFinding[],
  breaks: readonly BrokenImport[],
): RawFinding[] {
  const rest = new Set(
    breaks.length > 0 ? findings.filter((each) => !each.isUnresolved) : findings,
  );
  const causes = breaks.map(({ finding, emptied }) => {
    const effects = [...rest].filter(
      (each) =>
        each.rule === "export-removed" &&
        emptied.includes(each.entry) &&
        each.waived === finding.waived,
    );
    for (const effect of effects) rest.delete(effect);
    const names = listed([...new Set(effects.map(({ symbol }) => symbol))]);
    const message =
      effects.length > 0
        ? `${finding.message}; ${names} can no longer be imported`
        : finding.message;
    const places = effects.map((effect) => ({ ...effect, candidate: undefined }));
    return { ...finding, message, candidate: effects[0]?.candidate, effects: places };
  });
  return [...causes, ...rest];
}
