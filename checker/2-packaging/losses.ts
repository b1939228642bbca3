import { moduleNameOf } from "../../base/files/extensions.js";
import { groupBy, listed } from "../../base/lists.js";
import type { Package } from "../../base/packages/package.js";
import { strayKeys } from "../../base/packages/resolve-map.js";
import { missingFiles } from "../entries/loading.js";
import type { EntryRequest } from "../entries/requests.js";
import { type Candidate, type RawFinding, rawFinding } from "../raw-finding.js";
import type { Location } from "../result.js";
import type { RuleId } from "../rules/catalog.js";
import type { ResolvedEntry } from "./entries.js";
import { manifestLocation } from "./manifest-location.js";

/** A way to load the package that no longer works as it did. */
export interface Loss extends ResolvedEntry {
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
): RawFinding[] {
  const isCrowded = new Set(losses.map(({ request }) => request.entry)).size > MAX_SEPARATE;
  const causeOf = ({ rule, request }: Loss): string => {
    if (rule === "deep-imports-closed" || rule === "esm-only") return "";
    if (rule === "condition-removed") return request.mode;
    if (rule === "file-missing") return missingFiles(subject, request)[0]?.split("/", 1)[0] ?? "";
    if (rule === "types-removed" && isUntyped) return "";
    return request.deep && isCrowded ? request.entry.split("/", 2).join("/") : request.entry;
  };
  const lacksItsTypes = isUntyped && losses.some(({ rule }) => rule === "file-missing");
  const causes = losses.filter(({ rule }) => !(lacksItsTypes && rule === "types-removed"));
  const groups = groupBy(causes, (loss) => `${loss.rule} ${loss.exempt} ${causeOf(loss)}`);
  const findings = groups.flatMap((group) => (group[0] ? describe(subject, group[0], group) : []));
  return foldIntoInvalidMap(subject, findings);
}

/** A map that Node refuses is the one cause of all that is lost. */
function foldIntoInvalidMap(subject: Package, effects: RawFinding[]): RawFinding[] {
  const keys = strayKeys(subject.manifest.exports);
  const stable = effects.filter(({ waived }) => !waived);
  if (keys.length === 0 || stable.length === 0) return effects;
  const [entry = ".", ...otherEntries] = new Set(
    stable.flatMap((each) => [each.entry, ...each.otherEntries]),
  );
  const message = `Node refuses the whole \`exports\` map, since it has ${listed(keys)} beside its subpaths`;
  const location = manifestLocation(subject, "exports", ...keys.slice(0, 1));
  const details = { entry, otherEntries, outcome: keys.join(), effects };
  return [rawFinding("exports-invalid", message, location, details)];
}

function describe(subject: Package, first: Loss, group: readonly Loss[]): RawFinding {
  const untyped = group.find((loss) => loss.old.types && !loss.new.types);
  const isOneMode = first.rule === "condition-removed" || first.rule === "esm-only";
  return rawFinding(first.rule, messageFor(subject, first, group), locationOf(subject, first), {
    entry: first.request.entry,
    otherEntries: [...new Set(group.map(({ request }) => request.entry))].slice(1),
    waived: first.exempt ? "exempt" : null,
    candidate: untyped && importing(untyped.request),
    outcome: isOneMode ? first.request.mode : "",
    lostMode: isOneMode ? first.request.mode : undefined,
    causes: first.rule === "entry-removed" && first.request.deep ? [sourceOf(first.request)] : [],
  });
}

/** One source file is published once in each build, as in `lib/` and `es/`. */
function sourceOf({ entry }: EntryRequest): string {
  const name = moduleNameOf(entry.replace(BUILD_FOLDER, ""));
  return `the removal of the module \`${name}\``;
}

const BUILD_FOLDER = /^\.\/(?:(?:dist|build|lib|src|types|typings|esm?\d*|cjs|mjs)\/)*/;

function messageFor(subject: Package, { rule, request }: Loss, group: readonly Loss[]): string {
  const entries = [...new Set(group.map((loss) => loss.request.entry))];
  const by = (one: string, many: string): string => (entries.length > 1 ? many : one);
  const names = listed(entries, 8);
  const start = `The ${by("entry", "entries")} ${names}`;
  switch (rule) {
    case "deep-imports-closed":
      return `The new exports map closes the deep ${by("import", "imports")} ${names}`;
    case "file-missing": {
      const missing = new Set(group.flatMap((loss) => missingFiles(subject, loss.request)));
      return `${start} ${by("points", "point")} at ${listed([...missing])}, which the package does not publish`;
    }
    case "condition-removed":
      return `${start} can no longer be loaded with \`${request.mode}\``;
    case "types-removed":
      return `${start} no longer ${by("has", "have")} types`;
    case "esm-only":
      return `${start} went from CommonJS to ES modules only`;
    default:
      return `${start} can no longer be loaded`;
  }
}

function locationOf(subject: Package, { rule, request, old }: Loss): Location {
  const isFile = request.deep && (rule === "entry-removed" || rule === "types-removed");
  if (isFile) return { file: old.types ?? old.runtime ?? "", line: 1 };
  const keys = subject.manifest.exports === undefined ? [] : ["exports", request.entry];
  return manifestLocation(subject, ...keys);
}

function importing({ specifier, mode }: EntryRequest): Candidate {
  const quoted = JSON.stringify(specifier);
  const code =
    mode === "import" ? `import * as entry from ${quoted};` : `import entry = require(${quoted});`;
  return { code: `${code}\n`, mode, specifiers: [specifier] };
}
