import path from "node:path";
import { EvenkeelError } from "../../../base/errors.js";
import { relativePath } from "../../../base/files/paths.js";
import { repositoryOf, uncommittedFiles } from "../../../base/git/work-tree.js";
import { listed } from "../../../base/lists.js";
import type { FileChange } from "../project/tree.js";

/** @throws unless git can tell the run's changes from all others. */
export async function requireCommitted(
  root: string,
  changes: readonly FileChange[],
  spared: readonly string[],
): Promise<void> {
  const top = repositoryOf(root);
  if (top === undefined) return;
  const touched = new Set(changes.map(({ file }) => file));
  const names = (await uncommittedFiles(root))
    .map(({ name, isTracked }) => ({ file: path.posix.join(top, name), isTracked }))
    .filter(({ file, isTracked }) => (isTracked || touched.has(file)) && !spared.includes(file))
    .map(({ file }) => relativePath(root, file));
  if (names.length === 0) return;
  throw new EvenkeelError(
    `There are uncommitted changes, in ${listed(names)}. Commit or stash them, or pass --force.`,
  );
}
