// What loads a package's JavaScript: Node in its versions, and bundlers.

import semver from "semver";
import type { Manifest } from "../../base/packages/manifest.js";

/** The versions of Node that can `require` an ES module. The same ones take `module-sync`. */
export const REQUIRES_MODULES = "^20.19.0 || >=22.12.0";
const OLDER_NODE = "<20.19.0 || >=21.0.0 <22.12.0";

export interface Platform {
  readonly name: "node" | "older-node" | "bundler" | "browser";
  /** Beside `import` or `require`, and `default`. */
  readonly conditions: readonly string[];
  /** The versions of Node that it stands for. A bundler has none. */
  readonly versions?: string;
  /** The fields that name the main file of a package without `exports`, ahead of `main`. */
  readonly fields: readonly string[];
}

export const PLATFORMS: readonly Platform[] = [
  {
    name: "node",
    conditions: ["node", "node-addons", "module-sync"],
    versions: REQUIRES_MODULES,
    fields: [],
  },
  { name: "older-node", conditions: ["node", "node-addons"], versions: OLDER_NODE, fields: [] },
  { name: "bundler", conditions: ["module"], fields: ["module"] },
  { name: "browser", conditions: ["browser", "module"], fields: ["browser", "module"] },
];

/** `engines.node`, unless it is no range or leaves out nothing. */
export function promisedVersions({ node }: Manifest): string | undefined {
  const range = node === undefined ? null : semver.validRange(node, true);
  return range === null || range === "*" ? undefined : range;
}

/**
 * Leaves out the odd versions that `engines.node` admits only in passing, as `>=14.18` does 15. They
 * had ended before features were carried back to the version before them.
 */
export function lastingVersions(manifest: Manifest): string {
  const bounds = new semver.Range(promisedVersions(manifest) ?? "*").set.flat();
  const named = bounds.flatMap((bound) => (bound.operator === ">=" ? bound.semver.major : []));
  const majors = Array.from({ length: LAST_SHORT_LIVED }, (_, index) => index + 1);
  const kept = majors.filter((major) => major % 2 === 0 || named.includes(major));
  return ["0", ...kept, `>${LAST_SHORT_LIVED}`].join(" || ");
}

const LAST_SHORT_LIVED = 25;

export function admitsOlderNode(manifest: Manifest): boolean {
  return oldestNode([promisedVersions(manifest), OLDER_NODE]) !== undefined;
}

/** The oldest version that fits each of the ranges, and lies outside of `except`. */
export function oldestNode(
  ranges: readonly (string | undefined)[],
  except?: string,
): string | undefined {
  const all = ranges.filter((range) => range !== undefined);
  const key = `${all.join()} except ${except}`;
  if (!oldest.has(key)) oldest.set(key, findOldest(all, except));
  return oldest.get(key);
}

const oldest = new Map<string, string | undefined>();

function findOldest(ranges: readonly string[], except: string | undefined): string | undefined {
  // Whether a version fits changes only at the bounds.
  const bounds = [...ranges, except ?? "*"]
    .flatMap((range) => new semver.Range(range, true).set.flat())
    .filter(({ value }) => value !== "")
    .flatMap(({ semver: { major, minor, patch } }) => [
      `${major}.${minor}.${patch}`,
      `${major}.${minor}.${patch + 1}`,
    ]);
  const fits = (version: string): boolean =>
    ranges.every((range) => semver.satisfies(version, range, true)) &&
    (except === undefined || !semver.satisfies(version, except, true));
  return semver.sort(["0.0.0", ...bounds]).find(fits);
}
