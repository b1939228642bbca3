import { Command } from "commander";
import type { PackageReport } from "../checker/index.js";
import { type CommonFlags, withCommonFlags } from "./options.js";
import { EXIT, printLines, printWarnings, withProgress } from "./terminal.js";

interface Flags extends CommonFlags {
  readonly release?: boolean;
  readonly check?: boolean;
}

const EXAMPLES = `
Examples:
  evenkeel report
  evenkeel report --release`;

export function reportCommand(): Command {
  const command = new Command("report")
    .description("write API reports for reviewers, and freeze one for each release")
    .argument("[source]", "the package or workspace to describe", ".")
    .option("--release", "freeze this version under api/, as a baseline for later ones")
    .option("--check", "write nothing, and exit with 1 if api/current is out of date");
  return withCommonFlags(command).addHelpText("after", EXAMPLES).action(run);
}

async function run(source: string, flags: Flags): Promise<void> {
  const { report } = await import("../checker/reports/report.js");
  const { ok, packages, warnings } = await withProgress((onProgress) =>
    report({ source, ...flags, onProgress }),
  );
  printWarnings(warnings);
  const next = ok ? [] : ["Run `evenkeel report`, and commit the result."];
  printLines([...packages.flatMap((each) => linesFor(each, flags.check ?? false)), ...next]);
  process.exitCode = ok ? EXIT.ok : EXIT.failed;
}

function linesFor(
  { package: name, version, changed, frozen }: PackageReport,
  isCheck: boolean,
): string[] {
  const current = changed.map((file) => (isCheck ? `${file} is out of date.` : `Updated ${file}.`));
  return [
    ...(changed.length > 0 ? current : [`The report of ${name} is up to date.`]),
    ...(frozen === null ? [] : [`Froze ${name} ${version} in ${frozen}.`]),
  ];
}
