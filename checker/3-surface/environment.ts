import semver from "semver";
import { bundledNodeTypes } from "../../base/compiler/node-types.js";
import { readManifest } from "../../base/packages/manifest.js";
import { typesPackageOf } from "../../base/packages/names.js";
import { type Package, findInstalled } from "../../base/packages/package.js";
import type { Pair } from "../pair.js";
import type { ConsumerOptions } from "./compiler-options.js";
import type { Environment } from "./consumer-project.js";

/**
 * A consumer keeps its `@types/node` and its peers when it upgrades. Both versions get the same
 * ones, so that a difference between two installs is not taken for a change to the package.
 */
export function createEnvironment(
  packages: Pair<Package>,
  resolution: ConsumerOptions = {},
): Environment {
  return {
    resolution,
    nodeTypes: findInstalled("@types/node", packages.new.root) ?? bundledNodeTypes(),
    peers: sharedPeers(packages),
    parsed: new Map(),
    node: false,
    lenient: false,
  };
}

/** The peers that both versions get, each with the folder to resolve it from. */
export function sharedPeers({ old, new: next }: Pair<Package>): Map<string, string> {
  const peers = new Map<string, string>();
  const find = (name: string, { root }: Package): string | undefined =>
    findInstalled(name, root) ?? findInstalled(typesPackageOf(name), root);
  for (const [name, range] of Object.entries(old.manifest.peers)) {
    const folder = find(name, next);
    const fits = folder !== undefined && semver.satisfies(readManifest(folder).version, range);
    // A frozen report brings no peers of its own.
    if (fits || (folder && !find(name, old))) peers.set(name, next.root);
  }
  return peers;
}
