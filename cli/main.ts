#!/usr/bin/env node
import { Command, CommanderError } from "commander";
import { EvenkeelError, codeOf, reasonOf } from "../checker/errors.js";
import { acceptCommand } from "./accept.js";
import { checkCommand } from "./check.js";
import { draftCommand } from "./draft.js";
import { explainCommand } from "./explain.js";
import { initCommand } from "./init.js";
import { handleSignals, interruptedStatus } from "./interruption.js";
import { migrateCommand } from "./migrate.js";
import { reportCommand } from "./report.js";
import { runtimeCommand } from "./runtime.js";
import { EXIT, printError } from "./terminal.js";
import { upgradeCommand } from "./upgrade.js";
import { ownVersion } from "./version.js";

const program = new Command("evenkeel")
  .description("Catches breaking changes in npm packages, and carries their users across them.")
  .version(ownVersion())
  .option("--verbose", "show stack traces")
  .showHelpAfterError("Add --help to see how the command is used.")
  .configureHelp({ showGlobalOptions: true })
  .exitOverride();

for (const command of [
  checkCommand(),
  acceptCommand(),
  reportCommand(),
  initCommand(),
  explainCommand(),
  migrateCommand(),
  upgradeCommand(),
  draftCommand(),
  runtimeCommand(),
]) {
  program.addCommand(command.copyInheritedSettings(program));
}

// A reader such as `head` may close the pipe early; the exit code still tells the verdict.
process.stdout.on("error", (error) => {
  if (codeOf(error) !== "EPIPE") throw error;
});

handleSignals();

program.parseAsync().catch((error: unknown) => {
  const isHelp = error instanceof CommanderError && error.exitCode === 0;
  process.exitCode = isHelp ? EXIT.ok : (interruptedStatus() ?? EXIT.notDone);
  if (!(error instanceof CommanderError)) report(error);
});

function report(error: unknown): void {
  const isVerbose = program.opts().verbose === true;
  const isExpected = error instanceof EvenkeelError || codeOf(error) !== undefined;
  const hint = isExpected || isVerbose ? "" : " This is a bug in evenkeel; --verbose shows where.";
  printError(reasonOf(error) + hint);
  if (isVerbose) console.error(error);
}
