import { block, code, fitting, inline } from "../../../base/markdown.js";
import type { CheckResult } from "../../../checker/index.js";
import {
  type ShownFinding,
  type FormatContext,
  changesOf,
  counts,
  fileOf,
  isNews,
  proofLines,
  proofOf,
  proofTitle,
  reachLines,
} from "./changes.js";
import { caveatsOf, failuresOf, staleNotesOf, verdictsOf } from "./verdict.js";

const MARKS = { green: "✅", yellow: "⚠️", red: "❌" } as const;

/** A pull-request comment or a job summary. What does not fit is counted at the end. */
export function formatMarkdown(result: CheckResult, context: FormatContext): string {
  const changes = changesOf(result, context);
  const notes = [
    ...failuresOf(result),
    ...caveatsOf(result),
    ...staleNotesOf(result),
    ...result.warnings,
  ];
  const verdicts = verdictsOf(result).toSorted(
    (a, b) => Number(b.tone === "red") - Number(a.tone === "red"),
  );
  const others = changes.filter((change) => !counts(change) && !change.inherited);
  const inherited = changes.filter((change) => change.inherited);
  const passes = verdicts.some(({ tone }) => tone === "yellow") ? "passes, with gaps" : "passes";
  const pieces = [
    `## evenkeel: ${result.ok ? passes : "fails"}\n\n`,
    ...verdicts.map((verdict) => `- ${MARKS[verdict.tone]} ${inline(verdict.line)}\n`),
    ...changes.filter(isNews).map((change) => section(change, context)),
    ...list("Notes", notes.map(inline)),
    ...list("Other changes", others.map(item)),
    ...list(`Already on ${code(result.base ?? "")}`, inherited.map(item)),
  ];
  return fitting(pieces, "`evenkeel check --all` shows them.");
}

/** What stands in for a result when the check could not be run. */
export function formatFailure(reason: string): string {
  const [first = "", ...output] = reason.split("\n");
  const details = output.length > 0 ? [`\n${block("text", output)}\n`] : [];
  return fitting(["## evenkeel: could not check\n\n", `${inline(first)}\n`, ...details], "");
}

/** The heading goes with the first item, so that it never stands alone. */
function list(heading: string, items: readonly string[]): string[] {
  return items.map((text, index) => `${index === 0 ? `\n### ${heading}\n\n` : ""}- ${text}\n`);
}

function section(change: ShownFinding, context: FormatContext): string {
  const { before, after, accept, location } = change;
  const witness = proofOf(change);
  const [heading, ...places] = reachLines(change, context).map(inline);
  const diff = [before === null ? [] : `- ${before}`, after === null ? [] : `+ ${after}`].flat();
  const paragraphs = [
    `### ${change.severity}: ${inline(change.message)}`,
    [change.package, `${fileOf(change, context)}:${location.line}`, change.rule]
      .map(code)
      .join(" · "),
    ...(diff.length > 0 ? [block("diff", diff)] : []),
    ...(witness ? [inline(proofTitle(change)), block("ts", proofLines(witness))] : []),
    ...(heading ? [heading, places.map((place) => `- ${place}`).join("\n")] : []),
    ...(accept === undefined ? [] : ["If it is intended:", block("sh", [accept])]),
  ];
  return `\n${paragraphs.join("\n\n")}\n`;
}

function item({ waived, severity, message, reason, package: name }: ShownFinding): string {
  const why = reason === null ? "" : ` (${inline(reason)})`;
  return `${waived ?? severity}, ${code(name)}: ${inline(message)}${why}`;
}
