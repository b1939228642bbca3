import { ownFile } from "../base/files/own-files.js";
import { readText } from "../base/files/text.js";

export function ownVersion(): string {
  return /"version":\s*"([^"]+)"/.exec(readText(ownFile("package.json")))?.[1] ?? "unknown";
}
