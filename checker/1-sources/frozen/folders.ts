// Where a package keeps its reports and acceptances.

import path from "node:path";
import semver from "semver";
import { namesIn } from "../../../base/files/disk.js";

export const REPORT_FILE = "report.json";

/** `name` is a version, or `current`. */
export function reportFolder(home: string, name: string): string {
  return path.join(home, "api", name);
}

export function acceptanceFolder(home: string): string {
  return path.join(home, "api", "accepted");
}

export function frozenVersions(home: string): string[] {
  const isReport = (name: string): boolean =>
    namesIn(reportFolder(home, name)).some(
      (file) => file === REPORT_FILE || file.endsWith(".api.md"),
    );
  return namesIn(path.join(home, "api")).filter(
    (name) => semver.valid(name) !== null && isReport(name),
  );
}
