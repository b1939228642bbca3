import { ts } from "../../base/compiler/typescript.js";
import type { Side } from "../3-surface/loaded-version.js";
import type { View } from "../entries/requests.js";
import type { Pair } from "../pair.js";
import type { Incomplete } from "../result.js";
import { displayPath } from "./locate.js";

/** The first syntax error in either version, with the entries that reach any. */
export function findSyntaxErrors(
  sides: Pair<Side>,
  views: readonly View[],
): Incomplete | undefined {
  const errors = [sides.new, sides.old].flatMap((side) => {
    const found = side.program
      .getSourceFiles()
      .flatMap((file) => side.program.getSyntacticDiagnostics(file).slice(0, 1));
    return found.map((error) => ({ side, error }));
  });
  const [first] = errors;
  if (!first) return undefined;
  const isGarbled = (view: View): boolean =>
    errors.some(({ side: { project }, error }) =>
      project.reachedFrom(project.typesOf(view) ?? "").has(error.file.fileName),
    );
  const { side, error } = first;
  const line = error.file.getLineAndCharacterOfPosition(error.start).line + 1;
  const place = `${displayPath(side, error.file.fileName)}:${line} of ${side.project.subject.label}`;
  const text = ts.flattenDiagnosticMessageText(error.messageText, " ");
  return {
    reason: `${place} has a syntax error: ${text} Mend it, or leave its entry out with "entries" in evenkeel.json.`,
    unreached: [...new Set(views.filter(isGarbled).map((view) => view.entry))],
  };
}
