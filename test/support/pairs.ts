import path from "node:path";
import { analyse } from "../../checker/analysis/analyse.js";
import { type CheckOptions, checkWith } from "../../checker/check.js";
import type { CheckResult, Severity } from "../../checker/index.js";
import { type Files, prefixed, temporaryFolder } from "./files.js";

/** The files of a package `lib`. A `package.json` among them adds to the default one. */
export function lib(version: string, given: Files | string): Files {
  const files = typeof given === "string" ? { "index.d.ts": given } : given;
  const written = files["package.json"];
  const fields = typeof written === "string" ? JSON.parse(written) : undefined;
  const defaults = fields ? {} : { type: "module", types: "./index.d.ts" };
  return {
    ...files,
    "package.json": JSON.stringify({ name: "lib", version, ...defaults, ...fields }),
  };
}

/** Installs each version in a consumer's project of its own. */
export function install(before: Files | string, after: Files | string) {
  const folder = temporaryFolder({
    ...prefixed("old/node_modules/lib/", lib("1.0.0", before)),
    ...prefixed("new/node_modules/lib/", lib("1.1.0", after)),
  });
  const projects = { old: path.join(folder, "old"), new: path.join(folder, "new") };
  return { folder, projects, source: "new/node_modules/lib", against: "old/node_modules/lib" };
}

/** Checks in this thread, where the standard library stays parsed from one test to the next. */
export function checkHere(options: CheckOptions) {
  return checkWith((job) => analyse(job, () => {}), options);
}

export function compare(before: Files | string, after: Files | string, options: CheckOptions = {}) {
  const { folder, source, against } = install(before, after);
  return checkHere({ source, against, cwd: folder, ...options });
}

export function counted(result: CheckResult, severity: Severity) {
  return result.findings.filter((finding) => finding.severity === severity && !finding.waived);
}

/** The findings that could fail a gate, each as `severity rule symbol`. */
export function alarms(result: CheckResult) {
  const findings = [...counted(result, "breaking"), ...counted(result, "risky")];
  return findings.map(({ severity, rule, symbol }) => `${severity} ${rule} ${symbol}`.trim());
}
