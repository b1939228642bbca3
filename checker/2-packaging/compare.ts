import { isJsonFile } from "../../base/files/extensions.js";
import type { Package } from "../../base/packages/package.js";
import type { Exemptions, Settings } from "../config/settings.js";
import { isExemptEntry } from "../entries/exempt.js";
import { runtimeFile } from "../entries/loading.js";
import { type EntryRequest, listRequests } from "../entries/requests.js";
import { type Pair, mapPair } from "../pair.js";
import type { RawFinding } from "../raw-finding.js";
import { refuseEmpty, refuseUnemitted } from "./built.js";
import {
  type ResolvedEntry,
  type EntryFiles,
  addedEntries,
  compareEntries,
  isLoadable,
} from "./entries.js";
import { loadLexers } from "./javascript-exports.js";
import { compareManifests } from "./manifest.js";

/** The ways to load each version. Refuses a version that has not been built. */
export function listBothRequests(
  packages: Pair<Package>,
  { entries }: Settings,
): Pair<EntryRequest[]> {
  const requests = mapPair(packages, (subject) => listRequests(subject, entries));
  refuseEmpty(packages.old, requests.old);
  refuseUnemitted(packages.new, requests.new, packages.old);
  return requests;
}

/**
 * What each request loads in both versions. `typesOf` gives its declaration files, as paths inside the
 * packages, and is asked once about a request that both versions list.
 */
export function resolveRequests(
  packages: Pair<Package>,
  listed: Pair<readonly EntryRequest[]>,
  typesOf: (request: EntryRequest) => Pair<string | undefined>,
): Pair<ResolvedEntry[]> {
  const known = new Map<string, Pair<EntryFiles>>();
  const targetsOf = (request: EntryRequest): Pair<EntryFiles> =>
    mapPair(typesOf(request), (types, age) => ({
      types: types && isJsonFile(types) ? undefined : types,
      runtime: runtimeFile(packages[age], request),
    }));
  const resolve = (request: EntryRequest): ResolvedEntry => {
    const key = `${request.mode} ${request.specifier}`;
    const targets = known.get(key) ?? targetsOf(request);
    known.set(key, targets);
    return { request, ...targets };
  };
  return mapPair(listed, (requests) => requests.map(resolve));
}

/** What changed in the manifest, and in which entries can be loaded. */
export async function comparePackaging(
  packages: Pair<Package>,
  resolved: Pair<readonly ResolvedEntry[]>,
  exempt: Exemptions,
): Promise<RawFinding[]> {
  await loadLexers();
  const waived = isExemptEntry(packages.old, ".", undefined, exempt) ? "exempt" : null;
  const requests = resolved.old.map(({ request }) => request);
  const loadable = resolved.old.filter((each) => isLoadable(each.old));
  return [
    ...compareManifests(packages, requests).map((each): RawFinding => ({ ...each, waived })),
    ...compareEntries(packages, loadable, exempt),
    ...addedEntries(packages, resolved.new, exempt),
  ];
}
