import { Command } from "commander";
import type { PackageReport, ReportResult } from "../checker/index.js";
import { EXIT } from "./exit.js";
import { type Row, type Summary, counted } from "./formats/summary.js";
import { type Help, SOURCE_NOTE, withHelp } from "./help.js";
import { type CommonFlags, type FormatFlags, withCommonFlags, withFormatFlag } from "./options.js";
import { printResult } from "./output.js";
import { withProgress } from "./terminal/progress.js";

interface Flags extends CommonFlags, FormatFlags {
  readonly release?: boolean;
  readonly check?: boolean;
}

const HELP: Help = {
  notes: [SOURCE_NOTE],
  examples: ["evenkeel report", "evenkeel report --check", "evenkeel report --release"],
};

export function reportCommand(): Command {
  const command = new Command("report")
    .description("write API reports, and freeze one for each release")
    .argument("[source]", "the package or workspace to describe", ".")
    .option("--release", "freeze this version under api/, as a baseline for later ones")
    .option("--check", "write nothing, and exit with 1 if api/current is out of date");
  return withHelp(withFormatFlag(withCommonFlags(command)), HELP).action(run);
}

async function run(source: string, { format, ...options }: Flags): Promise<void> {
  const { report } = await import("../checker/index.js");
  const result = await withProgress((onProgress) => report({ source, ...options, onProgress }));
  process.exitCode = result.ok ? EXIT.ok : EXIT.failed;
  printResult(result, format, result.ok ? summaryOf : staleSummaryOf);
}

function summaryOf({ packages }: ReportResult): Summary {
  const rows = packages.flatMap(rowsOf);
  const advice = rows.length > 0 ? " Commit the changes." : "";
  return { rows, verdict: { tone: "green", line: `The API reports are up to date.${advice}` } };
}

function rowsOf({ package: name, version, changed, frozen }: PackageReport): Row[] {
  const rows = changed.map((subject): Row => ({ label: "updated", tone: "green", subject }));
  if (frozen === null) return rows;
  return [...rows, { label: "frozen", tone: "green", subject: frozen, tag: `${name} ${version}` }];
}

function staleSummaryOf({ packages }: ReportResult): Summary {
  const files = packages.flatMap(({ changed }) => changed);
  return {
    rows: files.map((subject): Row => ({ label: "stale", tone: "red", subject })),
    notes: ["Run `evenkeel report`, and commit the result."],
    verdict: { tone: "red", line: `${counted(files.length, "API report")} out of date.` },
  };
}
