/** `breaking` fails the gate, `risky` fails it under `strict`, and `compatible` never does. */
export type Severity = "breaking" | "risky" | "compatible";

/** The size of a release. Only a `major` one may break its users. */
export type Release = "major" | "minor" | "patch";

/** A complete consumer program that compiles against the baseline and not against the package. */
export interface Witness {
  /** A name to save it under. The extension decides between `import` and `require`. */
  readonly file: string;
  readonly code: string;
  /** What the compiler says of it with the new version. */
  readonly error: string;
  /** The line of `code` that the error is on, from 1. */
  readonly line: number;
}

export interface Location {
  /** Relative to the folder that was checked, with forward slashes. */
  readonly file: string;
  readonly line: number;
}

/** One change, reported at its root cause. */
export interface Finding {
  readonly package: string;
  readonly baseline: string;
  readonly rule: string;
  readonly severity: Severity;
  /** Something changed, and no probe could settle whether that breaks anyone. */
  readonly undecided: boolean;
  /** Why the finding does not count against the release, if it does not. */
  readonly waived: "exempt" | "accepted" | null;
  /** Why it was accepted, if it was. */
  readonly reason: string | null;
  /** The subpath that reaches the change, such as `.` or `./http`. */
  readonly entry: string;
  /** Further subpaths with the same change, which this finding stands for too. */
  readonly otherEntries: readonly string[];
  /** The shortest exported path to the change. Empty where it concerns a whole entry. */
  readonly symbol: string;
  readonly message: string;
  /** In the new version, or in the baseline for what is gone. */
  readonly location: Location;
  /** The declaration in the baseline, where a single one shows the change. */
  readonly before: string | null;
  /** The declaration in the new version, likewise. */
  readonly after: string | null;
  readonly witness: Witness | null;
}

/** The package held against one baseline. */
export interface Comparison {
  readonly package: string;
  readonly baseline: string;
  readonly version: string;
  /** The release that the version numbers, or the `release` option, declare. */
  readonly allowed: Release;
  /** The smallest release that fits the findings. */
  readonly required: Release;
  /** `javascript` where the baseline has no types, so that only exports and manifest count. */
  readonly compared: "types" | "javascript";
  /** Whether this comparison passes the gate. */
  readonly ok: boolean;
  /** Set when the comparison stopped early. Such a comparison never passes. */
  readonly incomplete: Incomplete | null;
}

export interface Incomplete {
  readonly reason: string;
  /** The exports, or else the entries, that were not compared. */
  readonly unreached: readonly string[];
}

/** An accepted break that no longer happens. */
export interface StaleAcceptance {
  /** Relative to `cwd`. */
  readonly file: string;
  readonly rule: string;
  readonly symbol: string;
}

export interface CheckResult {
  /** Whether every comparison passes the gate, and lockstep groups are in step. */
  readonly ok: boolean;
  readonly comparisons: readonly Comparison[];
  /** Worst first. */
  readonly findings: readonly Finding[];
  readonly staleAcceptances: readonly StaleAcceptance[];
  /** What limits the comparison without being a change, such as an import that never resolves. */
  readonly warnings: readonly string[];
}
