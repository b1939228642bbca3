import type { CheckResult } from "../../../checker/index.js";
import { printable } from "../../terminal/escapes.js";
import {
  type ShownFinding,
  type FormatContext,
  changesOf,
  counts,
  fileOf,
  proofLines,
  proofTitle,
} from "./changes.js";
import { formatText } from "./text.js";
import { failuresOf, staleNotesOf } from "./verdict.js";

/** The runner cuts an annotation's message at 4,096 characters. */
const MAX_MESSAGE = 4000;

/** Workflow commands that annotate source lines, followed by the text output for the log. */
export function formatGitHub(result: CheckResult, context: FormatContext): string {
  const changes = changesOf(result, context)
    .filter(counts)
    .toSorted((a, b) => Number(b.fails) - Number(a.fails));
  const commands = [
    ...changes.map((change) => annotation(change, context)),
    ...failuresOf(result).map((reason) => command("error", {}, [reason])),
    ...[...staleNotesOf(result), ...result.warnings].map((note) => command("warning", {}, [note])),
  ];
  return commands.map((line) => `${line}\n`).join("") + formatText(result, context);
}

function annotation(change: ShownFinding, context: FormatContext): string {
  const { witness, accept } = change;
  const proof = witness ? ["", proofTitle(change), ...proofLines(witness)] : [];
  const lines = [
    change.message,
    ...(accept === undefined ? [] : [`If intended: ${accept}`]),
    ...proof,
  ];
  const properties = {
    file: fileOf(change, context),
    line: `${change.location.line}`,
    title: `${change.severity}: ${change.rule}`,
  };
  return command(change.fails ? "error" : "warning", properties, lines);
}

function command(
  level: string,
  properties: Record<string, string>,
  lines: readonly string[],
): string {
  const escape = (text: string, special: RegExp): string =>
    text.replaceAll(special, (character) => encodeURIComponent(character));
  const list = Object.entries(properties).map(
    ([key, value]) => `${key}=${escape(printable(value), /[%:,]/g)}`,
  );
  const message = escape(lines.map(printable).join("\n").slice(0, MAX_MESSAGE), /[%\n]/g);
  return `::${[level, list.join(",")].join(" ").trim()}::${message}`;
}
