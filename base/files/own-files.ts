import fs from "node:fs";
import path from "node:path";

/** A file of evenkeel's own package, wherever the build has put the code that asks for it. */
export function ownFile(name: string): string {
  return path.join(topOf(import.meta.dirname), name);
}

function topOf(folder: string): string {
  const parent = path.dirname(folder);
  return parent === folder || fs.existsSync(path.join(folder, "schemas")) ? folder : topOf(parent);
}
