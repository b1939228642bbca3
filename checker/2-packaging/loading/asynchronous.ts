import path from "node:path";
import type { FileTree } from "../../../base/packages/package.js";
import { fileAtUrl, isModuleFile } from "../../entries/loading.js";
import { findTopLevelAwait } from "../scripts/features.js";
import { parseFile } from "../scripts/parse.js";
import { staticImports } from "../scripts/script.js";

const MAX_FILES = 200;

/** Whether an ES module has top-level `await`, or imports one of its own package that has. */
export function reachesTopLevelAwait(tree: FileTree, entry: string): boolean {
  const files = new Set([entry]);
  for (const file of files) {
    const isModule = tree.files.has(file) && isModuleFile(tree, file);
    const parsed = isModule ? parseFile(tree, file) : undefined;
    if (!parsed) continue;
    if (findTopLevelAwait(parsed) !== undefined) return true;
    for (const { specifier } of staticImports(parsed)) {
      if (!specifier.startsWith(".") || files.size >= MAX_FILES) continue;
      files.add(fileAtUrl(path.posix.join(path.posix.dirname(file), specifier)));
    }
  }
  return false;
}
