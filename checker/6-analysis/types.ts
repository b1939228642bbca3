import type { ts } from "../../base/compiler/typescript.js";
import { EvenkeelError, reasonOf } from "../../base/errors.js";
import { Directions } from "../3-surface/direction.js";
import { type Export, nameOf, pairExports } from "../3-surface/exports.js";
import { InnerModules } from "../3-surface/inner-modules.js";
import type { LoadedVersion } from "../3-surface/loaded-version.js";
import { Counterparts } from "../4-changes/counterparts.js";
import { Declarations } from "../4-changes/declarations.js";
import { Equality } from "../4-changes/equality.js";
import { probeExport, probeName, rootSite } from "../5-probes/export.js";
import { ProbeBudget } from "../5-probes/prover/budget.js";
import { FindingCollector } from "../5-probes/prover/collector.js";
import { type ProbeContext, Prover } from "../5-probes/prover/prover.js";
import { ProbeQueue } from "../5-probes/prover/queue.js";
import type { Site } from "../5-probes/prover/site.js";
import type { Exemptions } from "../config/settings.js";
import type { EntryRequest } from "../entries/requests.js";
import { type Pair, mapPair, whole } from "../pair.js";
import type { RawFinding } from "../raw-finding.js";
import { foldDefaultImports } from "./default-import.js";
import type { Observer } from "./job.js";
import { withMemberCauses } from "./member-causes.js";
import { keepRootCauses } from "./root-causes.js";
import { toRawFinding } from "./wording.js";

export interface TypeReport {
  readonly findings: readonly RawFinding[];
  /** The exports on which the compiler threw, each with what it said. */
  readonly crashes: ReadonlyMap<string, string>;
  readonly context: ProbeContext;
}

/** Compares everything that the requests export, and probes what changed. */
export function compareTypes(
  versions: Pair<LoadedVersion>,
  requests: readonly EntryRequest[],
  exempt: Exemptions,
  observer: Observer,
): TypeReport {
  const collector = new FindingCollector((entry) =>
    observer({ found: toRawFinding({ ...entry, through: undefined }, requests) }),
  );
  const context = prepare(versions, requests, exempt, collector);
  const provers = {
    import: new Prover(context, "import"),
    require: new Prover(context, "require"),
  };
  const changed = context.surface.exports.filter((each) => hasChanged(each, context));
  const crashes = new Map<string, string>();
  const guard = (site: Site, run: () => void): void => {
    try {
      run();
    } catch (error) {
      if (error instanceof EvenkeelError) throw error;
      crashes.set(nameOf(site.root), reasonOf(error));
    }
  };
  // Names go first: they cost little, so a comparison that is cut short has them all.
  const sites = changed.map((root) => rootSite(provers[root.request.mode], root));
  const remaining = sites
    .filter((site) => probeName(site))
    .toSorted((a, b) => turnOf(a) - turnOf(b));
  observer({ pending: remaining.map((site) => site.symbol) });
  for (const [index, site] of remaining.entries()) {
    const bindings = whole(site.root);
    observer({ reached: index });
    if (bindings) guard(site, () => probeExport(site, bindings));
  }
  context.queue.drain((site, run) => {
    observer({ pending: [nameOf(site.root)] });
    guard(site, run);
  });
  const findings = keepRootCauses(collector.entries(), context).map((entry) =>
    toRawFinding(entry, requests),
  );
  const folded = foldDefaultImports(withMemberCauses(findings), context.surface.exports);
  return { findings: folded, crashes, context };
}

/** Causes go before their effects, which then need no probes: edited types, then edited values. */
function turnOf({ root, prover }: Site): number {
  const bindings = whole(root);
  const isEdited =
    bindings && prover.declarations.isEdited(mapPair(bindings, (each) => each.symbol));
  return (root.exempt.old ? 4 : 0) + (isEdited ? 0 : 2) + (root.old?.type ? 0 : 1);
}

function prepare(
  versions: Pair<LoadedVersion>,
  requests: readonly EntryRequest[],
  exempt: Exemptions,
  collector: FindingCollector,
): ProbeContext {
  const surface = pairExports(versions, requests, exempt);
  const counterparts = new Counterparts(surface, versions, requests);
  const declarations = new Declarations(versions, counterparts, exempt);
  const equality = new Equality(versions, counterparts, declarations, exempt);
  const values = surface.exports.flatMap((each) =>
    each.old?.value && !each.exempt.old ? each.old.symbol : [],
  );
  const skip = (symbol: ts.Symbol): boolean => declarations.isUntouched(symbol);
  const directions = new Directions({ version: versions.old, values, exempt, skip });
  return {
    versions,
    surface,
    innerModules: new InnerModules(versions, requests, surface),
    counterparts,
    declarations,
    equality,
    directions,
    exempt,
    collector,
    queue: new ProbeQueue(),
    budget: new ProbeBudget(versions),
  };
}

function hasChanged(found: Export, { declarations }: ProbeContext): boolean {
  const bindings = whole(found);
  if (
    !bindings ||
    bindings.old.value !== bindings.new.value ||
    found.exempt.old !== found.exempt.new
  ) {
    return true;
  }
  return !declarations.unchanged(mapPair(bindings, (binding) => binding.symbol));
}
