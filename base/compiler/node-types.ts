import { createRequire } from "node:module";
import path from "node:path";
import { realFolder } from "../files/disk.js";

export function bundledNodeTypes(): string {
  const manifest = createRequire(import.meta.url).resolve("node-types/package.json");
  return realFolder(path.dirname(manifest));
}
