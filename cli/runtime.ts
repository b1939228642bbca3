import { Command } from "commander";
import type { Vendored } from "../base/package-managers/vendor.js";
import type { Row, Summary } from "./formats/summary.js";
import { type Help, withHelp } from "./help.js";
import { type FormatFlags, withFormatFlag } from "./options.js";
import { printResult } from "./output.js";
import { withProgress } from "./terminal/progress.js";

interface Added extends Vendored {
  readonly package: string;
  readonly version: string;
}

const PACKAGE = "@evenkeel/actors";

const HELP: Help = {
  notes: [`To move the code to a later release, run \`evenkeel upgrade ${PACKAGE}\`.`],
  examples: ["evenkeel runtime add", "evenkeel runtime add 2.1"],
};

export function runtimeCommand(): Command {
  const add = new Command("add")
    .description("copy a release into vendor/, and install it")
    .argument("[version]", "a version or a range (default: the newest)");
  const command = new Command("runtime")
    .description(`install the actor runtime, ${PACKAGE}`)
    .addCommand(withHelp(withFormatFlag(add), HELP).action(run));
  return withHelp(command, HELP);
}

async function run(range: string | undefined, { format }: FormatFlags): Promise<void> {
  const { carriedRelease } = await import("../base/registry/carried.js");
  const { vendor } = await import("../base/package-managers/vendor.js");
  const { version, tarball } = carriedRelease(PACKAGE, range ?? "latest");
  const vendored = await withProgress((onProgress) => {
    onProgress(`Installing ${PACKAGE} ${version}`);
    return vendor(PACKAGE, tarball, process.cwd());
  });
  printResult({ package: PACKAGE, version, ...vendored }, format, summaryOf);
}

function summaryOf({ version, created, manager }: Added): Summary {
  return {
    rows: created.map((subject): Row => ({ label: "created", tone: "green", subject })),
    notes: ["Commit the tarball with the lockfile: every install reads it from vendor/."],
    verdict: { tone: "green", line: `${PACKAGE} ${version} is installed, with ${manager}.` },
  };
}
