import { CheckError } from "../errors.js";
import { listed } from "../lists.js";
import { type Package, isDeclarationFile } from "../sources/package.js";
import type { View } from "../surface/entries.js";
import { missingFiles, namedFiles } from "./loading.js";

/** A baseline that has none of the files it names has no API to break, and would pass any check. */
export function refuseEmpty(subject: Package, views: readonly View[]): void {
  const named = new Set(views.flatMap((view) => namedFiles(subject, view)));
  const missing = new Set(views.flatMap((view) => missingFiles(subject, view)));
  const isTyped = [...subject.files].some(isDeclarationFile);
  const lacksTypes = subject.local && [...missing].some(isDeclarationFile);
  if (isTyped || !(lacksTypes || (named.size > 0 && missing.size === named.size))) return;
  throw new CheckError(
    `${subject.label} has not been built: its package.json names ${listed([...missing])}, which it does not publish. ` +
      "Build it, or choose another version.",
  );
}
