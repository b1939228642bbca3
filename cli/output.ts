import { type Summary, formatSummary } from "./formats/summary.js";
import type { FormatFlags } from "./options.js";
import { print, printJson, printWarnings } from "./terminal/print.js";
import { styleOf } from "./terminal/style.js";

/** Prints a job's warnings, and then its result: as it is for a program, or summarised for a person. */
export function printResult<Result extends object>(
  result: Result & { readonly warnings?: readonly string[] },
  format: FormatFlags["format"],
  summaryOf: (result: Result) => Summary,
): void {
  printWarnings(result.warnings ?? []);
  if (format === "json") printJson(result);
  else print(formatSummary(summaryOf(result), styleOf(process.stdout)));
}
