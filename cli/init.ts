import { Command } from "commander";
import type { InitResult } from "../checker/index.js";
import type { Note, Row, Summary } from "./formats/summary.js";
import { type Help, withHelp } from "./help.js";
import { type CommonFlags, type FormatFlags, withCommonFlags, withFormatFlag } from "./options.js";
import { printResult } from "./output.js";
import { withProgress } from "./terminal/progress.js";

const HELP: Help = {
  notes: ["Run it in a package, or at the root of a workspace. It overwrites nothing."],
  examples: ["evenkeel init", 'evenkeel init --build "npm run build"'],
};

export function initCommand(): Command {
  const command = new Command("init").description(
    "write a config, a first report and a CI workflow",
  );
  return withHelp(withFormatFlag(withCommonFlags(command)), HELP).action(run);
}

async function run({ format, ...options }: CommonFlags & FormatFlags): Promise<void> {
  const { init } = await import("../checker/index.js");
  const result = await withProgress((onProgress) => init({ ...options, onProgress }));
  printResult(result, format, summaryOf);
}

function summaryOf({ created, kept, install }: InitResult): Summary {
  const adding: Note[] = [
    "The workflow runs the project's own evenkeel. Add it as a dev dependency:",
    { code: `${install} <the git URL or the tarball of evenkeel>` },
  ];
  const line =
    created.length > 0
      ? "The gate is set up. Commit the new files."
      : "The gate is set up already.";
  return {
    rows: [
      ...created.map((subject): Row => ({ label: "created", tone: "green", subject })),
      ...kept.map((subject): Row => ({ label: "kept", tone: "dim", subject })),
    ],
    notes: [
      ...(install === null ? [] : adding),
      "Run `evenkeel report` when the API changes, and `evenkeel report --release` when you raise the version.",
    ],
    verdict: { tone: "green", line },
  };
}
