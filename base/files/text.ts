import { isAscii } from "node:buffer";
import fs from "node:fs";
import { EvenkeelError, reasonOf } from "../errors.js";

const MAX_FILE_BYTES = 64 * 2 ** 20;

/** Reads UTF-8 or UTF-16 text, and gives it back with no byte-order mark and with `\n` line ends. */
export function readText(file: string): string {
  try {
    const text = decode(readBytes(file));
    return text.includes("\r") ? text.replaceAll(/\r\n?/g, "\n") : text;
  } catch (error) {
    throw new EvenkeelError(`Cannot read ${file}: ${reasonOf(error)}.`, { cause: error });
  }
}

function readBytes(file: string): Buffer {
  const descriptor = fs.openSync(file, "r");
  try {
    const { size } = fs.fstatSync(descriptor);
    if (size > MAX_FILE_BYTES) {
      throw new Error(`it is larger than the limit of ${MAX_FILE_BYTES / 2 ** 20} MB`);
    }
    const bytes = Buffer.allocUnsafe(size);
    const count = fs.readSync(descriptor, bytes);
    // A pipe has no size.
    if (size > 0 && count === size) return bytes;
    return Buffer.concat([bytes.subarray(0, count), fs.readFileSync(descriptor)]);
  } finally {
    fs.closeSync(descriptor);
  }
}

function decode(bytes: Buffer): string {
  const [first, second] = bytes;
  const littleEndian = (first === 0xff && second === 0xfe) || (first !== 0 && second === 0);
  const bigEndian = (first === 0xfe && second === 0xff) || (first === 0 && second !== 0);
  const evenBytes = bytes.subarray(0, bytes.length & ~1);
  if (bigEndian) evenBytes.swap16();
  const text =
    littleEndian || bigEndian
      ? evenBytes.toString("utf16le")
      : bytes.toString(isAscii(bytes) ? "latin1" : "utf8");
  return text.startsWith("\uFEFF") ? text.slice(1) : text;
}

export function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split("\n").length;
}
