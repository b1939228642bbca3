import { Command } from "commander";
import {
  type BaselineFlags,
  type CommonFlags,
  collect,
  withBaselineFlags,
  withCommonFlags,
} from "./options.js";
import { printLines, printWarnings, withProgress } from "./terminal.js";

interface Flags extends CommonFlags, BaselineFlags {
  readonly reason: string;
  readonly symbol?: string[];
  readonly package?: string;
}

const EXAMPLES = `
Examples:
  evenkeel accept --reason "The option never had an effect"
  evenkeel accept --symbol "Socket.*" --reason "Sockets were never released"`;

export function acceptCommand(): Command {
  const command = new Command("accept")
    .description("record the current breaks as intended")
    .argument("[source]", "the folder of the package or workspace", ".")
    .requiredOption("--reason <text>", "why the breaks are intended")
    .option(
      "--symbol <name>",
      "only the breaks of this symbol or entry; may be repeated, and * matches any text",
      collect,
    )
    .option("--package <name>", "only the breaks of this package of the workspace");
  return withCommonFlags(withBaselineFlags(command)).addHelpText("after", EXAMPLES).action(run);
}

async function run(source: string, { symbol: symbols, ...options }: Flags): Promise<void> {
  const { accept } = await import("../checker/acceptances/accept.js");
  const { files, accepted, warnings } = await withProgress((onProgress) =>
    accept({ source, symbols, ...options, onProgress }),
  );
  printWarnings(warnings);
  if (files.length === 0) return printLines(["There is no break to accept."]);
  const messages = new Set(accepted.map(({ message }) => `accepted  ${message}`));
  printLines([...messages, ...files.map((file) => `Wrote ${file}. Commit it with the change.`)]);
}
