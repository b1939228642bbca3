import type { MigrateResult } from "../engine/result.js";

/**
 * A package that the upgrade takes to another version.
 *
 * @sealed
 */
export interface PackageMove {
  /** Its name. */
  readonly package: string;
  /** The exact version that the code was for. */
  readonly from: string;
  /** The exact version that it is for afterwards. */
  readonly to: string;
}

/**
 * A line of the project that the new version concerns.
 *
 * @sealed
 */
export interface Impact {
  /** From `cwd`. */
  readonly file: string;
  /** In the file as it was before the upgrade, from 1. */
  readonly line: number;
  /** A rule rewrites it, a rule leaves it to do by hand, or it breaks and no rule knows. */
  readonly status: "automatic" | "manual" | "not-covered";
  /** What happens to the line: the note of a rule, or the error of the compiler. */
  readonly message: string;
  /** The change of the API behind it, where one is known. */
  readonly change: string | null;
}

/**
 * A use that still compiles, and deserves a look: of exempt API, or of a change that is only risky.
 *
 * @sealed
 */
export interface Caution {
  /** From `cwd`. */
  readonly file: string;
  /** In the file as it was before the upgrade, from 1. */
  readonly line: number;
  /** What is exempt, or what changed. */
  readonly message: string;
}

/**
 * An error that the compiler did not report before the upgrade.
 *
 * @sealed
 */
export interface TypeProblem {
  /** From `cwd`. */
  readonly file: string;
  /** In the file as it is on disk when the run ends, from 1. */
  readonly line: number;
  /** The compiler's code and the first line of its text, as in `TS2554: Expected 1 arguments`. */
  readonly message: string;
}

/**
 * What {@link upgrade} did, or in a dry run would do.
 *
 * @sealed
 */
export interface UpgradeResult extends MigrateResult {
  /** Whether nothing is left to do by hand, and nothing failed. */
  readonly ok: boolean;
  /** The package that was named comes first. Empty if it is at that version already. */
  readonly moves: readonly PackageMove[];
  /** Worst first: the lines that are not covered, the manual ones, the automatic ones. */
  readonly impact: readonly Impact[];
  /** They have no bearing on `ok`. */
  readonly cautions: readonly Caution[];
  /** The new errors, also those at manual items. */
  readonly typeErrors: readonly TypeProblem[];
  /** With `keep`: why the install or the `verify` command failed. */
  readonly failure: string | null;
  /** What was left out or could not be compared, in sentences. */
  readonly warnings: readonly string[];
}
