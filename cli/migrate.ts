import { setFlagsFromString } from "node:v8";
import { Command, Option } from "commander";
import type { MigrateOptions } from "../codemods/index.js";
import { collect, withWriteFlags } from "./options.js";
import { EXIT, colorsFor, print, printJson, printLines, withProgress } from "./terminal.js";

interface Flags extends Omit<MigrateOptions, "paths"> {
  readonly format: "text" | "json";
  readonly undo?: boolean;
  readonly guide?: boolean;
}

const EXAMPLES = `
Exits with 0 if all is migrated, 1 if work remains to be done by hand, and 2 if
it could not be run.

Examples:
  evenkeel migrate --rules migration.yaml --dry-run
  evenkeel migrate src --package lib --from 1.4 --to 2
  evenkeel migrate --rules migration.yaml --guide > MIGRATING.md
  evenkeel migrate --undo`;

export function migrateCommand(): Command {
  const undo = new Option("--undo", "take back the last run").conflicts([
    "rules",
    "package",
    "dryRun",
    "only",
    "again",
  ]);
  const guide = new Option("--guide", "print the migration as a guide in Markdown").conflicts([
    "undo",
    "dryRun",
    "only",
    "again",
    "format",
  ]);
  const command = new Command("migrate")
    .description("rewrite code for a new version of a package")
    .argument("[paths...]", "the files and folders to change (default: this folder)")
    .option("--rules <file>", "a migration file, or a folder of them")
    .option("--package <name>", "run the migrations that this package ships")
    .option("--from <version>", "the version that the code is for (default: the installed one)")
    .option("--to <version>", "the version to migrate to (default: the newest)")
    .option("--via <name>", "run this named migration in place of the usual ones")
    .option("--only <rule>", "run only this rule; may be repeated", collect)
    .option("--again", "run rules that have run on these paths before");
  return withWriteFlags(command)
    .addOption(undo)
    .addOption(guide)
    .addOption(
      new Option("--format <format>", "how to print the result")
        .choices(["text", "json"])
        .default("text"),
    )
    .addHelpText("after", EXAMPLES)
    .action(run);
}

async function run(paths: string[], { format, undo, guide, ...options }: Flags): Promise<void> {
  if (undo) return takeBack(format);
  if (guide) return print(await (await import("../codemods/guide.js")).guide(options));
  // By default the heap may grow to four times what is in use, which a large project cannot afford.
  setFlagsFromString("--heap-growing-percent=50");
  const { migrate } = await import("../codemods/engine/migrate.js");
  const result = await withProgress((onProgress) => migrate({ ...options, paths, onProgress }));
  process.exitCode = result.manual.length + result.skipped.length > 0 ? EXIT.failed : EXIT.ok;
  const { diff } = result;
  if (format === "json") {
    return printJson({ ...result, diff: diff && Buffer.from(diff).toString() });
  }
  const { formatMigration, printDiff } = await import("./formats/migration.js");
  if (!diff) {
    return print(formatMigration(result, colorsFor(process.stdout), process.stdout.columns));
  }
  printDiff(diff);
  // Standard output is then a patch and nothing else.
  process.stderr.write(formatMigration(result, colorsFor(process.stderr), process.stderr.columns));
}

async function takeBack(format: Flags["format"]): Promise<void> {
  const { undo } = await import("../codemods/undo.js");
  const result = await withProgress(() => undo());
  if (format === "json") return printJson(result);
  const { restored, reinstalled } = result;
  printLines([
    ...restored.map((file) => `restored  ${file}`),
    ...(reinstalled === null ? [] : [`ran       ${reinstalled}`]),
    "The last run is undone.",
  ]);
}
