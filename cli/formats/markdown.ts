import type { CheckResult } from "../../checker/index.js";
import { defused, printable } from "../terminal.js";
import { type Change, type Context, changesOf, counts, fileOf, versionsOf } from "./context.js";
import { caveatsOf, staleNotesOf, verdictsOf } from "./verdict.js";

/** GitHub refuses a comment of more than 65,536 characters. This leaves room for a bot's own. */
const MAX_BYTES = 60_000;

/** No single line of a package's text may use up the room. */
const MAX_LINE = 600;
const MAX_BLOCK_LINES = 40;

/** A pull-request comment or a job summary. What does not fit is counted at the end. */
export function formatMarkdown(result: CheckResult, context: Context): string {
  const changes = changesOf(result, context);
  const notes = [
    ...result.comparisons.flatMap(({ incomplete }) => incomplete?.reason ?? []),
    ...caveatsOf(result),
    ...staleNotesOf(result),
    ...result.warnings,
  ];
  const verdicts = verdictsOf(result).toSorted((a, b) => Number(a.ok) - Number(b.ok));
  const others = changes.filter((change) => !counts(change));
  const pieces = [
    `## evenkeel: ${result.ok ? "passes" : "fails"}\n\n`,
    ...verdicts.map(({ ok, line }) => `- ${ok ? "✅" : "❌"} ${inline(line)}\n`),
    ...changes.filter(counts).map((change) => section(change, context)),
    ...notes.map((note, index) => `${index === 0 ? "\n### Notes\n\n" : ""}- ${inline(note)}\n`),
    ...others.map(
      (change, index) => `${index === 0 ? "\n### Other changes\n\n" : ""}${item(change)}\n`,
    ),
  ];
  return fitting(pieces, "`evenkeel check --all` shows them.");
}

/** As many of the pieces as a comment has room for, and a count of the rest. */
export function fitting(pieces: readonly string[], advice: string): string {
  let bytes = 0;
  const kept = pieces
    .map(defused)
    .filter((piece) => (bytes += Buffer.byteLength(piece)) <= MAX_BYTES);
  const left = pieces.length - kept.length;
  return kept.join("") + (left > 0 ? `\n${left} more did not fit. ${advice}\n` : "");
}

function section(change: Change, context: Context): string {
  const { before, after, witness, accept, location } = change;
  const diff = [before === null ? [] : `- ${before}`, after === null ? [] : `+ ${after}`].flat();
  const proof = witness
    ? [...witness.code.trim().split("\n"), `// ${witness.error.split("\n")[0]}`]
    : [];
  const paragraphs = [
    `### ${change.severity}: ${inline(change.message)}`,
    [change.package, `${fileOf(change, context)}:${location.line}`, change.rule]
      .map(code)
      .join(" · "),
    ...(diff.length > 0 ? [block("diff", diff)] : []),
    ...(witness ? [inline(`This compiles with ${versionsOf(change)}:`), block("ts", proof)] : []),
    ...(accept === undefined ? [] : ["If it is intended:", block("sh", [accept])]),
  ];
  return `\n${paragraphs.join("\n\n")}\n`;
}

function item({ waived, severity, message, reason, package: name }: Change): string {
  return `- ${waived ?? severity}, ${code(name)}: ${inline(message)}${reason === null ? "" : ` (${inline(reason)})`}`;
}

/**
 * A sentence as inert text. What it quotes, and any word that is more than letters, goes into a
 * code span: GitHub makes links, mentions and references out of text even when it is escaped.
 */
export function inline(sentence: string): string {
  const pieces = shortened(sentence).split(/(?<=^| )`([^`]+)`(?=[.,:;)]*(?: |$))/);
  const word = (text: string): string => {
    const [, open = "", core = "", close = ""] = /^(\(?)(.*?)([.,:;)]*)$/s.exec(text) ?? [];
    const isPlain = /^(?:[A-Za-z']*|\d+(?:\.\d+)*)$/.test(core);
    return isPlain ? text : `${open}${code(core)}${close}`;
  };
  return pieces
    .map((piece, index) => (index % 2 === 1 ? code(piece) : piece.split(" ").map(word).join(" ")))
    .join("");
}

export function code(text: string): string {
  const content = shortened(text);
  const ticks = fenceFor(content, 1);
  return ticks.length > 1 ? `${ticks} ${content} ${ticks}` : ticks + content + ticks;
}

export function block(language: string, lines: readonly string[]): string {
  const shown =
    lines.length > MAX_BLOCK_LINES
      ? [...lines.slice(0, MAX_BLOCK_LINES - 2), "// ...", ...lines.slice(-1)]
      : lines;
  const content = shown.map(shortened).join("\n");
  const fence = fenceFor(content, 3);
  return `${fence}${language}\n${content}\n${fence}`;
}

function fenceFor(content: string, least: number): string {
  return "`".repeat(Math.max(least, ...(content.match(/`+/g) ?? []).map((run) => run.length + 1)));
}

function shortened(text: string): string {
  const line = printable(text);
  return line.length > MAX_LINE ? `${line.slice(0, MAX_LINE).toWellFormed()}…` : line;
}
