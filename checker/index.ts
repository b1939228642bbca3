/**
 * Checks a package for backward compatibility.
 *
 * @packageDocumentation
 */

export { type CheckOptions, check } from "./check.js";
export type { Config, Exemptions } from "./config/settings.js";
export { type AcceptOptions, type AcceptResult, accept } from "./acceptances/accept.js";
export {
  type PackageReport,
  type ReportOptions,
  type ReportResult,
  report,
} from "./reports/report.js";
export type { Omission } from "./reports/review.js";
export type { CommonOptions } from "./session.js";
export { type InitResult, init } from "./setup/init.js";
export { EvenkeelError } from "./errors.js";
export type {
  CheckResult,
  Comparison,
  Finding,
  Incomplete,
  Location,
  Release,
  Severity,
  StaleAcceptance,
  Witness,
} from "./result.js";
export { explain } from "./rules/catalog.js";
export type { Rule } from "./rules/rule.js";
export type { Versioning } from "./verdict/versioning.js";
