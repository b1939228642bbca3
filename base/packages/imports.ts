import { isBuiltin } from "node:module";
import path from "node:path";
import { isDeclarationFile, isTypeScriptFile } from "../files/extensions.js";
import { readText } from "../files/text.js";
import { packageOf } from "./names.js";

const IMPORT =
  /(?:\bfrom|\bimport|\bmodule|\brequire|<reference\s+types=)[\s(]*["']([^"'\n]+)["']/g;

export function importedPackages(root: string, files: readonly string[]): Set<string> {
  const packages = new Set<string>();
  for (const file of files) {
    const code = readText(path.join(root, file)).replaceAll(/^\s*\*.*$/gm, "");
    for (const [, specifier = ""] of code.matchAll(IMPORT)) {
      const name = isBuiltin(specifier) ? undefined : packageOf(specifier);
      if (name) packages.add(name);
    }
  }
  return packages;
}

/** The files that hold a package's types: its declarations, or its sources if it has none. */
export function typedFiles(files: readonly string[]): string[] {
  return files.filter(files.some(isDeclarationFile) ? isDeclarationFile : isTypeScriptFile);
}
