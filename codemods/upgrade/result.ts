import type { MigrateResult } from "../engine/result.js";

/** A package that the upgrade moves. */
export interface Move {
  readonly package: string;
  readonly from: string;
  readonly to: string;
}

/** A line of the project that the new version concerns. */
export interface Impact {
  readonly file: string;
  /** In the file as it was before the upgrade. */
  readonly line: number;
  /** A rule rewrites it, a rule leaves it to do by hand, or it breaks and no rule knows. */
  readonly status: "automatic" | "manual" | "not-covered";
  readonly message: string;
  /** The change of the API behind it, where one is known. */
  readonly change: string | null;
}

/** A use that still compiles, and deserves a look: of exempt API, or of a change that is only risky. */
export interface Caution {
  readonly file: string;
  readonly line: number;
  readonly message: string;
}

/** An error that the compiler did not report before the upgrade. */
export interface TypeProblem {
  readonly file: string;
  /** In the file as it is on disk when the run ends. */
  readonly line: number;
  readonly message: string;
}

export interface UpgradeResult extends MigrateResult {
  /** Whether nothing is left to do by hand, and nothing failed. */
  readonly ok: boolean;
  /** The package that was named comes first. Empty if it is at that version already. */
  readonly moves: readonly Move[];
  readonly impact: readonly Impact[];
  readonly cautions: readonly Caution[];
  readonly typeErrors: readonly TypeProblem[];
  /** With `keep`: why the install or the `verify` command failed. */
  readonly failure: string | null;
  readonly warnings: readonly string[];
}
