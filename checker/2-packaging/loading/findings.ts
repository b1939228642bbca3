// Words the regressions, as one finding for each cause.

import semver from "semver";
import { groupBy, listed } from "../../../base/lists.js";
import type { Fault } from "../../1-sources/frozen/format.js";
import { type RawFinding, rawFinding } from "../../raw-finding.js";
import type { RuleId } from "../../rules/catalog.js";
import type { Regression } from "./regressions.js";
import type { Route } from "./routes.js";

const RULES: Readonly<Record<Fault["kind"], RuleId>> = {
  "absent-package": "dependency-undeclared",
  "optional-package": "dependency-undeclared",
  "missing-file": "file-missing",
  "inexact-path": "import-fails",
  unresolved: "import-fails",
  "missing-name": "import-fails",
  "wrong-format": "script-invalid",
  unparsable: "script-invalid",
  "required-module": "require-fails",
  "top-level-await": "require-fails",
  "new-syntax": "syntax-too-new",
};

export function describeRegressions(
  regressions: readonly Regression[],
  isExempt: (route: Route) => boolean,
): RawFinding[] {
  const causes = groupBy(regressions, ({ fault }) => `${fault.kind} ${symbolOf(fault)}`);
  return causes.flatMap((cause) => {
    const stable = cause.filter(({ route }) => !isExempt(route));
    const group = (stable.length > 0 ? stable : cause).toSorted(mostTellingFirst);
    const [first] = group;
    return first ? { ...describe(first, group), waived: stable.length > 0 ? null : "exempt" } : [];
  });
}

/** A fault that is about another package is a cause of its own. */
function symbolOf({ kind, subject, dependency }: Fault): string {
  return dependency ?? (kind.endsWith("-package") ? subject : "");
}

function mostTellingFirst(a: Regression, b: Regression): number {
  const rank = ({ route: { request } }: Regression): number =>
    request ? Number(request.entry !== ".") + Number(request.deep) : 3;
  const floor = ({ fault }: Regression): string =>
    (fault.needs && semver.minVersion(fault.needs)?.version) ?? "0.0.0";
  return rank(a) - rank(b) || semver.rcompare(floor(a), floor(b));
}

function describe(first: Regression, group: readonly Regression[]): RawFinding {
  const { fault } = first;
  const entries = [...new Set(group.flatMap(({ route }) => route.request?.entry ?? []))];
  const subjects = [...new Set(group.map((each) => each.fault.subject))];
  const entry = fault.kind === "missing-file" ? "." : (entries[0] ?? ".");
  const message = [
    `${whatFails(group, entries)}: ${fault.file}:${fault.line} ${fault.says}${versionsOf(first)}`,
    ...(subjects.length > 1 ? othersOf(fault, subjects) : otherPlaces(group)),
  ].join(". ");
  const finding = rawFinding(
    RULES[fault.kind],
    message,
    { file: fault.file, line: fault.line },
    {
      entry,
      otherEntries: entries.filter((each) => each !== entry),
      symbol: symbolOf(fault),
      outcome: outcomeOf(fault, subjects),
    },
  );
  return fault.kind === "optional-package" ? { ...finding, severity: "risky" } : finding;
}

function outcomeOf({ kind }: Fault, subjects: readonly string[]): string {
  const all = subjects.toSorted().join();
  return kind === "missing-file" ? all : `${kind} ${all}`;
}

function whatFails(group: readonly Regression[], entries: readonly string[]): string {
  const commands = [...new Set(group.flatMap(({ route }) => route.command ?? []))];
  if (entries.length === 0) {
    const [noun, verb] = commands.length > 1 ? ["commands", "start"] : ["command", "starts"];
    return `The ${noun} ${listed(commands)} no longer ${verb}`;
  }
  const [noun, verb] = entries.length > 1 ? ["entries", "load"] : ["entry", "loads"];
  return `The ${noun} ${listed(entries, 3)} no longer ${verb}${whereOf(group.map(({ route }) => route))}`;
}

/** Nothing if Node is among the platforms. */
export function whereOf(routes: readonly Route[]): string {
  if (routes.some(({ platform }) => platform.versions !== undefined)) return "";
  const isBrowser = routes.every(({ platform }) => platform.name === "browser");
  return isBrowser ? " in a bundle for browsers" : " in a bundle";
}

function versionsOf({ fault: { needs }, version }: Regression): string {
  if (needs === undefined) return "";
  const range = needs.replaceAll(/(?<=\d\.\d+)\.0\b/g, "");
  const allowed = version === "0.0.0" ? "any older one" : version;
  return `, which needs Node \`${range}\`, while \`engines\` does not rule out ${allowed}`;
}

function otherPlaces(group: readonly Regression[]): string[] {
  const [, ...others] = new Set(group.map(({ fault }) => `${fault.file}:${fault.line}`));
  return others.length > 0 ? [`The same goes for ${listed(others)}`] : [];
}

function othersOf({ kind, subject }: Fault, subjects: readonly string[]): string[] {
  const others = subjects.filter((each) => each !== subject);
  if (others.length === 0 || RULES[kind] === "script-invalid") return [];
  if (kind === "new-syntax") return [`The same goes for ${others.join(", ")}`];
  const noun = kind === "missing-file" ? `the file${others.length > 1 ? "s" : ""} ` : "";
  return [`The same goes for ${noun}${listed(others)}`];
}
