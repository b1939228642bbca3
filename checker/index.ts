/**
 * Checks a package for backward compatibility. Each function does the job of the command of the
 * same name, returns data and prints nothing. Results are sealed: later releases may add fields.
 *
 * @packageDocumentation
 */

export { type CheckOptions, check } from "./commands/check.js";
export { type AcceptOptions, type AcceptResult, accept } from "./commands/accept.js";
export {
  type PackageReport,
  type ReportOptions,
  type ReportResult,
  report,
} from "./commands/report.js";
export { type InitOptions, type InitResult, init } from "./commands/init.js";
export {
  type PlannedRelease,
  type ReleaseOptions,
  type ReleaseResult,
  release,
} from "./commands/release.js";
export { explain } from "./rules/catalog.js";
export { EvenkeelError } from "../base/errors.js";

export type { Config } from "./config/settings.js";
export type { Omission } from "./reports/review.js";
export type {
  CheckResult,
  Comparison,
  Consumer,
  Finding,
  Incomplete,
  Location,
  Reach,
  Release,
  Severity,
  Skipped,
  StaleAcceptance,
  Witness,
} from "./result.js";
export type { Rule } from "./rules/rule.js";
export type { CommonOptions } from "./session.js";
