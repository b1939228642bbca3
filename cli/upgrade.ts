import { Command, Option } from "commander";
import type { UpgradeOptions } from "../codemods/index.js";
import { interruption } from "./interruption.js";
import { withWriteFlags } from "./options.js";
import {
  EXIT,
  colorsFor,
  print,
  printError,
  printJson,
  printWarnings,
  withProgress,
} from "./terminal.js";

interface Flags extends Omit<UpgradeOptions, "package"> {
  readonly format: "text" | "json" | "markdown";
}

const EXAMPLES = `
Exits with 0 if the project is upgraded, 1 if work remains to be done by hand,
and 2 if it was refused or failed, which leaves the project as it was.

Examples:
  evenkeel upgrade zod --to 4 --dry-run
  evenkeel upgrade zod --verify "npm test"
  evenkeel upgrade zod --from 3.25`;

export function upgradeCommand(): Command {
  const format = new Option("--format <format>", "how to print the result");
  const command = new Command("upgrade")
    .description("take a dependency to a newer version, and the code along with it")
    .argument("<name>", "the dependency")
    .option("--to <version>", "a version, a range or a tag (default: the newest release)")
    .option("--from <version>", "the version that the code is for, if a newer one is installed")
    .option("--verify <command>", "a shell command that must pass afterwards")
    .option("--keep", "keep the result although the install or --verify failed");
  return withWriteFlags(command)
    .addOption(format.choices(["text", "json", "markdown"]).default("text"))
    .addHelpText("after", EXAMPLES)
    .action(run);
}

async function run(name: string, { format, ...options }: Flags): Promise<void> {
  const { upgrade } = await import("../codemods/upgrade/upgrade.js");
  // Scoped names start with @, so only a later one sets off a version.
  const [, bare = name, to = options.to] = /^(.+)@(.+)$/.exec(name) ?? [];
  const result = await withProgress((onProgress) =>
    upgrade({ ...options, package: bare, to, onProgress, signal: interruption }),
  );
  printWarnings(result.warnings);
  if (result.failure !== null) printError(result.failure);
  process.exitCode = result.ok ? EXIT.ok : EXIT.failed;
  const { diff } = result;
  if (format === "json") {
    return printJson({ ...result, diff: diff && Buffer.from(diff).toString() });
  }
  const [formats, { printDiff }] = await Promise.all([
    import("./formats/upgrade.js"),
    import("./formats/migration.js"),
  ]);
  if (format === "markdown") return print(formats.formatUpgradeMarkdown(result, bare));
  if (diff && diff.length > 0) {
    printDiff(diff);
    print("\n");
  }
  print(formats.formatUpgrade(result, bare, colorsFor(process.stdout), process.stdout.columns));
}
