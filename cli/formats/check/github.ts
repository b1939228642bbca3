import type { CheckResult } from "../../../checker/index.js";
import { command } from "../workflow-command.js";
import {
  type ShownFinding,
  type FormatContext,
  changesOf,
  fileOf,
  isNews,
  proofLines,
  proofOf,
  proofTitle,
  reachLines,
} from "./changes.js";
import { formatText } from "./text.js";
import { failuresOf, gapNotesOf, staleNotesOf } from "./verdict.js";

/** The runner keeps a step's first 10 of each level. Its own "exit code" error comes after ours. */
const MAX_ANNOTATIONS = 10;

/** Workflow commands that annotate source lines, followed by the text output for the log. */
export function formatGitHub(result: CheckResult, context: FormatContext): string {
  // What the base branch has already is annotated only where it fails, and then last.
  const all = changesOf(result, context);
  const changes = [...all.filter(isNews), ...all.filter((each) => each.inherited && each.fails)];
  const errors = [
    ...failuresOf(result).map((reason) => command("error", {}, [reason])),
    ...changes.filter(({ fails }) => fails).map((change) => annotation(change, context)),
  ];
  const warnings = [
    ...gapNotesOf(result).map((line) => command("warning", {}, [line])),
    ...changes.filter(({ fails }) => !fails).map((change) => annotation(change, context)),
    ...[...staleNotesOf(result), ...result.warnings].map((note) => command("warning", {}, [note])),
  ];
  const commands = [...capped("error", errors), ...capped("warning", warnings)];
  return commands.map((line) => `${line}\n`).join("") + formatText(result, context);
}

function capped(level: string, commands: readonly string[]): readonly string[] {
  if (commands.length <= MAX_ANNOTATIONS) return commands;
  const shown = commands.slice(0, MAX_ANNOTATIONS - 1);
  const rest = `${commands.length - shown.length} more ${level}s are in the log of this step.`;
  return [...shown, command(level, {}, [rest])];
}

function annotation(change: ShownFinding, context: FormatContext): string {
  const { accept } = change;
  const witness = proofOf(change);
  const reached = reachLines(change, context);
  const proof = witness ? ["", proofTitle(change), ...proofLines(witness)] : [];
  const lines = [
    change.message,
    ...(accept === undefined ? [] : [`If intended: ${accept}`]),
    ...proof,
    ...(reached.length > 0 ? ["", ...reached] : []),
  ];
  const properties = {
    file: fileOf(change, context),
    line: `${change.location.line}`,
    title: `${change.severity}: ${change.rule}${change.inherited ? ", from the base branch" : ""}`,
  };
  return command(change.fails ? "error" : "warning", properties, lines);
}
