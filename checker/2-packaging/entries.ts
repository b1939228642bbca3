import { groupBy } from "../../base/lists.js";
import type { Package } from "../../base/packages/package.js";
import type { Exemptions } from "../config/settings.js";
import { isExemptEntry } from "../entries/exempt.js";
import { isModuleFile, missingFiles } from "../entries/loading.js";
import type { View } from "../entries/requests.js";
import type { Pair } from "../pair.js";
import { type Draft, draft } from "../raw-finding.js";
import type { RuleId } from "../rules/catalog.js";
import { hasModuleSyntax } from "./javascript-exports.js";
import { type Loss, describeLosses } from "./losses.js";
import { manifestLocation } from "./manifest-location.js";

/** What a view gives in one version, as paths inside the package. */
export interface Target {
  readonly types: string | undefined;
  readonly runtime: string | undefined;
}

export interface Resolved extends Pair<Target> {
  readonly view: View;
}

export function isLoadable({ types, runtime }: Target): boolean {
  return types !== undefined || runtime !== undefined;
}

/** Untyped files that are the same code again, bundled or in another module format. */
const OTHER_BUILD =
  /(?:^|[/._-])(?:dist|build|bundles?|min|umd|esm?\d*|cjs|mjs|amd|iife|browser)(?:$|[/._-])/;

/** Reports the ways to load the old version that the new one no longer offers. */
export function compareEntries(
  packages: Pair<Package>,
  views: readonly Resolved[],
  exempt: Exemptions,
): Draft[] {
  const isTyped = views.some((each) => each.old.types);
  const lossOf = (resolved: Resolved, siblings: readonly Resolved[]): Loss[] => {
    const { view, old } = resolved;
    const rule = ruleFor(packages, resolved, siblings, isTyped);
    return rule
      ? [{ ...resolved, rule, exempt: isExemptEntry(packages.old, view.entry, old.types, exempt) }]
      : [];
  };
  const entries = groupBy(views, ({ view }) => view.entry);
  const losses = entries.flatMap((siblings) => siblings.flatMap((each) => lossOf(each, siblings)));
  return describeLosses(packages.new, losses, !views.some((each) => each.new.types));
}

function ruleFor(
  packages: Pair<Package>,
  resolved: Resolved,
  siblings: readonly Resolved[],
  isTyped: boolean,
): RuleId | undefined {
  const { view, old, new: next } = resolved;
  const isGone = (each: Resolved): boolean =>
    each.old.runtime ? !each.new.runtime : !isLoadable(each.new);
  const isMissing = missingFiles(packages.new, view).length > 0 && !view.deep;
  if (isGone(resolved)) {
    if (view.deep && packages.new.manifest.exports !== undefined) return "deep-imports-closed";
    if (isMissing) return "file-missing";
    if (view.deep && !old.types && isTyped && OTHER_BUILD.test(view.entry)) return undefined;
    return view.deep || siblings.every(isGone) ? "entry-removed" : "condition-removed";
  }
  if (old.types && !next.types) return isMissing ? "file-missing" : "types-removed";
  return view.mode === "require" && becameModule(packages, resolved) ? "esm-only" : undefined;
}

function becameModule(packages: Pair<Package>, { old, new: next }: Resolved): boolean {
  const [before, after] = old.runtime
    ? [old.runtime, next.runtime]
    : [old.types, next.runtime ?? next.types];
  if (
    !before ||
    !after ||
    isModuleFile(packages.old, before) ||
    !isModuleFile(packages.new, after)
  ) {
    return false;
  }
  // Declarations alone load nothing, unless they describe another package's JavaScript.
  if (!old.runtime) return packages.old.manifest.name.startsWith("@types/");
  return !hasModuleSyntax(packages.old, before);
}

/** Reports the entries that the new version declares and the old one could not load. */
export function addedEntries(
  packages: Pair<Package>,
  views: readonly Resolved[],
  exempt: Exemptions,
): Draft[] {
  const added = groupBy(views, ({ view }) => view.entry).flatMap((siblings) => {
    const first = siblings.find((each) => isLoadable(each.new));
    return first && !first.view.deep && !siblings.some((each) => isLoadable(each.old)) ? first : [];
  });
  return added.map(({ view: { entry }, new: next }) => {
    const waived = isExemptEntry(packages.new, entry, next.types, exempt) ? "exempt" : null;
    const location = manifestLocation(packages.new, "exports", entry);
    return draft("entry-added", `The entry \`${entry}\` was added`, location, { entry, waived });
  });
}
