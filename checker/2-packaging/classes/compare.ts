// Declarations that are written by hand can go on promising what a class no longer has.

import { isDeclarationFile, isJavaScriptFile } from "../../../base/files/extensions.js";
import { type Package, textIn } from "../../../base/packages/package.js";
import { reportOf } from "../../1-sources/frozen/restore.js";
import type { Pair } from "../../pair.js";
import { javaScriptExports } from "../javascript-exports.js";
import { exportedClasses, lackingMembers, mayInherit } from "./members.js";
import { vanishedMembers } from "./vanished.js";

export interface Member {
  readonly name: string;
  readonly isStatic: boolean;
}

export interface LostMember extends Member {
  /** The name under which the class, or the function or object that stands for one, is exported. */
  readonly owner: string;
  /** If not, the class may get it in a way that its syntax does not show. */
  readonly isSure: boolean;
}

/** Gives the members that may have gone from the exports of a script. Only some of them are declared. */
export function lostMemberFinder(packages: Pair<Package>): (files: Pair<string>) => LostMember[] {
  const { output, report } = packages.new;
  // The compiler's declarations say what its JavaScript has.
  if (output === "emitted" || report !== undefined) return () => [];
  const vanished = vanishedMembers(packages);
  const checksClasses = hasEditedClass(packages);
  return (files) => {
    const all = [
      ...(checksClasses ? byClass(packages, files) : []),
      ...byName(packages, files, vanished),
    ];
    const sureLast = all.toSorted((a, b) => Number(a.isSure) - Number(b.isSure));
    return [
      ...new Map(
        sureLast.map((each) => [`${each.owner} ${each.isStatic} ${each.name}`, each]),
      ).values(),
    ];
  };
}

/** A quick look, which spares most checks the parsing. */
function hasEditedClass({ old, new: next }: Pair<Package>): boolean {
  if (old.report !== undefined) return true;
  return [...old.files].filter(isJavaScriptFile).some((file) => {
    const before = textIn(old, file);
    if (!/\bclass\b|\.prototype\./.test(before)) return false;
    return !next.files.has(file) || !textIn(next, file).includes(before);
  });
}

function byClass(packages: Pair<Package>, files: Pair<string>): LostMember[] {
  const report = reportOf(packages.old);
  const classes = report
    ? (report.scripts[files.old]?.classes ?? {})
    : exportedClasses(packages.old, files.old);
  const lost = Object.entries(classes).flatMap(([owner, members]) =>
    lackingMembers(packages.new, files.new, owner, members).map(({ member, isSure }) => {
      const name = member.replace(/^static /, "");
      return { owner, name, isStatic: name !== member, isSure };
    }),
  );
  return lost.filter(({ name }) => isMentioned(packages.new, name));
}

/** No script has these names, so whichever export is declared with one of them has lost it. */
function byName(
  packages: Pair<Package>,
  files: Pair<string>,
  vanished: readonly string[],
): LostMember[] {
  if (vanished.length === 0) return [];
  const { names: exported } = javaScriptExports(packages.old, files.old, false);
  const names = vanished.filter((name) => !exported.has(name));
  return [...new Set([...exported, ...declaredClasses(packages.new), "default"])].flatMap((owner) =>
    names.flatMap((name) => {
      const isSure = !mayInherit(packages.new, files.new, owner, name);
      return [false, true].map((isStatic) => ({ owner, name, isStatic, isSure }));
    }),
  );
}

/** Node sees no export in `module.exports = open; open.Door = Door`. */
function declaredClasses(subject: Package): string[] {
  const texts = [...subject.files].filter(isDeclarationFile).map((file) => textIn(subject, file));
  return texts.flatMap((text) => text.match(/(?<=\bclass\s+)[\w$]+/g) ?? []);
}

/** A private member that went need not wake the compiler. */
function isMentioned(subject: Package, name: string): boolean {
  return [...subject.files].some(
    (file) => isDeclarationFile(file) && textIn(subject, file).includes(name),
  );
}
