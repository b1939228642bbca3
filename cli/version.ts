import { ownFile } from "../checker/own-files.js";
import { readText } from "../checker/sources/text.js";

export function ownVersion(): string {
  return /"version":\s*"([^"]+)"/.exec(readText(ownFile("package.json")))?.[1] ?? "unknown";
}
