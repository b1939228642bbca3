import { ts } from "../../base/compiler/typescript.js";
import type { LoadedVersion } from "../3-surface/loaded-version.js";
import type { EntryRequest } from "../entries/requests.js";
import type { Pair } from "../pair.js";
import type { Incomplete } from "../result.js";
import { displayPath } from "./locate.js";

/** The first syntax error in either version, with the entries that reach any. */
export function findSyntaxErrors(
  versions: Pair<LoadedVersion>,
  requests: readonly EntryRequest[],
): Incomplete | undefined {
  const errors = [versions.new, versions.old].flatMap((version) => {
    const found = version.program
      .getSourceFiles()
      .flatMap((file) => version.program.getSyntacticDiagnostics(file).slice(0, 1));
    return found.map((error) => ({ version, error }));
  });
  const [first] = errors;
  if (!first) return undefined;
  const isGarbled = (request: EntryRequest): boolean =>
    errors.some(({ version: { project }, error }) =>
      project.reachedFrom(project.typesOf(request) ?? "").has(error.file.fileName),
    );
  const { version, error } = first;
  const line = error.file.getLineAndCharacterOfPosition(error.start).line + 1;
  const place = `${displayPath(version, error.file.fileName)}:${line} of ${version.project.subject.label}`;
  const text = ts.flattenDiagnosticMessageText(error.messageText, " ");
  return {
    reason: `${place} has a syntax error: ${text} Mend it, or leave its entry out with "entries" in evenkeel.json.`,
    unreached: [...new Set(requests.filter(isGarbled).map((request) => request.entry))],
  };
}
