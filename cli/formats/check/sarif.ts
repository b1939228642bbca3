import { createHash } from "node:crypto";
import type { Location, Log, ReportingDescriptor, Result } from "sarif";
import type { CheckResult, Reach } from "../../../checker/index.js";
import { explain } from "../../../checker/internal.js";
import { ownVersion } from "../../version.js";
import {
  type ShownFinding,
  type FormatContext,
  changesOf,
  counts,
  fileOf,
  proofOf,
  proofTitle,
} from "./changes.js";
import { failuresOf, gapNotesOf } from "./verdict.js";

/**
 * A SARIF 2.1.0 log of the breaking and risky findings. Waived ones are left out: GitHub ignores
 * `suppressions`, and would open an alert for each.
 */
export function formatSarif(result: CheckResult, context: FormatContext): string {
  const changes = changesOf(result, context).filter(counts);
  const fingerprintsOf = fingerprinter();
  const ruleIds = [...new Set(changes.map(({ rule }) => rule))];
  const reasons = failuresOf(result);
  const notifications = [
    ...reasons.map((text) => ({ level: "error" as const, message: { text: plain(text) } })),
    ...[...gapNotesOf(result), ...result.warnings].map((text) => ({
      level: "warning" as const,
      message: { text: plain(text) },
    })),
  ];
  const log: Log = {
    $schema: "https://json.schemastore.org/sarif-2.1.0.json",
    version: "2.1.0",
    runs: [
      {
        tool: {
          driver: { name: "evenkeel", version: ownVersion(), rules: ruleIds.map(descriptorOf) },
        },
        invocations: [
          { executionSuccessful: reasons.length === 0, toolExecutionNotifications: notifications },
        ],
        results: changes.map((change) => ({
          ...resultOf(change, ruleIds.indexOf(change.rule), context),
          partialFingerprints: fingerprintsOf(change),
        })),
      },
    ],
  };
  return `${JSON.stringify(log, null, 2)}\n`;
}

function descriptorOf(id: string): ReportingDescriptor {
  const { summary, explanation, remedy, severity } = explain(id);
  return {
    id,
    shortDescription: { text: summary },
    fullDescription: { text: explanation },
    help: { text: remedy },
    defaultConfiguration: { level: severity === "breaking" ? "error" : "warning" },
  };
}

/** GitHub refuses a result with more locations than 1,000, and shows 100. */
const MAX_RELATED = 100;

function resultOf(change: ShownFinding, ruleIndex: number, context: FormatContext): Result {
  const witness = proofOf(change);
  const proof = witness
    ? `\n\n${proofTitle(change)}\n${witness.code}${[witness.error, witness.remark ?? []].flat().join("\n")}`
    : "";
  const relatedLocations = change.reaches.slice(0, MAX_RELATED).map((reach, id) => ({
    id,
    message: { text: plain(reach.message) },
    ...locationOf(reach, context),
  }));
  return {
    ruleId: change.rule,
    ruleIndex,
    level: change.fails ? "error" : "warning",
    message: { text: plain(change.message + proof) },
    locations: [locationOf(change, context)],
    ...(relatedLocations.length > 0 && { relatedLocations }),
  };
}

function locationOf(place: Reach, context: FormatContext): Location {
  const uri = fileOf(place, context).toWellFormed().split("/").map(encodeURIComponent).join("/");
  const region = { startLine: place.location.line };
  return { physicalLocation: { artifactLocation: { uri }, region } };
}

/**
 * GitHub tells alerts apart only by `primaryLocationLineHash`. A hash of the line would not do,
 * since many findings may stand on one line, or in output that is not in the repository.
 */
function fingerprinter(): (change: ShownFinding) => Record<string, string> {
  const occurrences = new Map<string, number>();
  return (change) => {
    const identity = JSON.stringify([change.package, change.rule, change.entry, change.symbol]);
    const hash = createHash("sha256").update(identity).digest("hex");
    const occurrence = (occurrences.get(hash) ?? 0) + 1;
    occurrences.set(hash, occurrence);
    return { "finding/v1": hash, primaryLocationLineHash: `${hash.slice(0, 16)}:${occurrence}` };
  };
}

/** In a SARIF message, `[text](target)` is a link and `{0}` a placeholder. */
function plain(text: string): string {
  return text
    .replaceAll(/\[([^\n]*?)\](?=\()|\](?=\()/g, (link) => link.replaceAll(/[[\]\\]/g, "\\$&"))
    .replaceAll(/\{(\d+)\}/g, "{{$1}}");
}
