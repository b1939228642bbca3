import { packageOf } from "../../../base/packages/names.js";

/** A symbol as rules name it: `createClient`, `Client.fetch` or `lib/http#Name`. */
export interface Reference {
  /** The module specifier of its entry. */
  readonly entry: string;
  readonly path: readonly string[];
}

export const REFERENCE: RegExp = /^(?:[^#\s]+#)?[^#.\s]+(?:\.[^#.\s]+)*$/;

export function parseReference(text: string, packageName: string): Reference {
  const split = text.indexOf("#");
  return {
    entry: split < 0 ? packageName : text.slice(0, split),
    path: text.slice(split + 1).split("."),
  };
}

export function formatReference({ entry, path }: Reference): string {
  return (packageOf(entry) === entry ? "" : `${entry}#`) + path.join(".");
}

export function lastName({ path }: Reference): string {
  return path.at(-1) ?? "";
}
