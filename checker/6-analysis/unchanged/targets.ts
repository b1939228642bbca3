import { isRecord } from "../../../base/files/json.js";
import type { Mode } from "../../entries/requests.js";
import { NeedsCompiler, fitsCompiler } from "./needs-compiler.js";

/**
 * What an `exports` or `imports` map offers the compiler for a key, in order. Node stops at the
 * first condition that applies, whereas the compiler goes on until it finds declarations.
 */
export function typedTargets(map: unknown, key: string, mode: Mode): string[] {
  if (!isRecord(map)) return [];
  if (Object.hasOwn(map, key)) return flatten(map[key], mode);
  const patterns = Object.keys(map);
  if (patterns.some((each) => each.endsWith("/") && key.startsWith(each))) {
    throw new NeedsCompiler();
  }
  const [best] = patterns
    .filter((pattern) => starIn(key, pattern) !== undefined)
    .toSorted((a, b) => b.indexOf("*") - a.indexOf("*") || b.length - a.length);
  if (best === undefined) return [];
  const star = starIn(key, best) ?? "";
  return flatten(map[best], mode).map((target) => target.replaceAll("*", () => star));
}

function starIn(key: string, pattern: string): string | undefined {
  const [prefix = "", suffix] = pattern.split("*");
  if (suffix === undefined || !key.startsWith(prefix) || !key.endsWith(suffix)) return undefined;
  return key.slice(prefix.length, key.length - suffix.length);
}

/** The targets up to the first `null`, which closes the key. */
function flatten(target: unknown, mode: Mode): string[] {
  const applies = (condition: string): boolean =>
    ["types", "node", "default", mode].includes(condition) ||
    (condition.startsWith("types@") && fitsCompiler(condition.slice("types@".length)));
  const leaves = (value: unknown): unknown[] => {
    if (Array.isArray(value)) return value.flatMap(leaves);
    if (!isRecord(value)) return [value];
    return Object.entries(value).flatMap(([name, inner]) => (applies(name) ? leaves(inner) : []));
  };
  const all = [...leaves(target), null];
  return all.slice(0, all.indexOf(null)).filter((each) => typeof each === "string");
}
