import { groupBy } from "../../base/lists.js";
import type { Package } from "../../base/packages/package.js";
import type { Exemptions } from "../config/settings.js";
import { isExemptEntry } from "../entries/exempt.js";
import { isModuleFile, missingFiles } from "../entries/loading.js";
import type { EntryRequest } from "../entries/requests.js";
import type { Pair } from "../pair.js";
import { type RawFinding, rawFinding } from "../raw-finding.js";
import type { RuleId } from "../rules/catalog.js";
import { hasModuleSyntax } from "./javascript-exports.js";
import { type Loss, describeLosses } from "./losses.js";
import { manifestLocation } from "./manifest-location.js";

/** What a request gives in one version, as paths inside the package. */
export interface EntryFiles {
  readonly types: string | undefined;
  readonly runtime: string | undefined;
}

export interface ResolvedEntry extends Pair<EntryFiles> {
  readonly request: EntryRequest;
}

export function isLoadable({ types, runtime }: EntryFiles): boolean {
  return types !== undefined || runtime !== undefined;
}

/** Untyped files that are the same code again, bundled or in another module format. */
const OTHER_BUILD =
  /(?:^|[/._-])(?:dist|build|bundles?|min|umd|esm?\d*|cjs|mjs|amd|iife|browser)(?:$|[/._-])/;

/** Reports the ways to load the old version that the new one no longer offers. */
export function compareEntries(
  packages: Pair<Package>,
  requests: readonly ResolvedEntry[],
  exempt: Exemptions,
): RawFinding[] {
  const isTyped = requests.some((each) => each.old.types);
  const lossOf = (resolved: ResolvedEntry, siblings: readonly ResolvedEntry[]): Loss[] => {
    const { request, old } = resolved;
    const rule = ruleFor(packages, resolved, siblings, isTyped);
    return rule
      ? [
          {
            ...resolved,
            rule,
            exempt: isExemptEntry(packages.old, request.entry, old.types, exempt),
          },
        ]
      : [];
  };
  const entries = groupBy(requests, ({ request }) => request.entry);
  const losses = entries.flatMap((siblings) => siblings.flatMap((each) => lossOf(each, siblings)));
  return describeLosses(packages.new, losses, !requests.some((each) => each.new.types));
}

function ruleFor(
  packages: Pair<Package>,
  resolved: ResolvedEntry,
  siblings: readonly ResolvedEntry[],
  isTyped: boolean,
): RuleId | undefined {
  const { request, old, new: next } = resolved;
  const isGone = (each: ResolvedEntry): boolean =>
    each.old.runtime ? !each.new.runtime : !isLoadable(each.new);
  const isMissing = missingFiles(packages.new, request).length > 0 && !request.deep;
  if (isGone(resolved)) {
    if (request.deep && packages.new.manifest.exports !== undefined) return "deep-imports-closed";
    if (isMissing) return "file-missing";
    if (request.deep && !old.types && isTyped && OTHER_BUILD.test(request.entry)) return undefined;
    return request.deep || siblings.every(isGone) ? "entry-removed" : "condition-removed";
  }
  if (old.types && !next.types) return isMissing ? "file-missing" : "types-removed";
  return request.mode === "require" && becameModule(packages, resolved) ? "esm-only" : undefined;
}

function becameModule(packages: Pair<Package>, { old, new: next }: ResolvedEntry): boolean {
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
  requests: readonly ResolvedEntry[],
  exempt: Exemptions,
): RawFinding[] {
  const added = groupBy(requests, ({ request }) => request.entry).flatMap((siblings) => {
    const first = siblings.find((each) => isLoadable(each.new));
    return first && !first.request.deep && !siblings.some((each) => isLoadable(each.old))
      ? first
      : [];
  });
  return added.map(({ request: { entry }, new: next }) => {
    const waived = isExemptEntry(packages.new, entry, next.types, exempt) ? "exempt" : null;
    const location = manifestLocation(packages.new, "exports", entry);
    return rawFinding("entry-added", `The entry \`${entry}\` was added`, location, {
      entry,
      waived,
    });
  });
}
