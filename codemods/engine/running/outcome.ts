import { isWithin, relativePath } from "../../../base/files/paths.js";
import { repositoryOf } from "../../../base/git/work-tree.js";
import { oneLine } from "../edits/comments.js";
import type { ManualItem, MigrateResult } from "../result.js";
import { diffOf, lineMapper } from "../writing/diff.js";
import type { MigrationPlan } from "./plan.js";

export async function resultOf(
  { request, notes, migrations }: MigrationPlan,
  isDryRun: boolean,
): Promise<MigrateResult> {
  const { tree, cwd, paths } = request;
  const changes = tree.changes();
  const manual = new Map<string, ManualItem>();
  for (const { file, rule, message, before, after } of notes) {
    const [place, text = ""] = isDryRun ? [before, tree.original(file)] : [after, tree.read(file)];
    const line =
      place.text === text ? place.line : (await lineMapper(place.text, text))(place.line);
    const item = { file: relativePath(cwd, file), line, rule, message: oneLine(message) };
    manual.set(JSON.stringify(item), item);
  }
  const byFile = (a: { file: string }, b: { file: string }): number =>
    a.file.localeCompare(b.file, "en");
  const skipped = [...tree.skipped].filter(([file]) => paths.some((each) => isWithin(file, each)));
  return {
    ok: manual.size + skipped.length === 0,
    changed: changes.map(({ file }) => ({
      file: relativePath(cwd, file),
      rules: tree.rulesOf(file),
    })),
    manual: [...manual.values()].toSorted((a, b) => byFile(a, b) || a.line - b.line),
    skipped: skipped
      .map(([file, reason]) => ({ file: relativePath(cwd, file), reason }))
      .toSorted(byFile),
    migrations,
    diff: isDryRun ? await diffOf(changes, repositoryOf(tree.root) ?? cwd) : null,
  };
}
