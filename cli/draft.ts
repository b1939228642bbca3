import { Command } from "commander";
import type { DraftResult } from "../codemods/index.js";
import { type Note, type Row, type Summary, counted } from "./formats/summary.js";
import { type Help, SOURCE_NOTE, withHelp } from "./help.js";
import {
  type CommonFlags,
  type FormatFlags,
  once,
  withCommonFlags,
  withFormatFlag,
} from "./options.js";
import { printResult } from "./output.js";
import { withProgress } from "./terminal/progress.js";

interface Flags extends CommonFlags, FormatFlags {
  readonly against: string;
  readonly out?: string;
}

const HELP: Help = {
  notes: [SOURCE_NOTE, "A file that exists keeps its rules, and gains those that it lacks."],
  examples: [
    "evenkeel draft --against api/1.4.0",
    "evenkeel draft --against npm:lib@1 --out migrations/2.0.0/migration.yaml",
  ],
};

const COMPLETING = "Turn each manual rule into a rewrite where you can, and else say what to do.";

const SHIPPING: readonly Note[] = [
  "To ship the file, put it in a folder that the package publishes, and name that in package.json:",
  { code: '"evenkeel": { "migrations": "migrations" }' },
];

export function draftCommand(): Command {
  const command = new Command("draft")
    .description("write a first migration from a release's breaks")
    .argument("[source]", "the new version", ".")
    .requiredOption("--against <source>", "the version that users come from (required)", once)
    .option("--out <file>", "the file to write (default: in the package's folder of migrations)");
  return withHelp(withFormatFlag(withCommonFlags(command)), HELP).action(run);
}

async function run(source: string, { format, ...options }: Flags): Promise<void> {
  const { draft } = await import("../codemods/index.js");
  const result = await withProgress((onProgress) => draft({ source, ...options, onProgress }));
  printResult(result, format, summaryOf);
}

function summaryOf({ file, rules, unlisted }: DraftResult): Summary {
  if (rules.length === 0) {
    const line = "No break lacks a rule, so nothing was written.";
    return { rows: [], verdict: { tone: "green", line } };
  }
  const rows = rules.map(({ id, kind, review }): Row => ({
    label: kind,
    tone: kind === "manual" || review !== null ? "yellow" : "green",
    subject: id,
    details: review === null ? [] : [`Review: ${review}`],
  }));
  const hasManual = rules.some(({ kind }) => kind === "manual");
  return {
    rows,
    notes: [...(hasManual ? [COMPLETING] : []), ...(unlisted ? SHIPPING : [])],
    verdict: { tone: "green", line: `${counted(rules.length, "rule")} added to ${file}.` },
  };
}
