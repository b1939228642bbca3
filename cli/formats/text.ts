import type { CheckResult, Comparison, Finding, Severity, Witness } from "../../checker/index.js";
import { type Colors, printable, wrap } from "../terminal.js";
import { verdictOf } from "./verdict.js";

export interface TextStyle {
  readonly colors: Colors;
  readonly width: number;
  /** List every compatible and waived finding, and every line of a witness. */
  readonly all: boolean;
}

const INDENT = " ".repeat("compatible  ".length);
const MAX_BRIEF = 8;
const MAX_WITNESS_LINES = 24;

/** Each comparison with its findings, worst first, and a one-line verdict at its end. */
export function formatText(result: CheckResult, style: TextStyle): string {
  const sections = result.comparisons.map((comparison) => {
    const own = result.findings.filter(
      (each) => each.package === comparison.package && each.baseline === comparison.baseline,
    );
    const counts = (finding: Finding): boolean =>
      finding.severity !== "compatible" && !finding.waived;
    const blocks = [
      ...own.filter(counts).map((finding) => inFull(finding, comparison, style)),
      inBrief(
        own.filter((finding) => !counts(finding)),
        style,
      ),
      closing(comparison, own, style),
    ];
    return blocks
      .filter((lines) => lines.length > 0)
      .map((lines) => lines.join("\n"))
      .join("\n\n");
  });
  return `${sections.join("\n\n")}\n`;
}

export function paintSeverity(colors: Colors, severity: Severity): (text: string) => string {
  return { breaking: colors.red, risky: colors.yellow, compatible: colors.green }[severity];
}

function inFull(finding: Finding, comparison: Comparison, style: TextStyle): string[] {
  const { colors } = style;
  const { location, entry, before, after, witness } = finding;
  const place = `${location.file}:${location.line}${entry === "." ? "" : `, entry ${entry}`}`;
  const details = [
    colors.dim(printable(place)),
    ...(before === null ? [] : [colors.red(`- ${printable(before)}`)]),
    ...(after === null ? [] : [colors.green(`+ ${printable(after)}`)]),
    ...(witness ? witnessLines(witness, comparison, style) : []),
  ];
  return [...headline(finding, style), ...details.map((line) => INDENT + line)];
}

function headline(
  { severity, waived, message, rule }: Finding,
  { colors, width }: TextStyle,
): string[] {
  const label = (waived ?? severity).padEnd(INDENT.length);
  const room = Math.max(width - INDENT.length, 40);
  const lines = wrap(printable(message), room);
  const last = lines.at(-1) ?? "";
  const fits = last.length + rule.length + 2 <= room;
  const tag = " ".repeat(room - rule.length - (fits ? last.length : 0)) + colors.dim(rule);
  const tagged = fits ? [...lines.slice(0, -1), last + tag] : [...lines, tag];
  const paint = waived ? colors.dim : paintSeverity(colors, severity);
  return tagged.map((line, index) => (index === 0 ? paint(label) : INDENT) + line);
}

function witnessLines(
  { code, error, line }: Witness,
  { baseline, version }: Comparison,
  { colors, width, all }: TextStyle,
): string[] {
  const [first = "", ...causes] = error.split("\n");
  const remark = [first, ...causes.slice(-1)].flatMap((text) =>
    wrap(printable(text.trim()), Math.max(width - INDENT.length - 8, 40)),
  );
  const lines = code.split("\n").flatMap((text, index) => {
    if (text === "") return [];
    const margin = /^ */.exec(text)?.[0] ?? "";
    const remarks =
      index + 1 === line ? remark.slice(0, 6).map((each) => colors.red(`${margin}// ${each}`)) : [];
    return [printable(text), ...remarks];
  });
  const hidden = all ? 0 : lines.length - MAX_WITNESS_LINES;
  if (hidden > 2)
    lines.splice(
      MAX_WITNESS_LINES / 2,
      hidden,
      colors.dim(`// ${hidden} more lines; --all shows them`),
    );
  const versions =
    baseline === version ? "the baseline and fails now" : `${baseline} and fails with ${version}`;
  return [printable(`This compiles with ${versions}:`), ...lines.map((text) => `  ${text}`)];
}

function inBrief(findings: readonly Finding[], style: TextStyle): string[] {
  const shown =
    style.all || findings.length <= MAX_BRIEF + 1 ? findings : findings.slice(0, MAX_BRIEF);
  const rest = findings.length - shown.length;
  const more = style.colors.dim(`${INDENT}and ${rest} more that do not count; --all lists them`);
  return [...shown.flatMap((finding) => headline(finding, style)), ...(rest > 0 ? [more] : [])];
}

function closing(
  comparison: Comparison,
  findings: readonly Finding[],
  { colors, width }: TextStyle,
): string[] {
  const { notes, line } = verdictOf(comparison, findings);
  const paint = comparison.ok ? colors.green : colors.red;
  return [
    ...notes.flatMap((note) => wrap(printable(note), width)),
    colors.bold(paint(printable(line))),
  ];
}
