import picomatch from "picomatch";
import semver from "semver";
import { type Draft, draft } from "../draft.js";
import { manifestLocation } from "../packaging/place.js";
import type { Member } from "./workspace.js";

export type Lockstep = readonly (readonly string[])[];

/** The public packages that must carry the same version as `name`, itself included. */
export function groupOf(name: string, members: readonly Member[], lockstep: Lockstep): Member[] {
  const matchers = lockstep
    .map((globs) => picomatch([...globs]))
    .filter((matches) => matches(name));
  return members.filter(
    ({ manifest }) => !manifest.private && matchers.some((matches) => matches(manifest.name)),
  );
}

/** Reports where a package is out of step with its group. */
export function checkLockstep({ folder, manifest }: Member, group: readonly Member[]): Draft[] {
  const { name, version } = manifest;
  const place = { root: folder };
  const valid = group.filter((each) => semver.valid(each.manifest.version));
  const [leader] = valid.toSorted((a, b) =>
    semver.rcompare(a.manifest.version, b.manifest.version),
  );
  const drafts: Draft[] = [];
  if (leader && leader.manifest.version !== version) {
    const message = `${name} is at ${version}, but ${leader.manifest.name} in its lockstep group is at ${leader.manifest.version}`;
    drafts.push(
      draft("lockstep-mismatch", message, manifestLocation(place, "version"), {
        symbol: "version",
      }),
    );
  }
  for (const [field, ranges] of [
    ["dependencies", manifest.dependencies],
    ["peerDependencies", manifest.peers],
  ] as const) {
    for (const { manifest: other } of group.filter((each) =>
      Object.hasOwn(ranges, each.manifest.name),
    )) {
      const range = ranges[other.name] ?? "";
      // pnpm and yarn publish `workspace:*` as the exact version.
      if (range === "workspace:*" || range.replace(/^workspace:|^=/, "") === other.version) {
        continue;
      }
      const message = `${name} depends on ${other.name} at \`${range}\`, but in lockstep that must be exactly ${other.version}`;
      drafts.push(
        draft("lockstep-mismatch", message, manifestLocation(place, field, other.name), {
          symbol: other.name,
        }),
      );
    }
  }
  return drafts;
}
