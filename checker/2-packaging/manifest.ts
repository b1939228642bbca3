import path from "node:path";
import semver from "semver";
import { listed } from "../../base/lists.js";
import { targetFiles } from "../../base/packages/exports-map.js";
import { type Package, commandsOf } from "../../base/packages/package.js";
import { isInRange } from "../../base/packages/versions.js";
import { namedFiles } from "../entries/loading.js";
import type { EntryRequest } from "../entries/requests.js";
import { type Pair, mapPair } from "../pair.js";
import { type RawFinding, rawFinding } from "../raw-finding.js";
import { manifestLocation } from "./manifest-location.js";

/** Breaks that the two manifests show on their own: commands, Node versions and peers. */
export function compareManifests(
  packages: Pair<Package>,
  requests: readonly EntryRequest[],
): RawFinding[] {
  return [
    ...compareOtherTargets(packages, requests),
    ...compareCommands(packages),
    ...compareEngines(packages),
    ...comparePeers(packages),
  ];
}

function compareCommands({ old, new: next }: Pair<Package>): RawFinding[] {
  const has = (subject: Package, file: string): boolean =>
    subject.files.has(path.posix.normalize(file));
  const commands = commandsOf(next);
  return Object.entries(commandsOf(old)).flatMap(([symbol, oldFile]) => {
    const file = commands[symbol];
    const location = manifestLocation(next, "bin", symbol);
    if (!Object.hasOwn(commands, symbol) || file === undefined) {
      return rawFinding("bin-removed", `The command \`${symbol}\` was removed`, location, {
        symbol,
      });
    }
    if (has(next, file) || !has(old, oldFile)) return [];
    const message = `The command \`${symbol}\` points at \`${file}\`, which is not published`;
    return rawFinding("file-missing", message, location, { symbol });
  });
}

/** Files for bundlers and other runtimes, which no request loads. */
function compareOtherTargets(
  packages: Pair<Package>,
  requests: readonly EntryRequest[],
): RawFinding[] {
  const gone = lostTargets(packages);
  const loaded = new Set(
    gone.length > 0 ? requests.flatMap((request) => namedFiles(packages.new, request)) : [],
  );
  const lost = gone.filter((file) => !loaded.has(file));
  const message = `The manifest names ${listed(lost)}, which the package no longer publishes`;
  return lost.length > 0
    ? [
        rawFinding("file-missing", message, manifestLocation(packages.new), {
          outcome: lost.join(),
        }),
      ]
    : [];
}

/** The files that both manifests name, and that only the old version publishes. */
export function lostTargets(packages: Pair<Package>): string[] {
  const named = mapPair(packages, ({ manifest }) => {
    const files = [...manifest.bundled, ...targetFiles(manifest.exports ?? null)];
    return new Set(files.map((file) => path.posix.normalize(file)));
  });
  return [...named.new].filter(
    (file) => named.old.has(file) && packages.old.files.has(file) && !packages.new.files.has(file),
  );
}

function compareEngines({ old, new: next }: Pair<Package>): RawFinding[] {
  const [before, after] = [old.manifest.node, next.manifest.node];
  if (after === undefined || !losesVersions(before ?? "*", after)) return [];
  const change = before === undefined ? "was not set, and is now" : `went from \`${before}\` to`;
  const location = manifestLocation(next, "engines", "node");
  return [
    rawFinding("engines-raised", `engines.node ${change} \`${after}\``, location, {
      symbol: "engines.node",
      outcome: after,
    }),
  ];
}

function comparePeers({ old, new: next }: Pair<Package>): RawFinding[] {
  return Object.entries(next.manifest.peers).flatMap(([symbol, range]) => {
    const before = Object.hasOwn(old.manifest.peers, symbol)
      ? old.manifest.peers[symbol]
      : undefined;
    const location = manifestLocation(next, "peerDependencies", symbol);
    const wasRequired = before !== undefined && !old.manifest.optionalPeers.includes(symbol);
    if (!wasRequired && !next.manifest.optionalPeers.includes(symbol)) {
      const change =
        before === undefined
          ? "is a new required peer"
          : "was an optional peer, and is now required";
      return rawFinding("peer-required", `\`${symbol}\` ${change}`, location, {
        symbol,
        outcome: range,
      });
    }
    // Packages that are released together pin one another, and move together.
    const followsOwnVersion = (pinned: string, { manifest }: Package): boolean =>
      pinned.replace(/^(?:[\^~=]|>=)/, "") === manifest.version;
    if (before === undefined || !losesVersions(before, range)) return [];
    if (semver.valid(before) && followsOwnVersion(before, old) && followsOwnVersion(range, next)) {
      return [];
    }
    const message = `The peer range of \`${symbol}\` went from \`${before}\` to \`${range}\``;
    const finding = rawFinding("peer-narrowed", message, location, { symbol, outcome: range });
    const isFollower = next.siblingPeers?.includes(symbol) && staysInLine(before, range);
    return isFollower ? { ...finding, severity: "compatible" } : finding;
  });
}

/** `workspace:^` raises the range with each release of the sibling. Only a breaking one counts. */
function staysInLine(before: string, after: string): boolean {
  const [from, to] = [before, after].map((range) => semver.minVersion(range, true)?.version);
  const isOneLine = from !== undefined && !before.includes("||") && !before.includes(">");
  return isOneLine && to !== undefined && isInRange(to, `^${from}`);
}

/** Whether some stable version fits the old range and not the new. */
function losesVersions(before: string, after: string): boolean {
  if (before === after) return false;
  if (semver.validRange(before, true) === null || semver.validRange(after, true) === null) {
    return false;
  }
  // Ranges differ only at their bounds. `semver.subset` misjudges one that is split differently.
  const comparators = [before, after].flatMap((range) => new semver.Range(range, true).set.flat());
  const bounds = comparators.filter(({ value }) => value !== "").map(({ semver: bound }) => bound);
  const versions = bounds.flatMap(({ major, minor, patch }) => [
    `${major}.${minor}.${patch}`,
    `${major}.${minor}.${patch + 1}`,
  ]);
  const isLost = (version: string): boolean =>
    semver.satisfies(version, before, true) && !semver.satisfies(version, after, true);
  return ["0.0.0", ...versions].some(isLost);
}
