import { Command } from "commander";
import { printLines, withProgress } from "./terminal.js";

const PACKAGE = "@evenkeel/actors";

const EXAMPLES = `
Examples:
  evenkeel runtime add
  evenkeel runtime add 2.1`;

export function runtimeCommand(): Command {
  const command = new Command("runtime").description(`install the actor runtime, ${PACKAGE}`);
  // A subcommand inherits when it is made, which is before the program passes its settings down.
  command.exitOverride().showHelpAfterError("Add --help to see how the command is used.");
  command
    .command("add")
    .description("copy a release into vendor/ and install it into this project")
    .argument("[VERSION]", "a version or a range", "latest")
    .addHelpText("after", EXAMPLES)
    .action(add);
  return command;
}

async function add(range: string): Promise<void> {
  const { carriedRelease } = await import("../checker/sources/carried.js");
  const { vendor } = await import("../checker/setup/vendor.js");
  const { version, tarball } = carriedRelease(PACKAGE, range);
  const { file, manager, isNewProject } = await withProgress((onProgress) => {
    onProgress(`Installing ${PACKAGE} ${version}`);
    return vendor(PACKAGE, tarball, process.cwd());
  });
  printLines([
    ...(isNewProject ? ["created    package.json"] : []),
    `copied     ${file}`,
    `installed  ${PACKAGE} ${version}, with ${manager}`,
    "",
    "Commit the tarball with the lockfile: every install reads it from there.",
  ]);
}
