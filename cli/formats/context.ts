import { literal } from "../../checker/acceptances/store.js";
import type { CheckResult, Comparison, Finding } from "../../checker/index.js";
import { groupBy } from "../../checker/lists.js";
import { shellWord } from "../../checker/sources/git.js";
import type { Colors } from "../terminal.js";

/** What a format needs beyond the result. */
export interface Context {
  readonly colors: Colors;
  readonly width: number;
  /** List every compatible and waived finding, and every line of a witness. */
  readonly all: boolean;
  readonly strict: boolean;
  /** The checked folder, relative to its repository. */
  readonly folder: string;
  /** The arguments that make `accept` run the same check. Nothing if it cannot. */
  readonly accept: readonly string[] | undefined;
}

/** A change, once for all the baselines that show it. */
export interface Change extends Finding {
  readonly comparison: Comparison | undefined;
  /** It fails the gate. */
  readonly fails: boolean;
  /** The command that accepts it, where one is called for. */
  readonly accept: string | undefined;
}

export function changesOf(result: CheckResult, context: Context): Change[] {
  const isWorkspace = hasSeveralPackages(result);
  const changes = result.findings.map((finding): Change => {
    const comparison = result.comparisons.find(
      (each) => each.package === finding.package && each.baseline === finding.baseline,
    );
    const isFault = finding.rule === "lockstep-mismatch";
    const isGrave =
      finding.severity === "breaking" || (finding.severity === "risky" && context.strict);
    const fails = isFault || (isGrave && !finding.waived && comparison?.allowed !== "major");
    const owner = isWorkspace ? ["--package", finding.package] : [];
    const words = [
      ...(context.accept ?? []),
      ...owner,
      "--symbol",
      literal(finding.symbol || finding.entry),
    ];
    const accept =
      fails && !isFault && context.accept
        ? `evenkeel accept ${words.map(shellWord).join(" ")} --reason "..."`
        : undefined;
    return { ...finding, comparison, fails, accept };
  });
  const copies = groupBy(changes, (change) =>
    JSON.stringify([change.package, change.rule, change.entry, change.message]),
  );
  return copies.flatMap((group) => group.find((change) => change.fails) ?? group[0] ?? []);
}

export function hasSeveralPackages({ comparisons }: CheckResult): boolean {
  return new Set(comparisons.map((each) => each.package)).size > 1;
}

/** Whether the change is worth a reviewer's attention. */
export function counts({ severity, waived }: Finding): boolean {
  return severity !== "compatible" && !waived;
}

export function versionsOf({ baseline, comparison }: Change): string {
  const version = comparison?.version ?? baseline;
  return baseline === version
    ? `${baseline} and fails now`
    : `${baseline} and fails with ${version}`;
}

/** Where the change is, from the top of the repository. */
export function fileOf({ location }: Finding, { folder }: Context): string {
  return folder === "" ? location.file : `${folder}/${location.file}`;
}
