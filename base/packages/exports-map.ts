// The `exports` field of a manifest.

import { isRecord } from "../files/json.js";

export type ExportsTarget = string | null | ExportsTarget[] | { [key: string]: ExportsTarget };

export function exportsTarget(value: unknown): ExportsTarget {
  if (typeof value === "string") return value;
  if (Array.isArray(value)) return value.map(exportsTarget);
  if (!isRecord(value)) return null;
  return Object.fromEntries(Object.entries(value).map(([key, to]) => [key, exportsTarget(to)]));
}

export function subpathMap(exports: ExportsTarget): Record<string, ExportsTarget> {
  if (exports === null || typeof exports === "string" || Array.isArray(exports)) {
    return { ".": exports };
  }
  return Object.keys(exports).some((key) => key.startsWith(".")) ? exports : { ".": exports };
}

/** An `exports` map cut down to the subpath, if it lists that one in full. */
export function onlyEntry(
  exports: ExportsTarget | undefined,
  subpath: string,
): ExportsTarget | undefined {
  const isListed = isRecord(exports) && Object.hasOwn(exports, subpath) && !subpath.includes("*");
  return isListed ? { [subpath]: exports[subpath] ?? null } : undefined;
}

export function targetFiles(target: ExportsTarget): string[] {
  if (target === null) return [];
  return typeof target === "string" ? [target] : Object.values(target).flatMap(targetFiles);
}
