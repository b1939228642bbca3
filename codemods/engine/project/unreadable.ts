import { isOtherLanguageFile } from "../../../base/files/extensions.js";
import { lineAt } from "../../../base/files/text.js";
import type { FileTree } from "./tree.js";

/** The first mention of a package in each file that holds code of a kind which cannot be parsed. */
export function unreadableMentions(
  name: string,
  files: Iterable<string>,
  tree: FileTree,
): { file: string; line: number; message: string }[] {
  const message = `This file mentions ${name}, and evenkeel cannot read its kind. Migrate it by hand.`;
  return [...files].filter(isOtherLanguageFile).flatMap((file) => {
    const text = tree.read(file) ?? "";
    const mention = [...text.matchAll(/["']([^"'\s]+)["']/g)].find(([, each = ""]) =>
      `${each}/`.startsWith(`${name}/`),
    );
    return mention ? { file, line: lineAt(text, mention.index), message } : [];
  });
}
