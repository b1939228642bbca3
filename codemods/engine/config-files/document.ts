// One shape for the syntax of JSON, YAML and HOCON, with just what editing keys in place needs.

import type { ConfigFormat } from "../../../base/files/extensions.js";
import type { Range } from "../edits/edit.js";

export interface Section {
  readonly path: readonly string[];
  readonly fields: Field[];
  /** The text between its braces, if it has them. */
  readonly inside: Range | undefined;
}

export interface Field extends Range {
  /** From the root. In HOCON, one key may spell several of its names. */
  readonly path: readonly string[];
  readonly key: Range;
  readonly value: Range;
  /** Its value as a string, a number or a word; for a list, those of its elements. */
  readonly scalars: readonly Scalar[];
  readonly parent: Section;
  readonly section: Section | undefined;
}

export interface Scalar extends Range {
  readonly text: string;
}

export interface Document {
  readonly format: ConfigFormat;
  readonly text: string;
  /** A YAML file may hold several. */
  readonly roots: Section[];
  readonly fields: Field[];
  /** HOCON's `${path}`, and the targets of its includes. */
  readonly substitutions: (Range & { readonly path: readonly string[] })[];
  readonly includes: Scalar[];
}

export function addField(document: Document, field: Field): void {
  document.fields.push(field);
  field.parent.fields.push(field);
}

export function startsWith(path: readonly string[], prefix: readonly string[]): boolean {
  return (
    prefix.length <= path.length &&
    prefix.every((name, index) => name === "*" || name === path[index])
  );
}

export function isPath(path: readonly string[], wanted: readonly string[]): boolean {
  return path.length === wanted.length && startsWith(path, wanted);
}
