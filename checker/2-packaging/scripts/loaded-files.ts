import path from "node:path";
import { isJavaScriptFile } from "../../../base/files/extensions.js";
import type { FileTree } from "../../../base/packages/package.js";
import { requiredFile } from "../../entries/loading.js";
import { parseFile } from "./parse.js";
import { readScript } from "./script.js";

/** The package's own scripts that are sure to load along with the main one of a package with no `exports`. */
export function loadedByMain(tree: FileTree): Set<string> {
  const files = new Set([requiredFile(tree, ".") ?? []].flat());
  for (const file of files) {
    const parsed = isJavaScriptFile(file) ? parseFile(tree, file) : undefined;
    for (const { specifier } of (parsed && readScript(parsed, []))?.imports ?? []) {
      const relative = path.posix.join(path.posix.dirname(file), specifier);
      const target = specifier.startsWith(".") ? requiredFile(tree, relative) : undefined;
      if (target !== undefined) files.add(target);
    }
  }
  return files;
}
