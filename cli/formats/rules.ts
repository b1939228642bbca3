import type { Rule } from "../../checker/index.js";
import { type Colors, wrap } from "../terminal.js";
import { paintSeverity } from "./text.js";

interface Style {
  readonly colors: Colors;
  readonly width: number;
}

export function formatRule(rule: Rule, { colors, width }: Style): string {
  const paint = (line: string): string => {
    if (line.startsWith("-")) return colors.red(line);
    return line.startsWith("+") ? colors.green(line) : line;
  };
  const paragraphs = [
    [`${colors.bold(rule.id)}  ${paintSeverity(colors, rule.severity)(rule.severity)}`],
    wrap(`${rule.summary} ${rule.explanation}`, width),
    exampleLines(rule).map((line) => `  ${paint(line)}`),
    wrap(`What to do: ${rule.remedy}`, width),
  ];
  return `${paragraphs.map((lines) => lines.join("\n")).join("\n\n")}\n`;
}

export function formatRuleList(rules: readonly Rule[], { colors, width }: Style): string {
  const column = Math.max(...rules.map((rule) => rule.id.length)) + 2;
  const lines = rules.flatMap(({ id, severity, summary }) =>
    wrap(summary, width - column).map(
      (line, index) =>
        paintSeverity(colors, severity)((index === 0 ? id : "").padEnd(column)) + line,
    ),
  );
  return `${lines.join("\n")}\n`;
}

/** The rule reference of the docs. */
export function formatRuleReference(rules: readonly Rule[]): string {
  const rows = rules.map(
    ({ id, severity, summary }) => `| [${id}](#${id}) | ${severity} | ${summary} |`,
  );
  const sections = rules.map((rule) => [
    `## ${rule.id}`,
    `${rule.summary} ${rule.explanation}`,
    ["```diff", ...exampleLines(rule), "```"].join("\n"),
    `What to do: ${rule.remedy}`,
  ]);
  const paragraphs = [
    "<!-- Written by `npm run generate` from checker/rules. -->",
    "# Rules",
    "Each finding names one of these rules. `evenkeel explain RULE` prints the same text. A breaking rule " +
      "gives a risky finding where only a [hand-built value](compatibility.md#severities) is affected.",
    ["| Rule | Severity | Meaning |", "| --- | --- | --- |", ...rows].join("\n"),
    ...sections.flat(),
  ];
  return `${paragraphs.join("\n\n")}\n`;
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
