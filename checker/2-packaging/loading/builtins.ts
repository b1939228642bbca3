import { isBuiltin } from "node:module";
import type { Import } from "../scripts/script.js";

/** The modules that Node 0.10 lacks, with the versions that have them without a flag. */
export const NEWER_BUILTINS: ReadonlyMap<string, string> = new Map([
  ["v8", ">=1.0.0"],
  ["inspector", ">=8.0.0"],
  ["async_hooks", ">=8.1.0"],
  ["perf_hooks", ">=8.5.0"],
  ["http2", ">=8.8.0"],
  ["trace_events", ">=10.0.0"],
  ["worker_threads", ">=11.7.0"],
  ["fs/promises", ">=14.0.0"],
  ["dns/promises", ">=15.0.0"],
  ["stream/promises", ">=15.0.0"],
  ["timers/promises", ">=15.0.0"],
  ["assert/strict", ">=15.0.0"],
  ["diagnostics_channel", "^14.17.0 || >=15.1.0"],
  ["path/posix", ">=15.3.0"],
  ["path/win32", ">=15.3.0"],
  ["util/types", ">=15.3.0"],
  ["stream/web", ">=16.5.0"],
  ["stream/consumers", ">=16.7.0"],
  ["readline/promises", ">=17.0.0"],
  ["node:test", "^16.17.0 || >=18.0.0"],
  ["wasi", "^18.17.0 || >=20.0.0"],
  ["inspector/promises", ">=19.0.0"],
  ["node:test/reporters", "^18.17.0 || >=19.9.0"],
  ["node:sea", "^20.12.0 || >=21.7.0"],
  ["node:sqlite", "^22.13.0 || >=23.4.0"],
]);

const PREFIX = { import: "^12.20.0 || >=14.13.1", require: "^14.18.0 || >=16.0.0" };

/** A Node that is newer than the one in use may have more, and all of those take the prefix. */
export function isNodeModule(specifier: string): boolean {
  return specifier.startsWith("node:") || isBuiltin(specifier);
}

/** The newest major version of Node whose modules are all known here. */
export const NEWEST_KNOWN = 24;

export function isKnownBuiltin(specifier: string): boolean {
  return isBuiltin(specifier) || NEWER_BUILTINS.has(specifier);
}

/** What an import of one of Node's modules takes, each as a name and the versions that have it. */
export function needsOfBuiltin({ specifier, mode }: Import): [name: string, needs: string][] {
  const bare = specifier.replace(/^node:/, "");
  const needs = NEWER_BUILTINS.get(specifier) ?? NEWER_BUILTINS.get(bare);
  const all: [string, string][] = needs === undefined ? [] : [[`the module \`${bare}\``, needs]];
  if (bare !== specifier) all.push([`\`${mode}\` with the \`node:\` prefix`, PREFIX[mode]]);
  return all;
}
