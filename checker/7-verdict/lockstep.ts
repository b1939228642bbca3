import picomatch from "picomatch";
import semver from "semver";
import type { WorkspaceMember } from "../../base/packages/workspace.js";
import { manifestLocation } from "../2-packaging/manifest-location.js";
import type { Settings } from "../config/settings.js";
import { type RawFinding, rawFinding } from "../raw-finding.js";

/** The public packages that must carry the same version as `name`, itself included. */
export function groupOf(
  name: string,
  members: readonly WorkspaceMember[],
  lockstep: Settings["lockstep"],
): WorkspaceMember[] {
  const matchers = lockstep
    .map((globs) => picomatch([...globs]))
    .filter((matches) => matches(name));
  return members.filter(
    ({ manifest }) => !manifest.private && matchers.some((matches) => matches(manifest.name)),
  );
}

/** Reports where a package is out of step with its group. */
export function checkLockstep(
  member: WorkspaceMember,
  group: readonly WorkspaceMember[],
): RawFinding[] {
  return [
    ...laggingVersion(member, group),
    ...looseRanges(member, group, "dependencies"),
    ...looseRanges(member, group, "peerDependencies"),
  ];
}

function laggingVersion(
  { folder, manifest }: WorkspaceMember,
  group: readonly WorkspaceMember[],
): RawFinding[] {
  const [leader] = group
    .map((member) => member.manifest)
    .filter(({ version }) => semver.valid(version))
    .toSorted((a, b) => semver.rcompare(a.version, b.version));
  if (!leader || leader.version === manifest.version) return [];
  const message = `${manifest.name} is at ${manifest.version}, but ${leader.name} in its lockstep group is at ${leader.version}`;
  const location = manifestLocation({ root: folder }, "version");
  return [rawFinding("lockstep-mismatch", message, location, { symbol: "version" })];
}

function looseRanges(
  { folder, manifest }: WorkspaceMember,
  group: readonly WorkspaceMember[],
  field: "dependencies" | "peerDependencies",
): RawFinding[] {
  const ranges = new Map(
    Object.entries(field === "dependencies" ? manifest.dependencies : manifest.peers),
  );
  return group.flatMap(({ manifest: { name, version } }) => {
    const range = ranges.get(name);
    if (range === undefined || pins(range, version)) return [];
    const message = `${manifest.name} depends on ${name} at \`${range}\`, but in lockstep that must be exactly ${version}`;
    const location = manifestLocation({ root: folder }, field, name);
    return rawFinding("lockstep-mismatch", message, location, { symbol: name });
  });
}

/** pnpm and yarn publish `workspace:*` as the exact version. */
function pins(range: string, version: string): boolean {
  return range === "workspace:*" || range.replace(/^workspace:|^=/, "") === version;
}
