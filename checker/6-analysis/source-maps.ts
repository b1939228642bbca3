import path from "node:path";
import { TraceMap, originalPositionFor } from "@jridgewell/trace-mapping";
import { isFile } from "../../base/files/disk.js";
import { leadsOut } from "../../base/files/paths.js";
import { readText } from "../../base/files/text.js";
import type { Package } from "../../base/packages/package.js";
import type { Location } from "../result.js";

const maps = new WeakMap<Package, Map<string, TraceMap | undefined>>();

/** The place in the package's sources that a declaration was made from, if its map says. */
export function sourceLocation(
  subject: Package,
  { file, line }: Location,
  column: number,
): Location | undefined {
  const known = maps.get(subject) ?? new Map<string, TraceMap | undefined>();
  if (!known.has(file)) {
    maps.set(subject, known.set(file, readMap(path.join(subject.root, `${file}.map`))));
  }
  const map = known.get(file);
  const original = map && originalPositionFor(map, { line, column });
  if (!original?.source || original.line === null) return undefined;
  const source = path.posix.join(path.posix.dirname(file), original.source);
  return leadsOut(source) || source.includes(":")
    ? undefined
    : { file: source, line: original.line };
}

function readMap(file: string): TraceMap | undefined {
  try {
    const map = isFile(file) ? new TraceMap(readText(file)) : undefined;
    // Mappings are decoded on first use, which is where a damaged map would throw.
    if (map) originalPositionFor(map, { line: 1, column: 0 });
    return map;
  } catch {
    return undefined;
  }
}
