/** `breaking` fails the gate, `risky` fails it under `strict`, and `compatible` never does. */
export type Severity = "breaking" | "risky" | "compatible";

/** The size of a release. Only a `major` one may break its users. */
export type Release = "major" | "minor" | "patch";

/**
 * What a check found, and its verdict.
 *
 * @sealed
 */
export interface CheckResult {
  /** Whether every comparison passes the gate, and lockstep groups are in step. */
  readonly ok: boolean;
  /** One for each package and each of its baselines. */
  readonly comparisons: readonly Comparison[];
  /** Worst first. A change that several baselines show is listed for each of them. */
  readonly findings: readonly Finding[];
  /** They do not fail the gate. */
  readonly staleAcceptances: readonly StaleAcceptance[];
  /** What limits the comparison without being a change, such as an import that never resolves. */
  readonly warnings: readonly string[];
  /** The packages of a workspace that have no baseline, or nothing to publish. They do not fail the gate. */
  readonly skipped: readonly Skipped[];
  /** The ref that {@link Finding.inherited} was told by, if there was one. */
  readonly base: string | null;
}

/**
 * A package that was compared with nothing.
 *
 * @sealed
 */
export interface Skipped {
  readonly package: string;
  readonly version: string;
  /** For a person to read. */
  readonly reason: string;
}

/**
 * A package held against one baseline.
 *
 * @sealed
 */
export interface Comparison {
  /** The name of the package. */
  readonly package: string;
  /** The version of the baseline. */
  readonly baseline: string;
  /** The version of the package. */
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
  /**
   * Phrases for a person to read. Empty if what will be published was compared in full, and with
   * what was last published.
   */
  readonly unchecked: readonly string[];
}

/**
 * How far a comparison got before it stopped.
 *
 * @sealed
 */
export interface Incomplete {
  /** What stopped it: a timeout, a crash of the compiler or a syntax error. */
  readonly reason: string;
  /** The exports, or else the entries, that were not compared. */
  readonly unreached: readonly string[];
}

/**
 * One change, reported at its root cause.
 *
 * @sealed
 */
export interface Finding {
  /** The name of the package. */
  readonly package: string;
  /** The version of the baseline that shows the change. */
  readonly baseline: string;
  /** The id of the rule, as `explain` takes it. Later releases may add rules. */
  readonly rule: string;
  /** Who breaks, whether or not the finding is waived. */
  readonly severity: Severity;
  /** Whether it fails the gate, given its severity, any waiver, `strict` and the release. */
  readonly fails: boolean;
  /** The base branch has the same finding. That does not excuse it. */
  readonly inherited: boolean;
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
  /** What changed, for a person to read. The wording may differ between releases. */
  readonly message: string;
  /** In the new version, or in the baseline for what is gone. In a repository, never in ignored output. */
  readonly location: Location;
  /** The declaration in the baseline, where a single one shows the change. */
  readonly before: string | null;
  /** The declaration in the new version, likewise. */
  readonly after: string | null;
  /** The proof of a break in the types. Findings about JavaScript, the manifest or tags have none. */
  readonly witness: Witness | null;
  /** Set, in place of `witness`, where the proof takes other settings than `strict` and `nodenext`. */
  readonly consumer: Consumer | null;
  /** The other places that the same cause reaches. */
  readonly reaches: readonly Reach[];
}

/**
 * A further place where the cause of a finding shows.
 *
 * @sealed
 */
export interface Reach extends Pick<Finding, "entry" | "symbol" | "message" | "location"> {}

/**
 * A proof that holds for some consumers only, such as those that use a bundler.
 *
 * @sealed
 */
export interface Consumer {
  /** What their `tsconfig.json` sets, beside `strict`. */
  readonly compilerOptions: Readonly<Record<string, boolean | string | readonly string[]>>;
  /** The program that fails under those settings. */
  readonly witness: Witness;
}

/**
 * A line of a package's sources.
 *
 * @sealed
 */
export interface Location {
  /** Relative to the folder that was checked, with forward slashes. */
  readonly file: string;
  /** From 1. */
  readonly line: number;
}

/**
 * A consumer program that compiles against the baseline and not against the package.
 *
 * @sealed
 */
export interface Witness {
  /** A name to save it under. The extension decides between `import` and `require`. */
  readonly file: string;
  /** The whole file. It imports the package by name. */
  readonly code: string;
  /** What the compiler says of it with the new version. */
  readonly error: string;
  /** The line of `code` that the error is on, from 1. */
  readonly line: number;
  /** Set where TypeScript 7 judges the program otherwise, or could not be asked. For a person to read. */
  readonly remark: string | null;
}

/**
 * An accepted break that no longer happens.
 *
 * @sealed
 */
export interface StaleAcceptance {
  /** The file that accepts it, relative to `cwd`. */
  readonly file: string;
  /** As the file has it, wildcards included. */
  readonly rule: string;
  /** As the file has it, wildcards included. */
  readonly symbol: string;
}
