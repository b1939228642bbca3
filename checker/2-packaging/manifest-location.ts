import path from "node:path";
import { lineAt, readText } from "../../base/files/text.js";
import type { Package } from "../../base/packages/package.js";
import type { Location } from "../result.js";

/** The line of `package.json` that holds the last of some nested keys, as far as they exist. */
export function manifestLocation({ root }: Pick<Package, "root">, ...keys: string[]): Location {
  const text = readText(path.join(root, "package.json"));
  let offset = 0;
  for (const key of keys) offset = Math.max(offset, text.indexOf(JSON.stringify(key), offset));
  return { file: "package.json", line: lineAt(text, offset) };
}
