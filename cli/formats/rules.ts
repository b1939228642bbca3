import type { Rule, Severity } from "../../checker/index.js";
import { type Style, type Tone, wrap } from "../terminal/style.js";
import { paragraphs } from "./summary.js";

export const SEVERITY_TONES: Readonly<Record<Severity, Tone>> = {
  breaking: "red",
  risky: "yellow",
  compatible: "green",
};

export function formatRule(rule: Rule, { colors, width }: Style): string {
  const paint = (line: string): string => {
    if (line.startsWith("-")) return colors.red(line);
    return line.startsWith("+") ? colors.green(line) : line;
  };
  return paragraphs([
    [`${colors.bold(rule.id)}  ${colors[SEVERITY_TONES[rule.severity]](rule.severity)}`],
    wrap(`${rule.summary} ${rule.explanation}`, width),
    exampleLines(rule).map((line) => `  ${paint(line)}`),
    wrap(`What to do: ${rule.remedy}`, width),
  ]);
}

/** The rules under their severities, worst first. */
export function formatRuleList(rules: readonly Rule[], { colors, width }: Style): string {
  const column = Math.max(...rules.map((rule) => rule.id.length)) + 2;
  const linesOf = ({ id, summary }: Rule): string[] =>
    wrap(summary, width - column).map(
      (line, index) => (index === 0 ? id : "").padEnd(column) + line,
    );
  return paragraphs(
    Object.entries(SEVERITY_TONES).map(([severity, tone]) => [
      colors.bold(colors[tone](`${severity}:`)),
      ...rules.filter((rule) => rule.severity === severity).flatMap(linesOf),
    ]),
  );
}

/** The rule reference of the docs. */
export function formatRuleReference(rules: readonly Rule[]): string {
  const rows = rules.map(
    ({ id, severity, summary }) =>
      `| [${id}](#${id}) | ${severity} | ${summary.replaceAll("|", "\\|")} |`,
  );
  const sections = rules.map((rule) => [
    `## ${rule.id}`,
    `${rule.summary} ${rule.explanation}`,
    ["```diff", ...exampleLines(rule), "```"].join("\n"),
    `What to do: ${rule.remedy}`,
  ]);
  const blocks = [
    "<!-- Written by `npm run generate` from checker/rules. -->",
    "# Rules",
    "Each finding names one of these rules. `evenkeel explain RULE` prints the same text. A breaking rule " +
      "gives a risky finding where only a [contrived program](compatibility.md#contrived-programs) is affected.",
    ["| Rule | Severity | Meaning |", "| --- | --- | --- |", ...rows].join("\n"),
    ...sections.flat(),
  ];
  return `${blocks.join("\n\n")}\n`;
}

/** The files of the example that differ, as a diff. */
function exampleLines({ example: { before, after } }: Rule): string[] {
  const files = [...new Set([...Object.keys(before), ...Object.keys(after)])];
  return files
    .filter((file) => before[file] !== after[file])
    .flatMap((file) => {
      const [old = [], next = []] = [before[file], after[file]].map((text) => text?.split("\n"));
      const removed = old.filter((line) => !next.includes(line)).map((line) => `- ${line}`);
      const rest = next.map((line) => `${old.includes(line) ? " " : "+"} ${line}`);
      const firstChange = old.findIndex((line) => !next.includes(line));
      return [`  // ${file}`, ...rest.toSpliced(Math.max(firstChange, 0), 0, ...removed)];
    });
}
