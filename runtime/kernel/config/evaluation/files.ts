import fs from "node:fs";
import { MAX_LENGTH } from "../../../../hocon/syntax.js";
import { toError } from "../../values.js";
import { errorAt } from "./tree.js";

/** The files that a name stands for, weakest first. With no extension, both formats count. */
export function filesNamed(name: string): string[] {
  const isFile = (file: string): boolean => fs.existsSync(file) && fs.statSync(file).isFile();
  const completed = /\.(?:conf|json)$/.test(name) ? [] : [`${name}.json`, `${name}.conf`];
  const found = completed.filter(isFile);
  return found.length > 0 ? found : [name].filter(isFile);
}

/** Reads UTF-8 or UTF-16, and gives it back with `\n` line ends. */
export function readFile(file: string): string {
  try {
    if (fs.statSync(file).size > MAX_LENGTH) {
      throw new Error(`it is larger than the limit of ${MAX_LENGTH / 2 ** 20} MB`);
    }
    const bytes = fs.readFileSync(file);
    return new TextDecoder(encodingOf(bytes)).decode(bytes).replaceAll(/\r\n?/g, "\n");
  } catch (error) {
    throw errorAt({ source: file }, `cannot be read: ${toError(error).message}`);
  }
}

function encodingOf([first, second]: Buffer): string {
  if (first === 0xff || second === 0) return "utf-16le";
  return first === 0xfe || first === 0 ? "utf-16be" : "utf-8";
}
