/**
 * Checks a package for backward compatibility.
 *
 * @packageDocumentation
 */

export { type CheckOptions, check } from "./check.js";
export type { Config, Exemptions } from "./config/settings.js";
export { CheckError } from "./errors.js";
export type {
  CheckResult,
  Comparison,
  Finding,
  Incomplete,
  Location,
  Release,
  Severity,
  Witness,
} from "./result.js";
export { explain } from "./rules/catalog.js";
export type { Rule } from "./rules/rule.js";
export type { Versioning } from "./verdict/versioning.js";
