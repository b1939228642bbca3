import path from "node:path";
import semver from "semver";
import { readJson, recordOf } from "../../../base/files/json.js";
import { remembered } from "../../../base/lists.js";
import type { Package } from "../../../base/packages/package.js";
import { compilerRanges } from "../../2-packaging/other-conditions.js";
import type { LoadedVersion } from "../../3-surface/loaded-version.js";
import { COMPILER_VERSION, type EntryRequest } from "../../entries/requests.js";
import { type Age, mapPair } from "../../pair.js";
import { type RawFinding, rawFinding } from "../../raw-finding.js";
import { locate } from "../locate.js";
import type { Compared, ConsumerCheck } from "./check.js";
import { type Feature, featuresIn } from "./compiler-features.js";
import { filesBehind, isExemptRequest, placeOf } from "./reach.js";

/** The oldest compiler that a package is meant to work with, and what says so. */
interface Floor {
  readonly version: number;
  readonly source: string;
}

/** The compilers that an entry worked with and no longer does, with the newest thing that it uses. */
interface Loss {
  readonly request: EntryRequest;
  readonly compilers: readonly number[];
  readonly feature: Feature;
}

/** Versions are counted in tenths, as TypeScript numbers them: 4.9 is followed by 5.0. */
const CURRENT = tenths(COMPILER_VERSION);
const OLDEST = tenths("3.4");

/** Where nothing is promised, no compiler counts that is older than `nodenext`. */
const ASSUMED = tenths("4.7");

export const checkOlderCompilers: ConsumerCheck = (compared) => {
  const floor = floorOf(compared);
  const losses = lossesOf(compared, Math.max(floor?.version ?? ASSUMED, OLDEST));
  const stable = losses.filter(({ request }) => !isExemptRequest(compared, request));
  const [worst] = (stable.length > 0 ? stable : losses).toSorted(
    (a, b) => tenths(b.feature.since) - tenths(a.feature.since),
  );
  return { findings: worst ? [describe(compared, worst, floor)] : [] };
};

function lossesOf({ context: { versions }, requests }: Compared, oldest: number): Loss[] {
  const compilers = Array.from({ length: CURRENT - oldest }, (_, index) => oldest + index);
  const served = mapPair(versions, ({ project }) =>
    compilers.filter((each) => hasFallback(project.subject, each)),
  );
  const newestIn = mapPair(versions, (version) =>
    remembered((file) => newestFeature(version, file)),
  );
  const needOf = (request: EntryRequest, age: Age): Feature | undefined =>
    newest([...filesBehind(versions[age], request)].flatMap((file) => newestIn[age](file) ?? []));
  const fails = (compiler: number, need: Feature | undefined, others: readonly number[]): boolean =>
    need !== undefined && compiler < tenths(need.since) && !others.includes(compiler);
  return requests.flatMap((request) => {
    const feature = needOf(request, "new");
    const failing = compilers.filter((each) => fails(each, feature, served.new));
    if (!feature || failing.length === 0) return [];
    const before = needOf(request, "old");
    const lost = failing.filter((each) => !fails(each, before, served.old));
    return lost.length > 0 ? { request, compilers: lost, feature } : [];
  });
}

function newestFeature(version: LoadedVersion, name: string): Feature | undefined {
  const file = version.program.getSourceFile(name);
  return file && version.owns(file) ? newest(featuresIn(version, file)) : undefined;
}

function newest(features: readonly Feature[]): Feature | undefined {
  return features.toSorted((a, b) => tenths(b.since) - tenths(a.since))[0];
}

/** Whether `typesVersions` or a `types@` condition tells the compiler apart from the current one. */
function hasFallback(subject: Package, compiler: number): boolean {
  return compilerRanges(subject).some(
    (range) =>
      semver.satisfies(`${written(compiler)}.0`, range) !==
      semver.satisfies(COMPILER_VERSION, range),
  );
}

function floorOf({ context: { versions }, settings }: Compared): Floor | undefined {
  if (settings.typescript) return { version: tenths(settings.typescript), source: "the config" };
  const { old, new: next } = mapPair(versions, ({ project }) => project.subject);
  // That a peer range was narrowed is a finding of its own.
  return peerFloor(next) ?? statedFloor(old) ?? statedFloor(next);
}

function peerFloor({ manifest }: Package): Floor | undefined {
  return floorIn(manifest.peers.typescript, "the peer range");
}

function statedFloor({ root }: Package): Floor | undefined {
  const { engines, typeScriptVersion } = recordOf(readJson(path.join(root, "package.json")));
  return (
    floorIn(recordOf(engines).typescript, "`engines.typescript`") ??
    floorIn(typeScriptVersion, "`typeScriptVersion`")
  );
}

function floorIn(range: unknown, source: string): Floor | undefined {
  const least = typeof range === "string" && semver.validRange(range) && semver.minVersion(range);
  return least && least.major > 0 ? { version: tenths(least.version), source } : undefined;
}

function describe(
  compared: Compared,
  { request, compilers, feature }: Loss,
  floor: Floor | undefined,
): RawFinding {
  const location = locate(compared.context.versions.new, feature.node);
  const [first = 0, last = first] = [compilers[0], compilers.at(-1)];
  const range = first === last ? written(first) : `${written(first)} to ${written(last)}`;
  const promise = floor ? `, though ${floor.source} promises ${written(floor.version)}` : "";
  const need = `need TypeScript ${feature.since} for ${feature.name}`;
  const message = `The declarations ${need}, and no longer work with ${range}${promise}`;
  const rule = floor ? "typescript-floor-broken" : "typescript-raised";
  return rawFinding(rule, message, location, {
    ...placeOf(compared, request),
    outcome: feature.since,
  });
}

function tenths(version: string): number {
  const [major = 0, minor = 0] = version.split(".").map(Number);
  return major * 10 + Math.min(minor, 9);
}

function written(version: number): string {
  return (version / 10).toFixed(1);
}
