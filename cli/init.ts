import { Command } from "commander";
import { type CommonFlags, withCommonFlags } from "./options.js";
import { printLines, printWarnings, withProgress } from "./terminal.js";

const EXAMPLES = `
Examples:
  evenkeel init
  evenkeel init --build "npm run build"`;

export function initCommand(): Command {
  const command = new Command("init").description(
    "gate this repository: write a config, a first report and a CI workflow",
  );
  return withCommonFlags(command).addHelpText("after", EXAMPLES).action(run);
}

async function run(flags: CommonFlags): Promise<void> {
  const { init } = await import("../checker/setup/init.js");
  const { created, kept, install, warnings } = await withProgress((onProgress) =>
    init({ ...flags, onProgress }),
  );
  printWarnings(warnings);
  const adding = [
    "The workflow runs the project's own copy of evenkeel. Add it as a dev dependency:",
    `  ${install} <the git URL or the tarball of evenkeel>`,
  ];
  printLines([
    ...created.map((file) => `created  ${file}`),
    ...kept.map((file) => `kept     ${file}`),
    "",
    ...(install === null ? [] : adding),
    "Commit these files. Run `evenkeel report --release` whenever you raise the version.",
  ]);
}
