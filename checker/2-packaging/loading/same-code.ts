import path from "node:path";
import { isFile } from "../../../base/files/disk.js";
import { isJavaScriptFile } from "../../../base/files/extensions.js";
import { type Package, commandsOf, textIn } from "../../../base/packages/package.js";
import { manifestIn } from "../../entries/loading.js";
import type { Pair } from "../../pair.js";

/** Whether all is the same that loading depends on, so that no file needs to be parsed. */
export function hasSameCode({ old, new: next }: Pair<Package>): boolean {
  if (old.report !== undefined || next.report !== undefined) return false;
  const fieldsOf = (subject: Package): string =>
    JSON.stringify({ ...manifestIn(subject, "."), version: "", devDependencies: {} });
  if (fieldsOf(old) !== fieldsOf(next)) return false;
  const commands = Object.values(commandsOf(old)).map((file) => path.posix.normalize(file));
  const isSame = (file: string): boolean => {
    const isRead =
      isJavaScriptFile(file) || file.endsWith("/package.json") || commands.includes(file);
    if (!isRead) return true;
    const isAtHand = [old, next].every(({ root }) => isFile(`${root}/${file}`));
    return isAtHand && textIn(old, file) === textIn(next, file);
  };
  const isShared = (file: string): boolean => old.files.has(file) && isSame(file);
  return old.files.size === next.files.size && [...next.files].every(isShared);
}
