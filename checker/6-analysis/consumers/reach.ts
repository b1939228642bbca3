import type { LoadedVersion } from "../../3-surface/loaded-version.js";
import { isExemptEntry } from "../../entries/exempt.js";
import type { EntryRequest } from "../../entries/requests.js";
import type { RawFinding } from "../../raw-finding.js";
import type { Compared } from "./check.js";

export function filesBehind({ project }: LoadedVersion, request: EntryRequest): Set<string> {
  return project.reachedFrom(project.typesOf(request) ?? "");
}

export function isExemptRequest({ context }: Compared, request: EntryRequest): boolean {
  const { project } = context.versions.old;
  const types = project.relative(project.typesOf(request) ?? "");
  return isExemptEntry(project.subject, request.entry, types, context.exempt);
}

/** The request that best shows a fault in a file of the new version: a stable one, if any loads it. */
export function requestLoading(compared: Compared, file: string): EntryRequest | undefined {
  const loads = (request: EntryRequest): boolean =>
    filesBehind(compared.context.versions.new, request).has(file);
  const { requests } = compared;
  return (
    requests.find((each) => !isExemptRequest(compared, each) && loads(each)) ?? requests.find(loads)
  );
}

export function placeOf(
  compared: Compared,
  request: EntryRequest,
): Pick<RawFinding, "entry" | "waived"> {
  return { entry: request.entry, waived: isExemptRequest(compared, request) ? "exempt" : null };
}
