// The checker's findings, in the terms by which rules name things.

import { importName } from "../base/packages/names.js";
import type { Finding } from "../checker/index.js";
import type { Reference } from "./engine/library/reference.js";

export function referenceOf(finding: Finding): Reference {
  const names = finding.symbol.split(".").filter((name) => name !== "" && name !== "prototype");
  return { entry: specifierOf(finding, finding.entry), path: names };
}

/** The modules that a finding stands for, as code imports them. */
export function specifiersOf(finding: Finding): string[] {
  return [finding.entry, ...finding.otherEntries].map((entry) => specifierOf(finding, entry));
}

function specifierOf(finding: Finding, entry: string): string {
  return importName(finding.package) + entry.slice(1);
}
