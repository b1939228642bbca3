import { EvenkeelError, reasonOf } from "../../base/errors.js";
import { Directions } from "../3-surface/direction.js";
import { type Export, nameOf, pairExports } from "../3-surface/exports.js";
import type { Side } from "../3-surface/loaded-version.js";
import { Links } from "../4-changes/counterparts.js";
import { Declarations } from "../4-changes/declarations.js";
import { Equality } from "../4-changes/equality.js";
import { probeExport, probeName, rootSite } from "../5-probes/export.js";
import { Effort } from "../5-probes/prover/budget.js";
import { Ledger } from "../5-probes/prover/collector.js";
import { type Comparison, Prover } from "../5-probes/prover/prover.js";
import { Agenda } from "../5-probes/prover/queue.js";
import type { Site } from "../5-probes/prover/site.js";
import type { Exemptions } from "../config/settings.js";
import type { View } from "../entries/requests.js";
import { type Pair, mapPair, whole } from "../pair.js";
import type { Draft } from "../raw-finding.js";
import type { Observer } from "./job.js";
import { keepRootCauses } from "./root-causes.js";
import { toDraft } from "./wording.js";

export interface TypeReport {
  readonly drafts: readonly Draft[];
  /** The exports on which the compiler threw, each with what it said. */
  readonly crashes: ReadonlyMap<string, string>;
}

/** Compares everything that the views export, and probes what changed. */
export function compareTypes(
  sides: Pair<Side>,
  views: readonly View[],
  exempt: Exemptions,
  observer: Observer,
): TypeReport {
  const ledger = new Ledger((entry) =>
    observer({ found: toDraft({ ...entry, through: undefined }, views) }),
  );
  const comparison = prepare(sides, views, exempt, ledger);
  const provers = {
    import: new Prover(comparison, "import"),
    require: new Prover(comparison, "require"),
  };
  const changed = comparison.surface.exports.filter((each) => hasChanged(each, comparison));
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
  const sites = changed.map((root) => rootSite(provers[root.view.mode], root));
  const remaining = sites
    .filter((site) => probeName(site))
    .toSorted((a, b) => turnOf(a) - turnOf(b));
  observer({ pending: remaining.map((site) => site.symbol) });
  for (const [index, site] of remaining.entries()) {
    const bindings = whole(site.root);
    observer({ reached: index });
    if (bindings) guard(site, () => probeExport(site, bindings));
  }
  comparison.agenda.drain((site, run) => {
    observer({ pending: [nameOf(site.root)] });
    guard(site, run);
  });
  const drafts = keepRootCauses(ledger.entries(), comparison).map((entry) => toDraft(entry, views));
  return { drafts, crashes };
}

/** Causes go before their effects, which then need no probes: edited types, then edited values. */
function turnOf({ root, prover }: Site): number {
  const bindings = whole(root);
  const isEdited =
    bindings && prover.declarations.isEdited(mapPair(bindings, (each) => each.symbol));
  return (root.exempt.old ? 4 : 0) + (isEdited ? 0 : 2) + (root.old?.type ? 0 : 1);
}

function prepare(
  sides: Pair<Side>,
  views: readonly View[],
  exempt: Exemptions,
  ledger: Ledger,
): Comparison {
  const surface = pairExports(sides, views, exempt);
  const links = new Links(surface, sides);
  const declarations = new Declarations(sides, links, exempt);
  const equality = new Equality(sides, links, declarations, exempt);
  const values = surface.exports.flatMap((each) =>
    each.old?.value && !each.exempt.old ? each.old.symbol : [],
  );
  const directions = new Directions(sides.old, values, exempt, (symbol) =>
    declarations.isUntouched(symbol),
  );
  return {
    sides,
    surface,
    links,
    declarations,
    equality,
    directions,
    exempt,
    ledger,
    agenda: new Agenda(),
    effort: new Effort(sides),
  };
}

function hasChanged(found: Export, { declarations }: Comparison): boolean {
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
