import { Command, Option } from "commander";
import type { MigrateOptions } from "../codemods/index.js";
import { EXIT } from "./exit.js";
import { migrationSummary, undoSummary } from "./formats/migration.js";
import { formatSummary } from "./formats/summary.js";
import { type Help, withHelp } from "./help.js";
import { type FormatFlags, collect, once, withFormatFlag, withWriteFlags } from "./options.js";
import { printResult } from "./output.js";
import { printDiff } from "./terminal/diff.js";
import { print } from "./terminal/print.js";
import { withProgress } from "./terminal/progress.js";
import { styleOf } from "./terminal/style.js";

interface Flags extends Omit<MigrateOptions, "paths">, FormatFlags {
  readonly undo?: boolean;
  readonly guide?: boolean;
}

const HELP: Help = {
  notes: [
    "Exits with 0 if all is migrated, 1 if work remains to be done by hand, and 2 if it could not be run.",
  ],
  examples: [
    "evenkeel migrate --rules migration.yaml --dry-run",
    "evenkeel migrate src --package lib --from 1.4 --to 2",
    "evenkeel migrate --rules migration.yaml --guide > MIGRATING.md",
    "evenkeel migrate --undo",
  ],
};

const CHOOSING = ["rules", "package", "from", "to", "via"];
const RUNNING = ["dryRun", "only", "again"];

export function migrateCommand(): Command {
  const undo = new Option("--undo", "take back the last migration or upgrade");
  const guide = new Option("--guide", "print the migration as a guide in Markdown");
  const command = new Command("migrate")
    .description("rewrite code for a new version of a package")
    .argument("[paths...]", "the files and folders to change (default: this folder)")
    .option("--rules <file>", "a migration file, or a folder of them", once)
    .option("--package <name>", "run the migrations that this package ships", once)
    .option("--from <version>", "the version that the code is for (default: the installed one)")
    .option("--to <version>", "the version to migrate to (default: the newest)")
    .option("--via <name>", "run this named migration in place of the usual ones", once)
    .option("--only <rule>", "run only this rule; may be repeated", collect)
    .option("--again", "run rules that have run on these paths before");
  withWriteFlags(command)
    .addOption(undo.conflicts([...CHOOSING, ...RUNNING]))
    .addOption(guide.conflicts([...RUNNING, "undo", "format"]));
  return withHelp(withFormatFlag(command), HELP).action(run);
}

async function run(paths: string[], flags: Flags, command: Command): Promise<void> {
  const { format, undo, guide, ...options } = flags;
  if ((undo || guide) && paths.length > 0) {
    command.error(`Option '${undo ? "--undo" : "--guide"}' takes no paths`);
  }
  if (undo) return takeBack(format);
  if (guide) return print(await (await import("../codemods/index.js")).guide(options));
  return rewrite({ ...options, paths }, format);
}

async function rewrite(options: MigrateOptions, format: Flags["format"]): Promise<void> {
  const { migrate } = await import("../codemods/index.js");
  const result = await withProgress((onProgress) => migrate({ ...options, onProgress }));
  process.exitCode = result.ok ? EXIT.ok : EXIT.failed;
  if (format === "json" || !result.diff) return printResult(result, format, migrationSummary);
  // Standard output is then a patch and nothing else.
  printDiff(result.diff);
  if (result.diff.length > 0) print("\n", process.stderr);
  print(formatSummary(migrationSummary(result), styleOf(process.stderr)), process.stderr);
}

async function takeBack(format: Flags["format"]): Promise<void> {
  const { undo } = await import("../codemods/undo.js");
  const result = await withProgress((onProgress) => {
    onProgress("Undoing the last run");
    return undo();
  });
  printResult(result, format, undoSummary);
}
