import { groupBy, listed } from "../../base/lists.js";
import type { Package } from "../../base/packages/package.js";
import { missingFiles } from "../entries/loading.js";
import type { View } from "../entries/requests.js";
import { type Candidate, type Draft, draft } from "../raw-finding.js";
import type { Location } from "../result.js";
import type { RuleId } from "../rules/catalog.js";
import type { Resolved } from "./entries.js";
import { manifestLocation } from "./manifest-location.js";

/** A way to load the package that no longer works as it did. */
export interface Loss extends Resolved {
  readonly rule: RuleId;
  readonly exempt: boolean;
}

/** Past this many, deep imports that went are reported by folder. */
const MAX_SEPARATE = 10;

/** One finding for each cause. `isUntyped` says that the new version has no types at all. */
export function describeLosses(
  subject: Package,
  losses: readonly Loss[],
  isUntyped: boolean,
): Draft[] {
  const isCrowded = new Set(losses.map(({ view }) => view.entry)).size > MAX_SEPARATE;
  const causeOf = ({ rule, view }: Loss): string => {
    if (rule === "deep-imports-closed" || rule === "esm-only") return "";
    if (rule === "condition-removed") return view.mode;
    if (rule === "file-missing") return missingFiles(subject, view)[0]?.split("/", 1)[0] ?? "";
    if (rule === "types-removed" && isUntyped) return "";
    return view.deep && isCrowded ? view.entry.split("/", 2).join("/") : view.entry;
  };
  const lacksItsTypes = isUntyped && losses.some(({ rule }) => rule === "file-missing");
  const causes = losses.filter(({ rule }) => !(lacksItsTypes && rule === "types-removed"));
  const groups = groupBy(causes, (loss) => `${loss.rule} ${loss.exempt} ${causeOf(loss)}`);
  return groups.flatMap((group) => (group[0] ? describe(subject, group[0], group) : []));
}

function describe(subject: Package, first: Loss, group: readonly Loss[]): Draft {
  const untyped = group.find((loss) => loss.old.types && !loss.new.types);
  return draft(first.rule, messageFor(subject, first, group), locationOf(subject, first), {
    entry: first.view.entry,
    otherEntries: [...new Set(group.map(({ view }) => view.entry))].slice(1),
    waived: first.exempt ? "exempt" : null,
    candidate: untyped && importing(untyped.view),
  });
}

function messageFor(subject: Package, { rule, view }: Loss, group: readonly Loss[]): string {
  const entries = [...new Set(group.map((loss) => loss.view.entry))];
  const by = (one: string, many: string): string => (entries.length > 1 ? many : one);
  const names = listed(entries, 8);
  const start = `The ${by("entry", "entries")} ${names}`;
  switch (rule) {
    case "deep-imports-closed":
      return `The new exports map closes the deep ${by("import", "imports")} ${names}`;
    case "file-missing": {
      const missing = new Set(group.flatMap((loss) => missingFiles(subject, loss.view)));
      return `${start} ${by("points", "point")} at ${listed([...missing])}, which the package does not publish`;
    }
    case "condition-removed":
      return `${start} can no longer be loaded with \`${view.mode}\``;
    case "types-removed":
      return `${start} no longer ${by("has", "have")} types`;
    case "esm-only":
      return `${start} went from CommonJS to ES modules only`;
    default:
      return `${start} can no longer be loaded`;
  }
}

function locationOf(subject: Package, { rule, view, old }: Loss): Location {
  const isFile = view.deep && (rule === "entry-removed" || rule === "types-removed");
  if (isFile) return { file: old.types ?? old.runtime ?? "", line: 1 };
  const keys = subject.manifest.exports === undefined ? [] : ["exports", view.entry];
  return manifestLocation(subject, ...keys);
}

function importing({ specifier, mode }: View): Candidate {
  const quoted = JSON.stringify(specifier);
  const code =
    mode === "import" ? `import * as entry from ${quoted};` : `import entry = require(${quoted});`;
  return { code: `${code}\n`, mode, specifiers: [specifier] };
}
