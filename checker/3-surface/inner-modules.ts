import type { EntryRequest } from "../entries/requests.js";
import type { Surface } from "./exports.js";
import type { LoadedVersion } from "./loaded-version.js";

/**
 * With no `exports` map, any file can be imported. These are the ones that the main entry loads and
 * exports nothing of, so that they were published for its sake. A file that it never loads, such as a
 * plugin, can only have been meant for consumers.
 */
export function findInnerModules(
  { project }: LoadedVersion,
  requests: readonly EntryRequest[],
  { names }: Surface,
): Set<EntryRequest> {
  const fileOf = (request: EntryRequest): string => project.typesOf(request) ?? "";
  const mains = requests.filter(({ deep }) => !deep).map(fileOf);
  const loaded = new Set(mains.flatMap((file) => [...project.reachedFrom(file)]));
  const inner = new Set(requests.filter((each) => each.deep && loaded.has(fileOf(each))));
  for (const found of names.values()) {
    if (found.every(({ request }) => request.deep)) continue;
    for (const { request } of found) inner.delete(request);
  }
  return inner;
}
