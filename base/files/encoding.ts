import { isUtf8 } from "node:buffer";

/** How a file's text was stored, so that it can be stored the same way again. */
export interface Encoding {
  readonly name: "utf8" | "utf16le" | "utf16be" | "latin1";
  readonly byteOrderMark: boolean;
}

export const UTF8: Encoding = { name: "utf8", byteOrderMark: false };

const BYTE_ORDER_MARK = "\uFEFF";

/** Lossless for any bytes: what is neither UTF-8 nor UTF-16 is read one byte to a character. */
export function decode(bytes: Buffer): { text: string; encoding: Encoding } {
  const name = encodingOf(bytes);
  const whole =
    name === "utf16be" ? Buffer.from(bytes).swap16().toString("utf16le") : bytes.toString(name);
  const byteOrderMark = whole.startsWith(BYTE_ORDER_MARK);
  return { text: byteOrderMark ? whole.slice(1) : whole, encoding: { name, byteOrderMark } };
}

function encodingOf(bytes: Buffer): Encoding["name"] {
  const [first, second] = bytes;
  if (bytes.length >= 2 && bytes.length % 2 === 0) {
    if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf16le";
    if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return "utf16be";
  }
  return isUtf8(bytes) ? "utf8" : "latin1";
}

export function canEncode(text: string, { name }: Encoding): boolean {
  return name !== "latin1" || !/[\u0100-\uffff]/.test(text);
}

export function encode(text: string, { name, byteOrderMark }: Encoding): Buffer {
  const whole = byteOrderMark ? BYTE_ORDER_MARK + text : text;
  return name === "utf16be" ? Buffer.from(whole, "utf16le").swap16() : Buffer.from(whole, name);
}
