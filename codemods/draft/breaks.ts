// Which breaks call for a rule, and which rules answer them. The draft and the gate share this.

import type { Manifest } from "../../base/packages/manifest.js";
import type { Finding } from "../../checker/index.js";
import { traitsOf } from "../../checker/internal.js";
import type { Reference } from "../engine/library/reference.js";
import type { MigrationRule } from "../engine/rules/rule.js";
import { referenceOf, specifiersOf } from "../findings.js";

/** An optional peer needs none, since a `dependencies` rule would add it for every user. */
export function needsRule(finding: Finding, { optionalPeers }: Manifest): boolean {
  const { severity, waived, rule, symbol } = finding;
  const isOptionalPeer = isManifestBreak(finding) && optionalPeers.includes(symbol);
  return (
    severity === "breaking" &&
    waived !== "exempt" &&
    traitsOf(rule).needsMigration &&
    !isOptionalPeer
  );
}

export function isManifestBreak({ rule }: Finding): boolean {
  return traitsOf(rule).scope === "requirement";
}

/** A rule covers its subject and all that is inside it. */
export function isCovered(finding: Finding, rules: readonly MigrationRule[]): boolean {
  if (isManifestBreak(finding)) {
    return rules.some(({ requirements }) => requirements?.includes(finding.symbol));
  }
  const { path } = referenceOf(finding);
  const entries = specifiersOf(finding);
  const covers = ({ entry, path: names }: Reference, rule: MigrationRule): boolean =>
    (entries.includes(entry) || entries.some((each) => rule.relocate?.(each) !== undefined)) &&
    names.every((name, index) => name === path[index]);
  return rules.some((rule) => namesOf(rule).some((subject) => covers(subject, rule)));
}

/** A member's new name is itself a break for those who implement its type. */
function namesOf({ subjects, renamesTo }: MigrationRule): Reference[] {
  return subjects.flatMap((subject) =>
    renamesTo === undefined || subject.path.length < 2
      ? subject
      : [subject, { ...subject, path: [...subject.path.slice(0, -1), renamesTo] }],
  );
}
