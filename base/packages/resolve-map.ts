// Node's algorithm for the `exports` and `imports` fields.

import { isRecord } from "../files/json.js";
import { type ExportsTarget, subpathMap } from "./exports-map.js";

/** The path that `exports` gives a subpath, such as `./index.js`. Nothing if Node refuses it. */
export function resolveExports(
  exports: ExportsTarget,
  subpath: string,
  conditions: readonly string[],
): string | undefined {
  if (strayKeys(exports).length > 0) return undefined;
  return resolveKey(subpathMap(exports), subpath, conditions);
}

/** The path or the package that `imports` gives a specifier that starts with `#`. */
export function resolveImports(
  imports: ExportsTarget,
  specifier: string,
  conditions: readonly string[],
): string | undefined {
  if (!isRecord(imports) || specifier === "#" || specifier.endsWith("/")) return undefined;
  return resolveKey(imports, specifier, conditions);
}

const strays = new WeakMap<object, string[]>();

/** The keys that are no subpaths, in a map that has subpaths. Node refuses the whole of such a map. */
export function strayKeys(exports: ExportsTarget | undefined): string[] {
  if (!isRecord(exports)) return [];
  const known = strays.get(exports);
  if (known) return known;
  const keys = Object.keys(exports);
  const others = keys.filter((key) => !key.startsWith("."));
  strays.set(exports, others.length < keys.length ? others : []);
  return strayKeys(exports);
}

interface Lookup {
  readonly conditions: readonly string[];
  /** What the `*` of the key matched. */
  readonly star: string | undefined;
  /** Only `imports` may lead to another package. */
  readonly allowsPackages: boolean;
}

function resolveKey(
  map: Readonly<Record<string, ExportsTarget>>,
  request: string,
  conditions: readonly string[],
): string | undefined {
  const isExact = Object.hasOwn(map, request) && !request.includes("*") && !request.endsWith("/");
  const key = isExact ? request : bestPattern(Object.keys(map), request);
  if (key === undefined) return undefined;
  const start = key.indexOf("*");
  const star = isExact ? undefined : request.slice(start, request.length - key.length + start + 1);
  const lookup = { conditions, star, allowsPackages: request.startsWith("#") };
  const found = resolveTarget(map[key] ?? null, lookup);
  return typeof found === "string" ? found : undefined;
}

function bestPattern(keys: readonly string[], request: string): string | undefined {
  const matches = (key: string): boolean => {
    const [prefix = "", suffix, further] = key.split("*");
    if (suffix === undefined || further !== undefined) return false;
    return request.length >= key.length && request.startsWith(prefix) && request.endsWith(suffix);
  };
  return keys
    .filter((key) => key.includes("*") && matches(key))
    .toSorted((a, b) => b.indexOf("*") - a.indexOf("*") || b.length - a.length)[0];
}

/**
 * Why a target gives no path. After one that is `unmatched`, the next condition is tried. After one
 * that is `closed`, only the next item of an array is. One that is `malformed` ends the search.
 */
interface Failure {
  readonly reason: "unmatched" | "closed" | "malformed";
}

function resolveTarget(target: ExportsTarget, lookup: Lookup): string | Failure {
  if (target === null) return { reason: "closed" };
  if (typeof target === "string") return resolveString(target, lookup);
  if (Array.isArray(target)) return resolveArray(target, lookup);
  if (Object.keys(target).some(isNumeric)) return { reason: "malformed" };
  for (const [condition, inner] of Object.entries(target)) {
    if (condition !== "default" && !lookup.conditions.includes(condition)) continue;
    const found = resolveTarget(inner, lookup);
    if (typeof found === "string" || found.reason !== "unmatched") return found;
  }
  return { reason: "unmatched" };
}

function isNumeric(key: string): boolean {
  return String(Number(key)) === key && Number(key) >= 0;
}

/** The first valid item wins, whether or not its file exists. */
function resolveArray(targets: readonly ExportsTarget[], lookup: Lookup): string | Failure {
  let isClosed = targets.length === 0;
  for (const target of targets) {
    const found = resolveTarget(target, lookup);
    if (typeof found === "string" || found.reason === "malformed") return found;
    isClosed ||= found.reason === "closed";
  }
  return { reason: isClosed ? "closed" : "unmatched" };
}

function resolveString(target: string, { star, allowsPackages }: Lookup): string | Failure {
  const isValid = target.startsWith("./")
    ? !hasForbiddenSegment(target.slice(2))
    : allowsPackages && !/^(?:\.\.)?\//.test(target) && !URL.canParse(target);
  if (!isValid) return { reason: "closed" };
  if (star === undefined) return target;
  if (target.startsWith("./") && hasForbiddenSegment(star)) return { reason: "malformed" };
  return target.replaceAll("*", () => star);
}

function hasForbiddenSegment(subpath: string): boolean {
  const decoded = (segment: string): string =>
    segment.replaceAll(/%([\da-f]{2})/gi, (_, code: string) =>
      String.fromCodePoint(Number.parseInt(code, 16)),
    );
  return subpath.split(/[/\\]/).some((each) => /^(?:\.\.?|node_modules)$/i.test(decoded(each)));
}
