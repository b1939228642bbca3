// Questions about a repository's work tree. None of them changes it or the index.

import fs from "node:fs";
import path from "node:path";
import { upwards } from "../files/disk.js";
import { lines, run } from "./run.js";

/** The top of the repository that the folder lies in. */
export function repositoryOf(folder: string): string | undefined {
  return upwards(folder).find((each) => fs.existsSync(path.join(each, ".git")));
}

/** The files of the work tree that git tracks, or would if they were added. */
export function workTreeFiles(repository: string): Promise<string[]> {
  return lines(repository, ["ls-files", "-z", "--cached", "--others", "--exclude-standard"], "\0");
}

/** The files below `folder` that differ from the last commit, named from the top of the repository. */
export async function uncommittedFiles(
  folder: string,
): Promise<{ name: string; isTracked: boolean }[]> {
  const args = ["status", "--porcelain", "-z", "--no-renames", "--untracked-files=all", "--", "."];
  return (await lines(folder, args, "\0")).map((line) => ({
    name: line.slice(3),
    isTracked: !line.startsWith("??"),
  }));
}

/** Whether the paths are in the last commit, and nothing has written to them since git did. */
export async function areAsCheckedOut(folder: string, paths: readonly string[]): Promise<boolean> {
  const committed = await run(folder, ["ls-tree", "HEAD", "--", ...paths]);
  return (
    committed.stdout.length > 0 &&
    (await run(folder, ["diff-files", "--quiet", "--", ...paths])).status === 0
  );
}

export async function currentBranch(repository: string): Promise<string> {
  return (await run(repository, ["symbolic-ref", "--quiet", "--short", "HEAD"])).stdout
    .toString()
    .trim();
}
