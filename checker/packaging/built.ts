import path from "node:path";
import { CheckError } from "../errors.js";
import { listed } from "../lists.js";
import type { Pair } from "../pair.js";
import { type Package, isDeclarationFile, isFile } from "../sources/package.js";
import type { View } from "../surface/entries.js";
import { missingFiles, namedFiles } from "./loading.js";

/** A package without its build output has no API to break, and so would pass any check. */
export function refuseUnbuilt(packages: Pair<Package>, views: Pair<readonly View[]>): void {
  for (const age of ["new", "old"] as const) {
    const subject = packages[age];
    const named = new Set(views[age].flatMap((view) => namedFiles(subject, view)));
    const missing = new Set(views[age].flatMap((view) => missingFiles(subject, view)));
    const absent = [...missing].filter((file) => !isFile(path.join(subject.root, file)));
    const isEmpty =
      age === "old" &&
      named.size > 0 &&
      missing.size === named.size &&
      ![...subject.files].some(isDeclarationFile);
    if (!isEmpty && !(subject.working && absent.length > 0)) continue;
    const next = subject.root.includes("/node_modules/")
      ? "Choose another baseline."
      : "Build it, then check again.";
    throw new CheckError(
      `${subject.label} has not been built: its package.json names ${listed(isEmpty ? [...missing] : absent)}, ` +
        `which it does not have. ${next}`,
    );
  }
}
