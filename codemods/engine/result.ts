/**
 * A file that the run changed, created or removed.
 *
 * @sealed
 */
export interface ChangedFile {
  /** From `cwd`. */
  readonly file: string;
  /** The ids of the rules that had a part in it. */
  readonly rules: readonly string[];
}

/**
 * A site that is left to do by hand.
 *
 * @sealed
 */
export interface ManualItem {
  /** From `cwd`. */
  readonly file: string;
  /** In the file as it is on disk when the run ends, from 1. */
  readonly line: number;
  /** The id of the rule that reports it. */
  readonly rule: string;
  /** Why it is left, and what to do. */
  readonly message: string;
}

/**
 * A file that may need work, and was left as it is.
 *
 * @sealed
 */
export interface SkippedFile {
  /** From `cwd`. */
  readonly file: string;
  /** Why it could not be read or written. */
  readonly reason: string;
}

/**
 * One migration of a run.
 *
 * @sealed
 */
export interface AppliedMigration {
  /** The package whose users it migrates. */
  readonly package: string;
  /** The range of versions whose code it takes. */
  readonly from: string;
  /** The version that it leads to. */
  readonly to: string;
  /** The ids of its rules that were left out because the record says that they have run. */
  readonly alreadyRun: readonly string[];
}

/**
 * What {@link migrate} did, or in a dry run would do.
 *
 * @sealed
 */
export interface MigrateResult {
  /** Whether nothing is left to do by hand, and no file was skipped. */
  readonly ok: boolean;
  /** In the order of their paths. */
  readonly changed: readonly ChangedFile[];
  /** In the order of their files and lines. */
  readonly manual: readonly ManualItem[];
  /** In the order of their paths. */
  readonly skipped: readonly SkippedFile[];
  /** In the order in which they ran. */
  readonly migrations: readonly AppliedMigration[];
  /** For a dry run: the changes as a unified diff, in the bytes of the files. */
  readonly diff: Uint8Array | null;
}
