import { isAscii } from "node:buffer";
import fs from "node:fs";
import { type ParseError, parse, printParseErrorCode } from "jsonc-parser";
import { EvenkeelError, reasonOf } from "../errors.js";

const MAX_FILE_BYTES = 64 * 2 ** 20;
const MAX_JSON_DEPTH = 64;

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

/** Reads JSON that may hold comments and trailing commas. `label` names the file in errors. */
export function readJson(file: string, label: string = file): unknown {
  const text = readText(file);
  const plain = parseJson(text);
  if (plain === undefined ? nestsTooDeeply(text) : isDeeperThan(MAX_JSON_DEPTH, plain)) {
    throw new EvenkeelError(`${label} nests deeper than the limit of ${MAX_JSON_DEPTH} levels.`);
  }
  if (plain !== undefined) return plain;
  const errors: ParseError[] = [];
  const value: unknown = parse(text, errors, { allowTrailingComma: true });
  const [error] = errors;
  if (!error) return value;
  const problem = printParseErrorCode(error.error).replaceAll(/\B[A-Z]/g, " $&");
  const place = `line ${lineAt(text, error.offset)}`;
  throw new EvenkeelError(`${label} is not valid JSON: ${problem.toLowerCase()} on ${place}.`);
}

/** Parses what a program wrote. Nothing if that is no JSON. */
export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function isDeeperThan(levels: number, value: unknown): boolean {
  if (typeof value !== "object" || value === null) return false;
  return levels === 0 || Object.values(value).some((inner) => isDeeperThan(levels - 1, inner));
}

function nestsTooDeeply(text: string): boolean {
  let depth = 0;
  for (const [token] of text.matchAll(/"[^"\\\n]*(?:\\.[^"\\\n]*)*"|\/\/.*|[[\]{}]/g)) {
    if (token === "[" || token === "{") depth += 1;
    if (token === "]" || token === "}") depth -= 1;
    if (depth > MAX_JSON_DEPTH) return true;
  }
  return false;
}

export function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split("\n").length;
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
