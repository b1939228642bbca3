import { Command, Option } from "commander";
import type { DraftResult } from "../codemods/index.js";
import { type CommonFlags, withCommonFlags } from "./options.js";
import { printJson, printLines, printWarnings, withProgress } from "./terminal.js";

interface Flags extends CommonFlags {
  readonly against: string;
  readonly out?: string;
  readonly format: "text" | "json";
}

const EXAMPLES = `
A file that exists keeps its rules, and gains those that it lacks.

Examples:
  evenkeel draft --against api/1.4.0
  evenkeel draft --against npm:lib@1 --out migrations/2.0.0/migration.yaml`;

export function draftCommand(): Command {
  const command = new Command("draft")
    .description("write a first migration from the breaks between two versions")
    .argument("[source]", "the new version", ".")
    .requiredOption("--against <source>", "the version that users come from")
    .option("--out <file>", "the file to write (default: in the package's folder of migrations)")
    .addOption(
      new Option("--format <format>", "how to print the result")
        .choices(["text", "json"])
        .default("text"),
    );
  return withCommonFlags(command).addHelpText("after", EXAMPLES).action(run);
}

async function run(source: string, { format, ...options }: Flags): Promise<void> {
  const { draft } = await import("../codemods/draft/draft.js");
  const result = await withProgress((onProgress) => draft({ source, ...options, onProgress }));
  printWarnings(result.warnings);
  if (format === "json") printJson(result);
  else printLines(linesOf(result));
}

function linesOf({ file, rules, unlisted }: DraftResult): string[] {
  if (rules.length === 0) return ["No break lacks a rule, so nothing was written."];
  const count = rules.filter(({ kind }) => kind === "manual").length;
  const shipping = [
    "To ship it, put it in a folder that the package publishes, and name that in",
    'package.json: "evenkeel": { "migrations": "migrations" }',
  ];
  return [
    ...rules.map(
      ({ id, kind, review }) =>
        `${kind.padEnd(14)}${id}${review === null ? "" : `  (review: ${review})`}`,
    ),
    "",
    ...(count > 0
      ? ["Turn each manual rule into a rewrite where you can, and else say what to do."]
      : []),
    ...(unlisted ? shipping : []),
    `Added ${rules.length} ${rules.length === 1 ? "rule" : "rules"} to ${file}.`,
  ];
}
