// Declarations that are written by hand can go on promising what a class no longer has.

import { isDeclarationFile, isJavaScriptFile } from "../../../base/files/extensions.js";
import { type Package, textIn } from "../../../base/packages/package.js";
import { reportOf } from "../../1-sources/frozen/restore.js";
import type { Pair } from "../../pair.js";
import { exportedClasses, lackingMembers } from "./members.js";

export interface LostMember {
  /** The name under which the class is exported. */
  readonly owner: string;
  readonly name: string;
  readonly isStatic: boolean;
}

/** A quick look, which spares most checks the parsing. */
export function mayLoseMembers({ old, new: next }: Pair<Package>): boolean {
  // The compiler's declarations say what its JavaScript has.
  if (next.output === "emitted" || next.report !== undefined) return false;
  if (old.report !== undefined) return true;
  return [...old.files].filter(isJavaScriptFile).some((file) => {
    const before = textIn(old, file);
    if (!/\bclass\b|\.prototype\./.test(before)) return false;
    return !next.files.has(file) || !textIn(next, file).includes(before);
  });
}

export function lostMembers(packages: Pair<Package>, files: Pair<string>): LostMember[] {
  const report = reportOf(packages.old);
  const classes = report
    ? (report.scripts[files.old]?.classes ?? {})
    : exportedClasses(packages.old, files.old);
  const lost = Object.entries(classes).flatMap(([owner, members]) =>
    lackingMembers(packages.new, files.new, owner, members).map((member) => {
      const name = member.replace(/^static /, "");
      return { owner, name, isStatic: name !== member };
    }),
  );
  return lost.filter(({ name }) => isMentioned(packages.new, name));
}

/** A private member that went need not wake the compiler. */
function isMentioned(subject: Package, name: string): boolean {
  return [...subject.files].some(
    (file) => isDeclarationFile(file) && textIn(subject, file).includes(name),
  );
}
