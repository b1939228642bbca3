import { groupBy } from "../../../base/lists.js";
import { isAheadOf } from "../../../base/packages/versions.js";
import { shellWord } from "../../../base/processes/shell.js";
import type { CheckResult, Finding, Reach, Witness } from "../../../checker/index.js";
import { isAcceptable, literal, nameOf } from "../../../checker/internal.js";
import type { Style } from "../../terminal/style.js";

/** What a format needs beyond the result. */
export interface FormatContext extends Style {
  /** List every compatible and waived finding, and every line of a witness. */
  readonly all: boolean;
  /** The checked folder, relative to its repository. */
  readonly folder: string;
  /** The arguments that make `accept` run the same check. Nothing if it cannot. */
  readonly accept: readonly string[] | undefined;
}

/** A change, once for all the baselines that show it. */
export interface ShownFinding extends Finding {
  /** The version that was checked. */
  readonly version: string;
  /** The command that accepts it, where one is called for. */
  readonly accept: string | undefined;
}

export function changesOf(result: CheckResult, context: FormatContext): ShownFinding[] {
  const isWorkspace = hasSeveralPackages(result);
  const versions = new Map(result.comparisons.map((each) => [each.package, each.version]));
  const copies = groupBy(result.findings, keyOf);
  return copies
    .flatMap((group) => group.find(({ fails }) => fails) ?? group[0] ?? [])
    .map((finding) => ({
      ...finding,
      version: versions.get(finding.package) ?? finding.baseline,
      accept: acceptCommandOf(finding, context, isWorkspace),
    }));
}

/** The same for the copies of a change that several baselines show. */
export function keyOf({ package: name, rule, entry, message }: Finding): string {
  return JSON.stringify([name, rule, entry, message]);
}

function acceptCommandOf(
  finding: Finding,
  { accept }: FormatContext,
  isWorkspace: boolean,
): string | undefined {
  if (!accept || !finding.fails || !isAcceptable(finding)) return undefined;
  const owner = isWorkspace ? ["--package", finding.package] : [];
  const words = [...accept, ...owner, "--symbol", literal(nameOf(finding))];
  return `evenkeel accept ${words.map(shellWord).join(" ")} --reason "..."`;
}

export function hasSeveralPackages({ comparisons, skipped }: CheckResult): boolean {
  return new Set([...comparisons, ...skipped].map((each) => each.package)).size > 1;
}

/** Whether the change is worth the attention of this pull request's reviewer. */
export function isNews(finding: Finding): boolean {
  return counts(finding) && !finding.inherited;
}

/** Whether the change is worth a reviewer's attention. */
export function counts({ severity, waived }: Finding): boolean {
  return severity !== "compatible" && !waived;
}

/** The program that proves the change, for all consumers or for some. */
export function proofOf({ witness, consumer }: Finding): Witness | undefined {
  return witness ?? consumer?.witness;
}

export function proofTitle({ baseline, version, consumer }: ShownFinding): string {
  const when = isAheadOf(version, baseline) ? `with ${version}` : "now";
  const settings = Object.entries(consumer?.compilerOptions ?? {})
    .map(([name, value]) => (value === true ? name : `${name} ${[value].flat().join(", ")}`))
    .join(", ");
  const subject = settings === "" ? "This" : `Under ${settings}, this`;
  return `${subject} compiles with ${baseline} and fails ${when}:`;
}

/** The program, and below it the first line of its error. */
export function proofLines({ code, error, remark }: Witness): string[] {
  const notes = [error.split("\n")[0], remark ?? []].flat();
  return [...code.trim().split("\n"), ...notes.map((note) => `// ${note}`)];
}

const MAX_REACHES = 8;

/** The other places of the same cause, as a heading and a line for each. Empty if there are none. */
export function reachLines({ reaches, entry }: Finding, { all }: FormatContext): string[] {
  const names = reaches.map((reach) => {
    const name = reach.symbol === "" ? reach.entry : reach.symbol;
    const elsewhere = reach.entry === entry || name === reach.entry ? "" : ` in ${reach.entry}`;
    return `${name}${elsewhere} (${reach.location.file}:${reach.location.line})`;
  });
  const places = [...new Set(names)];
  const shown = all || places.length <= MAX_REACHES + 1 ? places : places.slice(0, MAX_REACHES);
  const rest = places.length - shown.length;
  const more = rest > 0 ? [`and ${rest} more; --all lists them`] : [];
  return places.length > 0 ? ["The same cause reaches:", ...shown, ...more] : [];
}

/** Where the change is, from the top of the repository. */
export function fileOf({ location }: Reach, { folder }: FormatContext): string {
  return folder === "" ? location.file : `${folder}/${location.file}`;
}
