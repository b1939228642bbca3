import type { Package } from "../../base/packages/package.js";
import type { Exemptions, Settings } from "../config/settings.js";
import { isExemptEntry } from "../entries/exempt.js";
import { runtimeFile } from "../entries/loading.js";
import { type View, listViews } from "../entries/requests.js";
import { type Pair, mapPair } from "../pair.js";
import type { Draft } from "../raw-finding.js";
import { refuseEmpty, refuseUnemitted } from "./built.js";
import { type Resolved, type Target, addedEntries, compareEntries, isLoadable } from "./entries.js";
import { loadLexers } from "./javascript-exports.js";
import { compareImportedFiles } from "./javascript.js";
import { compareManifests } from "./manifest.js";

/** The ways to load each version. Refuses a version that has not been built. */
export function listBothViews(packages: Pair<Package>, { entries }: Settings): Pair<View[]> {
  const views = mapPair(packages, (subject) => listViews(subject, entries));
  refuseEmpty(packages.old, views.old);
  refuseUnemitted(packages.new, views.new, packages.old);
  return views;
}

/**
 * What each view loads in both versions. `typesOf` gives its declaration files, as paths inside the
 * packages, and is asked once about a view that both versions list.
 */
export function resolveViews(
  packages: Pair<Package>,
  listed: Pair<readonly View[]>,
  typesOf: (view: View) => Pair<string | undefined>,
): Pair<Resolved[]> {
  const known = new Map<string, Pair<Target>>();
  const targetsOf = (view: View): Pair<Target> =>
    mapPair(typesOf(view), (types, age) => ({
      types: types?.endsWith(".json") ? undefined : types,
      runtime: runtimeFile(packages[age], view),
    }));
  const resolve = (view: View): Resolved => {
    const key = `${view.mode} ${view.specifier}`;
    const targets = known.get(key) ?? targetsOf(view);
    known.set(key, targets);
    return { view, ...targets };
  };
  return mapPair(listed, (views) => views.map(resolve));
}

/** What changed in the manifest, and in which entries can be loaded. */
export async function comparePackaging(
  packages: Pair<Package>,
  resolved: Pair<readonly Resolved[]>,
  exempt: Exemptions,
): Promise<Draft[]> {
  await loadLexers();
  const waived = isExemptEntry(packages.old, ".", undefined, exempt) ? "exempt" : null;
  const views = resolved.old.map(({ view }) => view);
  const loadable = resolved.old.filter((each) => isLoadable(each.old));
  return [
    ...compareManifests(packages, views).map((each): Draft => ({ ...each, waived })),
    ...compareEntries(packages, loadable, exempt),
    ...compareImportedFiles(packages, loadable),
    ...addedEntries(packages, resolved.new, exempt),
  ];
}
