// TypeScript 7, which is a program of its own. The package `typescript` would link a `tsc` into
// the user's project, so evenkeel depends only on the packages that hold its binaries.

import { createRequire } from "node:module";
import path from "node:path";
import { isFile } from "../files/disk.js";

/** The executable, with its standard library beside it. Nothing where it is not installed. */
export function nativeCompiler(): string | undefined {
  const name = `@typescript/typescript-${process.platform}-${process.arch}`;
  try {
    const manifest = createRequire(import.meta.url).resolve(`${name}/package.json`);
    const executable = process.platform === "win32" ? "tsc.exe" : "tsc";
    const file = path.join(path.dirname(manifest), "lib", executable);
    return isFile(file) ? file : undefined;
  } catch {
    return undefined;
  }
}
