import fs from "node:fs";
import path from "node:path";
import { Command, Option } from "commander";
import type { CheckResult, Release } from "../checker/index.js";
import { relativePath, repositoryOf } from "../checker/sources/disk.js";
import type { Context } from "./formats/context.js";
import { staleNotesOf } from "./formats/verdict.js";
import {
  type BaselineFlags,
  type CommonFlags,
  withBaselineFlags,
  withCommonFlags,
} from "./options.js";
import { EXIT, colorsFor, print, printError, printWarnings, withProgress } from "./terminal.js";

type Format = (result: CheckResult, context: Context) => string;

const FORMATS = {
  text: async () => (await import("./formats/text.js")).formatText,
  json: () => Promise.resolve((result) => `${JSON.stringify(result, null, 2)}\n`),
  github: async () => (await import("./formats/github.js")).formatGitHub,
  markdown: async () => (await import("./formats/markdown.js")).formatMarkdown,
  sarif: async () => (await import("./formats/sarif.js")).formatSarif,
} satisfies Record<string, () => Promise<Format>>;

interface Flags extends CommonFlags, BaselineFlags {
  readonly format: keyof typeof FORMATS;
  readonly release?: Release;
  readonly all?: boolean;
  readonly requireMigration?: boolean;
}

const EXAMPLES = `
A source is the folder of a package, a workspace or a frozen report, a .tgz
file, npm:name@range or git:ref.
Exits with 0 if the gate passes, 1 if it fails, and 2 if it could not be run.

Examples:
  evenkeel check
  evenkeel check --against git:main
  evenkeel check npm:rxjs@7.8.2 --against npm:rxjs@7.8.1`;

export function checkCommand(): Command {
  const release = new Option(
    "--release <size>",
    "the release that is planned, if the version is not raised yet",
  );
  const format = new Option("--format <format>", "how to print the result");
  const command = withBaselineFlags(new Command("check"))
    .description("compare a package with its baselines, and fail on a break")
    .argument("[source]", "the package or workspace to check", ".")
    .addOption(release.choices(["major", "minor", "patch"]))
    .addOption(format.choices(Object.keys(FORMATS)).default("text"))
    .option("--require-migration", "fail while a break has no rule in the package's migrations")
    .option("--all", "leave nothing out of the text output");
  return withCommonFlags(command).addHelpText("after", EXAMPLES).action(run);
}

async function run(source: string, flags: Flags): Promise<void> {
  const { format, all = false, requireMigration, ...options } = flags;
  const check = requireMigration
    ? (await import("../codemods/draft/coverage.js")).checkCoverage
    : (await import("../checker/check.js")).check;
  const result = await withProgress((onProgress) => check({ source, ...options, onProgress }));
  for (const { incomplete } of result.comparisons) if (incomplete) printError(incomplete.reason);
  const stale = staleNotesOf(result).map((note) => `${note} Remove it.`);
  printWarnings([...result.warnings, ...stale]);
  const write: Format = await FORMATS[format]();
  print(
    write(result, {
      ...contextOf(source, options),
      all,
      colors: colorsFor(process.stdout),
      width: process.stdout.columns || 100,
    }),
  );
  process.exitCode = exitCodeOf(result);
}

function contextOf(
  source: string,
  flags: CommonFlags & BaselineFlags,
): Pick<Context, "folder" | "accept" | "strict"> {
  const { against = [], strict = false, build, built, config } = flags;
  const place = path.resolve(source.startsWith("git:") ? "." : source);
  const isOwn =
    fs.existsSync(path.join(place, "package.json")) &&
    !place.split(path.sep).includes("node_modules");
  const accept = [
    ...(source === "." ? [] : [source]),
    ...against.flatMap((baseline) => ["--against", baseline]),
    ...(build === undefined ? [] : ["--build", build]),
    ...(config === undefined ? [] : ["--config", config]),
    ...(built ? ["--built"] : []),
    ...(strict ? ["--strict"] : []),
  ];
  const folder = isOwn ? relativePath(repositoryOf(place) ?? process.cwd(), place) : "";
  return { folder, accept: isOwn ? accept : undefined, strict };
}

/** A break that was proved fails the gate even if the rest could not be compared. */
function exitCodeOf({ ok, comparisons }: CheckResult): number {
  if (ok) return EXIT.ok;
  const fails = comparisons.some(
    ({ required, allowed }) => required === "major" && allowed !== "major",
  );
  return fails || comparisons.every(({ incomplete }) => !incomplete) ? EXIT.failed : EXIT.notDone;
}
