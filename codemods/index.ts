/**
 * Carries a codebase from one version of a package to the next.
 *
 * @packageDocumentation
 */

export { EvenkeelError } from "../checker/errors.js";
export { type MigrateOptions, type WriteOptions, migrate } from "./engine/migrate.js";
export type {
  AppliedMigration,
  ChangedFile,
  ManualItem,
  MigrateResult,
  SkippedFile,
} from "./engine/result.js";
export type {
  Code,
  Compute,
  ConfigEntry,
  ConfigFile,
  Piece,
  Script,
  Tools,
} from "./engine/scripts/api.js";
export type { Choice } from "./engine/selection.js";
export { type MigrationTest, testMigration } from "./engine/testing.js";
export { type UndoResult, undo } from "./undo.js";
export { uncoveredBreaks } from "./draft/coverage.js";
export { type DraftOptions, type DraftResult, draft } from "./draft/draft.js";
export type { Caution, Impact, Move, TypeProblem, UpgradeResult } from "./upgrade/result.js";
export { type UpgradeOptions, upgrade } from "./upgrade/upgrade.js";
