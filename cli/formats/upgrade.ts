import { groupBy } from "../../checker/lists.js";
import type { Impact, UpgradeResult } from "../../codemods/index.js";
import { type Colors, defused, printable, wrap } from "../terminal.js";
import { block, code, fitting, inline } from "./markdown.js";
import { counted } from "./migration.js";

interface Row {
  readonly label: "not covered" | "manual" | "skipped" | "caution" | "automatic";
  readonly place: string;
  readonly details: readonly string[];
}

const LABEL_WIDTH = "not covered  ".length;

export function formatUpgrade(
  result: UpgradeResult,
  name: string,
  colors: Colors,
  width: number = 100,
): string {
  const paints = {
    "not covered": colors.red,
    manual: colors.yellow,
    skipped: colors.red,
    caution: colors.yellow,
    automatic: colors.green,
  };
  const margin = " ".repeat(LABEL_WIDTH);
  const lines = rowsOf(result).flatMap(({ label, place, details }) => [
    paints[label](label.padEnd(LABEL_WIDTH)) + printable(place),
    ...details
      .flatMap((detail) => wrap(printable(detail), width - LABEL_WIDTH))
      .map((line) => margin + line),
  ]);
  const paint = result.ok ? colors.green : colors.yellow;
  const verdict = wrap(printable(verdictOf(result, name)), width).map((line) =>
    colors.bold(paint(line)),
  );
  const advice =
    result.diff || result.moves.length === 0
      ? []
      : ["`evenkeel migrate --undo` takes the upgrade back."];
  return defused(
    [...lines, ...(lines.length > 0 ? [""] : []), ...advice, ...verdict, ""].join("\n"),
  );
}

/** For a pull request's comment. */
export function formatUpgradeMarkdown(result: UpgradeResult, name: string): string {
  const sections = groupBy(rowsOf(result), ({ label }) => label).flatMap((rows) => [
    `\n### ${rows[0]?.label.replace(/^./, (letter) => letter.toUpperCase())}\n\n`,
    ...rows.map(({ place, details }) => `- ${[code(place), ...details.map(inline)].join(" · ")}\n`),
  ]);
  const diff = result.diff?.length
    ? Buffer.from(result.diff).toString().trimEnd().split(/\r?\n/)
    : [];
  return fitting(
    [
      `## evenkeel upgrade\n\n${result.ok ? "✅" : "❌"} ${inline(verdictOf(result, name))}\n`,
      ...(result.failure === null ? [] : [`\n${block("text", result.failure.split("\n"))}\n`]),
      ...sections,
      ...(diff.length > 0 ? [`\n### Changes\n\n${block("diff", diff)}\n`] : []),
    ],
    "The text format shows them.",
  );
}

/** After a real run, what is left to do is listed by the lines that the files have now. */
function rowsOf({ impact, manual, typeErrors, skipped, cautions, diff }: UpgradeResult): Row[] {
  const withStatus = (status: Impact["status"]): Impact[] =>
    impact.filter((each) => each.status === status);
  const errors = [...typeErrors];
  const lineNow = ({ file, line, message }: Impact): number => {
    const index = diff
      ? -1
      : errors.findIndex((each) => each.file === file && each.message === message);
    return (index < 0 ? undefined : errors.splice(index, 1)[0]?.line) ?? line;
  };
  return [
    ...withStatus("not-covered").map((each): Row => ({
      label: "not covered",
      place: `${each.file}:${lineNow(each)}`,
      details: [each.change ?? [], each.message].flat(),
    })),
    ...manual.map(({ file, line, rule, message }): Row => ({
      label: "manual",
      place: `${file}:${line}`,
      details: [`${message} (${rule})`],
    })),
    ...skipped.map(({ file, reason }): Row => ({
      label: "skipped",
      place: file,
      details: [reason],
    })),
    ...cautions.map(({ file, line, message }): Row => ({
      label: "caution",
      place: `${file}:${line}`,
      details: [message],
    })),
    ...groupBy(withStatus("automatic"), ({ file }) => file).map((group): Row => {
      const lines = [...new Set(group.map(({ line }) => line))];
      const shown =
        lines.length > 8
          ? `${lines.slice(0, 6).join(", ")} and ${lines.length - 6} more`
          : lines.join(", ");
      return {
        label: "automatic",
        place: `${group[0]?.file}:${shown}`,
        details: diff ? [...new Set(group.flatMap(({ change }) => change ?? []))].slice(0, 5) : [],
      };
    }),
  ];
}

function verdictOf({ moves, impact, skipped, diff, failure }: UpgradeResult, name: string): string {
  if (moves.length === 0) {
    return `${name} is at that version already. If the code is for an older one, name that with --from.`;
  }
  const count = (status: Impact["status"]): number =>
    impact.filter((each) => each.status === status).length;
  const counts = [
    [
      count("automatic"),
      `${counted(count("automatic"), "line")} ${diff ? "would be " : ""}rewritten`,
    ],
    [count("manual"), `${count("manual")} to do by hand`],
    [count("not-covered"), `${count("not-covered")} not covered`],
    [skipped.length, `${counted(skipped.length, "file")} skipped`],
  ].flatMap(([number, text]) => (number === 0 ? [] : String(text)));
  const subject = moves.map((move) => `${move.package} ${move.from} to ${move.to}`).join(", ");
  const done = failure === null ? "Upgraded." : "Kept, although it failed.";
  return `${subject}: ${counts.join(", ") || "no change touches this project's code"}. ${diff ? "Nothing was written." : done}`;
}
