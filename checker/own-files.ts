import { createRequire } from "node:module";
import path from "node:path";

/** A file of evenkeel's own package, wherever the build has put the code that asks for it. */
export function ownFile(name: string): string {
  const manifest = createRequire(import.meta.url).resolve("evenkeel/package.json");
  return path.join(path.dirname(manifest), name);
}
