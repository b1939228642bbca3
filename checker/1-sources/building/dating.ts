import path from "node:path";
import { relativePath } from "../../../base/files/paths.js";
import { namedFiles } from "../../entries/loading.js";
import type { Session } from "../../session.js";
import type { Survey, WorkspaceOnDisk } from "./checkout.js";
import { dateOf, declaredFiles, modifiedSince, refuseStale } from "./freshness.js";

/**
 * Refuses output that is older than its sources, unless the user or a build vouches for it. Gives
 * what is left in doubt, as phrases.
 */
export async function dateOutput(
  survey: Survey,
  tree: WorkspaceOnDisk,
  isVouchedFor: boolean,
  { warnings }: Session,
): Promise<string[]> {
  const { member, found, sources } = survey;
  const newer = await tree.newerThan(member, sources);
  if (newer === undefined) {
    if (isVouchedFor) return [];
    warnings.add(
      `This shallow clone cannot tell whether the committed output of ${found.label} is up to date. Pass --build, or fetch the whole history.`,
    );
    return ["whether the committed output is up to date"];
  }
  if (!isVouchedFor) refuseStale(found.label, newer);
  // The times of the files in a copy say nothing.
  const [edited] = newer.length > 0 || tree.top !== undefined ? newer : newerThanAnEntry(survey);
  return edited === undefined ? [] : [`edits to \`${edited}\` since the build`];
}

/** Such an entry may have been left out of the last build, or have needed none. */
function newerThanAnEntry({ member, found, sources }: Survey): string[] {
  const entries = declaredFiles(found, namedFiles)
    .map((file) => relativePath(member.folder, path.join(found.root, file)))
    .filter((file) => sources.outputs.some((list) => list.includes(file)));
  const groups = entries.map((file) => [file]);
  return modifiedSince(dateOf(member.folder, groups), member.folder, sources.inputs);
}
