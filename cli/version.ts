import fs from "node:fs";
import { createRequire } from "node:module";

export function ownVersion(): string {
  const manifest = createRequire(import.meta.url).resolve("evenkeel/package.json");
  return /"version":\s*"([^"]+)"/.exec(fs.readFileSync(manifest, "utf8"))?.[1] ?? "unknown";
}
