import { Command, InvalidArgumentError, Option } from "commander";
import type { CheckResult, Release } from "../checker/index.js";
import { formatText } from "./formats/text.js";
import { EXIT, colorsFor, printError, printWarning, withProgress } from "./terminal.js";

interface Flags {
  readonly against?: string[];
  readonly format: "text" | "json";
  readonly strict?: boolean;
  readonly release?: Release;
  readonly timeout?: number;
  readonly config?: string;
  readonly all?: boolean;
}

const EXAMPLES = `
A source is a package folder, a .tgz file or npm:name@range.
Exits with 0 if the gate passes, 1 if it fails, and 2 if it could not be run.

Examples:
  evenkeel check
  evenkeel check npm:rxjs@7.8.2 --against npm:rxjs@7.8.1`;

export function checkCommand(): Command {
  return new Command("check")
    .description("compare a package with its baselines, and fail on a break")
    .argument("[source]", "the package to check", ".")
    .option(
      "--against <source>",
      "a baseline; may be repeated (default: the last published version)",
      collect,
    )
    .option("--strict", "fail on risky findings too")
    .addOption(
      new Option(
        "--release <size>",
        "the release that is planned, if the version is not raised yet",
      ).choices(["major", "minor", "patch"]),
    )
    .addOption(
      new Option("--format <format>", "how to print the result")
        .choices(["text", "json"])
        .default("text"),
    )
    .option("--all", "leave nothing out of the text output")
    .option(
      "--timeout <seconds>",
      "give up on a comparison after this long (default: 120)",
      seconds,
    )
    .option("--config <file>", "the config file (default: evenkeel.json)")
    .addHelpText("after", EXAMPLES)
    .action(run);
}

async function run(source: string, { format, all = false, ...options }: Flags): Promise<void> {
  const { check } = await import("../checker/check.js");
  const result = await withProgress((onProgress) => check({ source, ...options, onProgress }));
  for (const { incomplete } of result.comparisons) if (incomplete) printError(incomplete.reason);
  for (const warning of result.warnings) printWarning(warning);
  const style = { colors: colorsFor(process.stdout), width: process.stdout.columns || 100, all };
  process.stdout.write(
    format === "json" ? `${JSON.stringify(result, null, 2)}\n` : formatText(result, style),
  );
  process.exitCode = exitCodeOf(result);
}

/** A break that was proved fails the gate even if the rest could not be compared. */
function exitCodeOf({ ok, comparisons }: CheckResult): number {
  if (ok) return EXIT.ok;
  const fails = comparisons.some(
    ({ required, allowed }) => required === "major" && allowed !== "major",
  );
  return fails ? EXIT.failed : EXIT.notDone;
}

function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

function seconds(value: string): number {
  if (Number(value) > 0) return Number(value);
  throw new InvalidArgumentError("It must be a number of seconds above 0.");
}
