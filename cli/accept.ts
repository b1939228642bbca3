import { Command } from "commander";
import { groupBy } from "../base/lists.js";
import type { AcceptResult } from "../checker/index.js";
import { type Row, type Summary, counted } from "./formats/summary.js";
import { type Help, withHelp } from "./help.js";
import {
  type BaselineFlags,
  type CommonFlags,
  type FormatFlags,
  collect,
  once,
  withBaselineFlags,
  withCommonFlags,
  withFormatFlag,
} from "./options.js";
import { printResult } from "./output.js";
import { withProgress } from "./terminal/progress.js";

interface Flags extends CommonFlags, BaselineFlags, FormatFlags {
  readonly reason: string;
  readonly symbol?: string[];
  readonly package?: string;
}

const HELP: Help = {
  examples: [
    'evenkeel accept --reason "The option never had an effect"',
    'evenkeel accept --symbol "Socket.*" --reason "Sockets were never released"',
  ],
};

export function acceptCommand(): Command {
  const command = new Command("accept")
    .description("record the current breaks as intended")
    .argument("[source]", "the folder of the package or workspace", ".")
    .requiredOption("--reason <text>", "why the breaks are intended (required)")
    .option(
      "--symbol <name>",
      "only the breaks of this symbol or entry; may be repeated, and * matches any text",
      collect,
    )
    .option("--package <name>", "only the breaks of this package of the workspace", once);
  return withHelp(withFormatFlag(withCommonFlags(withBaselineFlags(command))), HELP).action(run);
}

async function run(source: string, { format, symbol: symbols, ...options }: Flags): Promise<void> {
  const { accept } = await import("../checker/index.js");
  const result = await withProgress((onProgress) =>
    accept({ source, symbols, ...options, onProgress }),
  );
  printResult(result, format, summaryOf);
}

function summaryOf({ files, accepted }: AcceptResult): Summary {
  if (files.length === 0) {
    return { rows: [], verdict: { tone: "green", line: "There is no break to accept." } };
  }
  const breaks = groupBy(accepted, (each) => `${each.package} ${each.message}`)
    .flatMap((copies) => copies.slice(0, 1))
    .map(({ symbol, entry, rule, message }): Row => {
      const subject = symbol || entry;
      return { label: "accepted", tone: "green", subject, tag: rule, details: [message] };
    });
  const created = files.map((subject): Row => ({ label: "created", tone: "green", subject }));
  return {
    rows: [...breaks, ...created],
    notes: [`Commit ${files.length === 1 ? "the file" : "the files"} with the change.`],
    verdict: { tone: "green", line: `${counted(breaks.length, "break")} accepted.` },
  };
}
