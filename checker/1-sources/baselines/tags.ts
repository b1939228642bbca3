// The releases of a package that its repository's tags show.

import path from "node:path";
import semver from "semver";
import { relativePath } from "../../../base/files/paths.js";
import { tagsOf } from "../../../base/git/history.js";
import { repositoryOf } from "../../../base/git/work-tree.js";
import type { Manifest } from "../../../base/packages/manifest.js";
import { isPlaceholder } from "../../../base/packages/versions.js";
import { type Identity, identityAt } from "../identities.js";
import type { SourcePackage } from "../open.js";

export interface TaggedRelease {
  readonly version: string;
  readonly tag: string;
}

interface Tags {
  /** The last stable releases that lead up to the package, newest first. */
  readonly releases: readonly TaggedRelease[];
  /** The later versions that were released from other branches. */
  readonly elsewhere: readonly string[];
}

/** A check needs the last release, and the one before where that is the package itself. */
const NEEDED = 2;
/** In a workspace, most tags that are only a version may be those of another package. */
const MAX_TRIED = 30;

export async function taggedReleases(subject: SourcePackage): Promise<Tags> {
  const { home, manifest, commit = "HEAD" } = subject;
  const repository = home && repositoryOf(home);
  if (!repository) return { releases: [], elsewhere: [] };
  const folder = relativePath(repository, home);
  const named = spellingsOf(manifest.name, folder);
  const candidates = (await tagsOf(repository))
    .flatMap((tag) => parseTag(tag, named) ?? [])
    .toSorted((a, b) => semver.rcompare(a.version, b.version) || +b.isNamed - +a.isNamed);
  const isLater = ({ version }: TaggedRelease): boolean =>
    isPlaceholder(manifest.version) || semver.gt(version, manifest.version, true);
  const merged = new Set(candidates.some(isLater) ? await tagsOf(repository, commit) : []);
  const isElsewhere = (each: TaggedRelease): boolean => isLater(each) && !merged.has(each.tag);

  const releases: TaggedRelease[] = [];
  const tried = candidates.filter((each) => !isElsewhere(each));
  for (const [index, candidate] of tried.entries()) {
    if (releases.length === NEEDED) break;
    const isKnown = releases.some(({ version }) => version === candidate.version);
    if (isKnown || (!candidate.isNamed && index >= MAX_TRIED)) continue;
    const then = await identityAt(repository, `refs/tags/${candidate.tag}`, folder, manifest);
    const isOwn = candidate.isNamed || (folder === "" && !subject.hasSiblings);
    const isAbove = !isPlaceholder(manifest.version) && isLater(candidate);
    if (isReleaseOf(manifest, candidate, then, { isOwn, isAbove })) releases.push(candidate);
  }
  return { releases, elsewhere: candidates.filter(isElsewhere).map(({ version }) => version) };
}

interface Candidate extends TaggedRelease {
  /** The tag has the package's name in it. */
  readonly isNamed: boolean;
}

/** What release tools call a package in a tag. */
function spellingsOf(name: string, folder: string): Set<string> {
  const unscoped = name.replace(/^@/, "");
  const bare = path.posix.basename(name);
  const names = [name, unscoped, unscoped.replace("/", "-"), bare];
  return new Set([...names, ...(folder === "" ? [] : [folder, path.posix.basename(folder)])]);
}

/** Takes `1.2.3`, `v1.2.3` and `release/1.2.3`, and a name before any of `@`, `-`, `_` and `/`. */
function parseTag(tag: string, names: ReadonlySet<string>): Candidate | undefined {
  const [, prefix = "", text] = /^(?:(.+?)[@_/-])?v?(\d+\.\d+\.\d+(?:\+[\w.-]+)?)$/.exec(tag) ?? [];
  const version = semver.valid(text);
  const isNamed = names.has(prefix);
  const isPlain = /^(?:releases?|version)?$/.test(prefix);
  return version && !isPlaceholder(version) && (isNamed || isPlain)
    ? { tag, version, isNamed }
    : undefined;
}

interface Standing {
  /** The tag could be that of no other package or product in the repository. */
  readonly isOwn: boolean;
  /** Its version is above the package's, and that is no placeholder. */
  readonly isAbove: boolean;
}

function isReleaseOf(
  manifest: Manifest,
  { tag, version }: Candidate,
  then: Identity | undefined,
  { isOwn, isAbove }: Standing,
): boolean {
  // It may have been in a folder of another name.
  if (!then) return tag.startsWith(`${manifest.name}@`) && !isAbove;
  if (isPlaceholder(then.version)) return !isAbove;
  // A manifest that had this version, and has a lower one now, shows a release that was taken back.
  if (semver.clean(then.version) === version) return !isAbove;
  // Some tools tag a release, and never write its version into the manifest.
  return isOwn && (!isAbove || then.version === manifest.version);
}
