import type { Exemptions } from "../config/settings.js";
import { type Candidate, type Draft, draft } from "../draft.js";
import { groupBy, listed } from "../lists.js";
import type { Pair } from "../pair.js";
import type { RuleId } from "../rules/catalog.js";
import type { Package } from "../sources/package.js";
import type { View } from "../surface/entries.js";
import { isExemptEntry } from "../surface/exempt-entries.js";
import { hasModuleSyntax } from "./javascript-exports.js";
import { isModuleFile, missingFiles } from "./loading.js";
import { manifestLocation } from "./place.js";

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

interface Loss extends Resolved {
  readonly rule: RuleId;
  readonly exempt: boolean;
}

/** Untyped files that are the same code again, bundled or in another module format. */
const OTHER_BUILD =
  /(?:^|[/._-])(?:dist|build|bundles?|min|umd|esm?\d*|cjs|mjs|amd|iife|browser)(?:$|[/._-])/;

/** Past this many, deep imports that went are reported by folder. */
const MAX_SEPARATE = 10;

/** Reports the ways to load the old version that the new one no longer offers. */
export function compareEntries(
  packages: Pair<Package>,
  views: readonly Resolved[],
  exempt: Exemptions,
): Draft[] {
  const isTyped = views.some((each) => each.old.types);
  const losses = groupBy(views, ({ view }) => view.entry).flatMap((siblings) =>
    siblings.flatMap((each): Loss | [] => {
      const rule = ruleFor(packages, each, siblings, isTyped);
      return rule
        ? {
            ...each,
            rule,
            exempt: isExemptEntry(packages.old, each.view.entry, each.old.types, exempt),
          }
        : [];
    }),
  );
  const isUntyped = !views.some((each) => each.new.types);
  const isCrowded = new Set(losses.map(({ view }) => view.entry)).size > MAX_SEPARATE;
  const causeOf = ({ rule, view }: Loss): string => {
    if (rule === "deep-imports-closed" || rule === "esm-only" || rule === "condition-removed")
      return view.mode === "import" && rule === "condition-removed" ? "import" : "";
    if (rule === "file-missing") return missingFiles(packages.new, view)[0]?.split("/", 1)[0] ?? "";
    if (isUntyped && rule === "types-removed") return "";
    return view.deep && isCrowded ? view.entry.split("/", 2).join("/") : view.entry;
  };
  const lostTypes = losses.some(
    (loss) => loss.rule === "file-missing" && !loss.view.deep && isUntyped,
  );
  const reported = losses.filter((loss) => !(lostTypes && loss.rule === "types-removed"));
  return groupBy(reported, (loss) => `${loss.rule} ${loss.exempt} ${causeOf(loss)}`).flatMap(
    (group) => describe(packages, group),
  );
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
  if (!before || !after || isModuleFile(packages.old, before) || !isModuleFile(packages.new, after))
    return false;
  // Declarations alone load nothing, unless they describe another package's JavaScript.
  if (!old.runtime) return packages.old.manifest.name.startsWith("@types/");
  return !hasModuleSyntax(packages.old, before);
}

function describe(packages: Pair<Package>, losses: readonly Loss[]): Draft[] {
  const [first] = losses;
  if (!first) return [];
  const { rule, view } = first;
  const entries = [...new Set(losses.map((loss) => loss.view.entry))];
  const names = listed(entries, 8);
  const subject = `The ${entries.length > 1 ? "entries" : "entry"} ${names}`;
  const missing = listed([
    ...new Set(losses.flatMap((loss) => missingFiles(packages.new, loss.view))),
  ]);
  const messages: Partial<Record<RuleId, string>> = {
    "deep-imports-closed": `The new exports map closes the deep ${entries.length > 1 ? "imports" : "import"} ${names}`,
    "file-missing": `${subject} ${entries.length > 1 ? "point" : "points"} at ${missing}, which the package does not publish`,
    "entry-removed": `${subject} can no longer be loaded`,
    "condition-removed": `${subject} can no longer be loaded with \`${view.mode}\``,
    "types-removed": `${subject} no longer ${entries.length > 1 ? "have" : "has"} types`,
    "esm-only": `${subject} went from CommonJS to ES modules only`,
  };
  const isFile = view.deep && rule !== "deep-imports-closed" && rule !== "esm-only";
  const location = isFile
    ? { file: first.old.types ?? first.old.runtime ?? "", line: 1 }
    : manifestLocation(
        packages.new,
        ...(packages.new.manifest.exports === undefined ? [] : ["exports", view.entry]),
      );
  const untyped = losses.find((loss) => loss.old.types && !loss.new.types);
  const details = { entry: view.entry, waived: first.exempt ? ("exempt" as const) : null };
  return [
    draft(rule, messages[rule] ?? subject, location, {
      ...details,
      candidate: untyped && importing(untyped.view),
    }),
  ];
}

function importing({ specifier, mode }: View): Candidate {
  const quoted = JSON.stringify(specifier);
  const code =
    mode === "import" ? `import * as entry from ${quoted};` : `import entry = require(${quoted});`;
  return { code: `${code}\n`, mode, specifiers: [specifier] };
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
