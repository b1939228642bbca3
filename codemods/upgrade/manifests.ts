import fs from "node:fs";
import path from "node:path";
import { EvenkeelError } from "../../base/errors.js";
import { crossesLink } from "../../base/files/disk.js";
import { bytesOf } from "../../base/files/durable.js";
import { isWithin, relativePath } from "../../base/files/paths.js";
import { carriedRelease, isCarried } from "../../base/registry/carried.js";
import type { FileChange, FileTree } from "../engine/project/tree.js";
import { type Dependency, restyle, withRange } from "./dependents.js";
import type { Pin } from "./installer.js";
import type { UpgradeStep } from "./versions.js";

/** What stands for a rule's id where a range is raised. */
export const RANGE_RULE = "upgrade";

export interface Raised {
  readonly pins: readonly Pin[];
  /** Tarballs to add to the project, and those that they take the place of. */
  readonly tarballs: readonly FileChange[];
}

/** Raises each range in the tree. A release that the toolkit carries is installed from `vendor/`. */
export function raiseRanges(steps: readonly UpgradeStep[], tree: FileTree): Raised {
  const tarballs = new Map<string, FileChange>();
  const raise = (dependency: Dependency, version: string): Pin => {
    const { manifest, name, section } = dependency;
    const range =
      isCarried(name) && section !== "peerDependencies"
        ? vendor(dependency, version, tree, tarballs)
        : restyle(dependency.range, version);
    const text = withRange(tree.read(manifest) ?? "", dependency, range);
    if (!tree.write(manifest, text, [RANGE_RULE])) {
      throw new EvenkeelError(`Cannot change ${manifest}. ${tree.skipped.get(manifest)}`);
    }
    return { ...dependency, range, version };
  };
  const pins = steps.flatMap((step) =>
    step.dependencies.map((dependency) => raise(dependency, step.new.manifest.version)),
  );
  const isNamed = (file: string): boolean =>
    tree.files.some(
      (each) => each.endsWith("/package.json") && tree.read(each)?.includes(path.basename(file)),
    );
  return {
    pins,
    tarballs: [...tarballs.values()].filter(({ file, after }) => after ?? !isNamed(file)),
  };
}

function vendor(
  { manifest, name, range }: Dependency,
  version: string,
  tree: FileTree,
  tarballs: Map<string, FileChange>,
): string {
  const { tarball } = carriedRelease(name, version);
  const home = path.posix.dirname(manifest);
  const named = /^file:(.*\.tgz)$/.exec(range)?.[1];
  const old = named === undefined ? undefined : path.posix.resolve(home, named);
  const isOwn = old !== undefined && isWithin(old, tree.root) && !crossesLink(old);
  const file = path.posix.join(
    isOwn ? path.posix.dirname(old) : `${home}/vendor`,
    path.basename(tarball),
  );
  if (crossesLink(file)) {
    throw new EvenkeelError(`${file} is reached through a symbolic link. Make it a plain folder.`);
  }
  if (isOwn && old !== file && fs.existsSync(old)) {
    tarballs.set(old, { file: old, before: bytesOf(old), after: undefined });
  }
  tarballs.set(file, { file, before: bytesOf(file), after: fs.readFileSync(tarball) });
  return `file:${relativePath(home, file)}`;
}
