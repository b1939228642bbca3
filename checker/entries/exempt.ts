import { isPlainScript, stemOf } from "../../base/files/extensions.js";
import { type Package, textIn } from "../../base/packages/package.js";
import type { Exemptions } from "../config/settings.js";
import { isMarkedEntry } from "./doc-comments.js";

/** Whether an entry is exempt by its name, its package's name, or the comment atop its `types`. */
export function isExemptEntry(
  subject: Package,
  entry: string,
  types: string | undefined,
  exempt: Exemptions,
): boolean {
  const lastSegment = (name: string): string => name.split("/").at(-1) ?? "";
  // What lies in an exempt folder, such as `./internal/parser`, is exempt along with it.
  const names = [lastSegment(subject.manifest.name), ...entry.split("/")];
  if (names.some((name) => endsInExemptWord(name, exempt))) return true;
  return types !== undefined && isMarkedEntry(textIn(subject, types), exempt);
}

function endsInExemptWord(name: string, { words }: Exemptions): boolean {
  const stem = isPlainScript(name) ? stemOf(name) : name;
  const last = stem.split(/[-_.]|(?<=[a-z\d])(?=[A-Z])/).at(-1) ?? "";
  return words.some((word) => word.toLowerCase() === last.toLowerCase());
}
