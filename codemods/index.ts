/**
 * Carries a codebase from one version of a package to the next.
 *
 * @packageDocumentation
 */

export { EvenkeelError } from "../base/errors.js";

// For those who use a package.
export { type MigrateOptions, type WriteOptions, migrate } from "./engine/migrate.js";
export type {
  AppliedMigration,
  ChangedFile,
  ManualItem,
  MigrateResult,
  SkippedFile,
} from "./engine/result.js";
export type { MigrationChoice } from "./engine/migrations/selection.js";
export { type UndoOptions, type UndoResult, undo } from "./undo.js";
export type { UpgradeOptions } from "./upgrade/job.js";
export type { Caution, Impact, PackageMove, TypeProblem, UpgradeResult } from "./upgrade/result.js";
export { upgrade } from "./upgrade/upgrade.js";

// For those who publish one.
export { type CoverageResult, checkCoverage } from "./draft/coverage.js";
export { type DraftOptions, type DraftResult, type DraftedRule, draft } from "./draft/draft.js";
export type {
  Code,
  Compute,
  ConfigEntry,
  ConfigFile,
  Piece,
  Script,
  Tools,
} from "./engine/scripts/api.js";
export { type TestMigrationOptions, testMigration } from "./engine/testing.js";
export { type GuideOptions, guide } from "./guide.js";
