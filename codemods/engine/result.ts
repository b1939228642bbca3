/** A file that the run changed, created or removed. Paths start from `cwd`. */
export interface ChangedFile {
  readonly file: string;
  readonly rules: readonly string[];
}

/** A site that is left to do by hand. */
export interface ManualItem {
  readonly file: string;
  /** In the file as it is on disk when the run ends. */
  readonly line: number;
  readonly rule: string;
  readonly message: string;
}

/** A file that may need work, and was left as it is. */
export interface SkippedFile {
  readonly file: string;
  readonly reason: string;
}

export interface AppliedMigration {
  readonly package: string;
  readonly from: string;
  readonly to: string;
  /** Its rules that were left out because the record says that they have run. */
  readonly alreadyRun: readonly string[];
}

export interface MigrateResult {
  readonly changed: readonly ChangedFile[];
  readonly manual: readonly ManualItem[];
  readonly skipped: readonly SkippedFile[];
  readonly migrations: readonly AppliedMigration[];
  /** For a dry run: the changes as a unified diff, in the bytes of the files. */
  readonly diff: Uint8Array | null;
}
