import { printable } from "../../../base/escapes.js";
import type { CheckResult, Witness } from "../../../checker/index.js";
import { isFault, traitsOf } from "../../../checker/internal.js";
import { wrap } from "../../terminal/style.js";
import { SEVERITY_TONES } from "../rules.js";
import { closingLines, paragraphs } from "../summary.js";
import {
  type ShownFinding,
  type FormatContext,
  changesOf,
  counts,
  hasSeveralPackages,
  proofOf,
  proofTitle,
  reachLines,
} from "./changes.js";
import { caveatsOf, verdictsOf } from "./verdict.js";

const INDENT = " ".repeat("compatible  ".length);
const MAX_BRIEF = 8;
const MAX_WITNESS_LINES = 24;

/** The findings, worst first, and a one-line verdict for each comparison at the end. */
export function formatText(result: CheckResult, context: FormatContext): string {
  const isWorkspace = hasSeveralPackages(result);
  // A finding about a package beside its siblings names the package by itself.
  const changes = changesOf(result, context).map((change) =>
    isWorkspace && !isFault(change)
      ? { ...change, message: `${change.package}: ${change.message}` }
      : change,
  );
  const notes = [...caveatsOf(result), ...adviceFor(changes, result)];
  const verdicts = verdictsOf(result);
  const own = changes.filter((change) => !change.inherited);
  const inherited = changes.filter((change) => change.inherited);
  const heading = context.colors.bold(printable(`Already on ${result.base}:`));
  const isFull = (change: ShownFinding): boolean => change.fails || (context.all && counts(change));
  return paragraphs([
    ...own.filter(counts).map((change) => inFull(change, context)),
    inBrief(
      own.filter((change) => !counts(change)),
      context,
    ),
    inherited.length > 0 ? [heading] : [],
    ...inherited.filter(isFull).map((change) => inFull(change, context)),
    inBrief(
      inherited.filter((change) => !isFull(change)),
      context,
    ),
    closingLines(notes, verdicts, context),
  ]);
}

function adviceFor(changes: readonly ShownFinding[], { comparisons }: CheckResult): string[] {
  const worst = changes.find((change) => change.fails && !isFault(change));
  const isTooSmall = changes.some(({ fails, rule }) => fails && traitsOf(rule).scope === "release");
  if (!worst) {
    return isTooSmall
      ? ["`evenkeel release` gives the version that fits, or writes its changeset."]
      : [];
  }
  const isMajor = comparisons.some(
    (each) =>
      each.package === worst.package &&
      each.baseline === worst.baseline &&
      each.allowed === "major",
  );
  if (isMajor) return ["Deprecate what is removed in a release first, or accept its removal."];
  return [
    `\`evenkeel explain ${worst.rule}\` says how to make the change compatibly. For a major release, raise the version, add a changeset, or pass \`--release major\`.`,
  ];
}

function inFull(change: ShownFinding, context: FormatContext): string[] {
  const { colors } = context;
  const { location, entry, before, after, accept } = change;
  const witness = proofOf(change);
  const place = `${location.file}:${location.line}${entry === "." ? "" : `, entry ${entry}`}`;
  const details = [
    colors.dim(printable(place)),
    ...(before === null ? [] : [colors.red(`- ${printable(before)}`)]),
    ...(after === null ? [] : [colors.green(`+ ${printable(after)}`)]),
    ...(witness ? [printable(proofTitle(change)), ...witnessLines(witness, context)] : []),
    ...(witness?.remark ? [printable(witness.remark)] : []),
    ...reachLines(change, context).map((line, index) => (index > 0 ? "  " : "") + printable(line)),
    ...(accept === undefined ? [] : [colors.dim(printable(`If intended: ${accept}`))]),
  ];
  return [...headline(change, context), ...details.map((line) => INDENT + line)];
}

function headline(
  { severity, waived, message, rule }: ShownFinding,
  { colors, width }: FormatContext,
): string[] {
  const label = (waived ?? severity).padEnd(INDENT.length);
  const room = Math.max(width - INDENT.length, 40);
  const lines = wrap(printable(message), room);
  const last = lines.at(-1) ?? "";
  const fits = last.length + rule.length + 2 <= room;
  const tag = " ".repeat(room - rule.length - (fits ? last.length : 0)) + colors.dim(rule);
  const tagged = fits ? [...lines.slice(0, -1), last + tag] : [...lines, tag];
  const paint = colors[waived ? "dim" : SEVERITY_TONES[severity]];
  return tagged.map((line, index) => (index === 0 ? paint(label) : INDENT) + line);
}

function witnessLines(
  { code, error, line }: Witness,
  { colors, width, all }: FormatContext,
): string[] {
  const [first = "", ...causes] = error.split("\n");
  const room = Math.max(width - INDENT.length - 8, 40);
  const remark = [first, ...causes.slice(-1)].flatMap((text) =>
    wrap(printable(text.trim()), room).slice(0, 3),
  );
  const lines = code.split("\n").flatMap((text, index) => {
    const margin = /^ */.exec(text)?.[0] ?? "";
    const remarks =
      index + 1 === line ? remark.map((each) => colors.red(`${margin}// ${each}`)) : [];
    return text === "" ? [] : [printable(text), ...remarks];
  });
  const hidden = all ? 0 : lines.length - MAX_WITNESS_LINES;
  if (hidden > 2) {
    lines.splice(
      MAX_WITNESS_LINES / 2,
      hidden,
      colors.dim(`// ${hidden} more lines; --all shows them`),
    );
  }
  return lines.map((text) => `  ${text}`);
}

function inBrief(changes: readonly ShownFinding[], context: FormatContext): string[] {
  const shown =
    context.all || changes.length <= MAX_BRIEF + 1 ? changes : changes.slice(0, MAX_BRIEF);
  const rest = changes.length - shown.length;
  const more = context.colors.dim(`${INDENT}and ${rest} more that do not fail; --all lists them`);
  return [...shown.flatMap((change) => headline(change, context)), ...(rest > 0 ? [more] : [])];
}
