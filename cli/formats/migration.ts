import { isatty } from "node:tty";
import type { MigrateResult } from "../../codemods/index.js";
import { type Colors, colorsFor, defused, print, printable, wrap } from "../terminal.js";

const LABEL_WIDTH = 10;

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** A labelled line, with its explanation wrapped below it. */
export function entry(
  label: string,
  paint: Colors["red"],
  head: string,
  detail: string,
  width: number,
): string[] {
  const margin = " ".repeat(LABEL_WIDTH);
  const lines = detail === "" ? [] : wrap(printable(detail), width - LABEL_WIDTH);
  return [paint(label.padEnd(LABEL_WIDTH)) + head, ...lines.map((line) => margin + line)];
}

export function migrationLines(result: MigrateResult, colors: Colors, width: number): string[] {
  const { changed, manual, skipped, diff } = result;
  const tagged = (place: string, tag: string): string =>
    `${printable(place)}  ${colors.dim(printable(tag))}`;
  const rulesOf = (rules: readonly string[]): string =>
    rules.length > 3
      ? `${rules.slice(0, 2).join(", ")} and ${rules.length - 2} more rules`
      : rules.join(", ");
  return [
    ...(diff ? [] : changed).flatMap(({ file, rules }) =>
      entry("changed", colors.green, tagged(file, rulesOf(rules)), "", width),
    ),
    ...manual.flatMap(({ file, line, rule, message }) =>
      entry("manual", colors.yellow, tagged(`${file}:${line}`, rule), message, width),
    ),
    ...skipped.flatMap(({ file, reason }) =>
      entry("skipped", colors.red, printable(file), reason, width),
    ),
  ];
}

export function formatMigration(
  result: MigrateResult,
  colors: Colors,
  width: number = 100,
): string {
  const { changed, manual, skipped, migrations, diff } = result;
  const lines = migrationLines(result, colors, width);
  const [first] = migrations;
  const isRepeat = migrations.some(({ alreadyRun }) => alreadyRun.length > 0);
  const counts = [
    `${counted(changed.length, "file")} ${diff ? "would change" : "changed"}`,
    ...(manual.length > 0 ? [`${counted(manual.length, "site")} to do by hand`] : []),
    ...(skipped.length > 0 ? [`${counted(skipped.length, "file")} skipped`] : []),
  ];
  const advice = [
    ...(isRepeat
      ? ["Rules that .evenkeel/applied.json lists were not run again; --again runs them."]
      : []),
    ...(changed.length > 0 && !diff
      ? [
          "Commit .evenkeel/applied.json with the changes. `evenkeel migrate --undo` takes them back.",
        ]
      : []),
  ];
  const subject = first ? `${first.package} ${first.from} to ${migrations.at(-1)?.to}: ` : "";
  const paint = manual.length + skipped.length > 0 ? colors.yellow : colors.green;
  const verdict = wrap(printable(`${subject}${counts.join(", ")}.`), width).map((line) =>
    colors.bold(paint(line)),
  );
  return defused(
    [
      ...lines,
      ...(lines.length > 0 ? [""] : []),
      ...advice.flatMap((each) => wrap(each, width)),
      ...verdict,
      "",
    ].join("\n"),
  );
}

/** A pipe gets the bytes as they are, for `git apply`. A terminal gets colours, and no control characters. */
export function printDiff(diff: Uint8Array): void {
  const colors = colorsFor(process.stdout);
  if (!colors.isColorSupported && !isatty(process.stdout.fd)) {
    return void process.stdout.write(diff);
  }
  const paint = (line: string): string => {
    const text = line.replace(/\r$/, "").split("\t").map(printable).join("\t");
    if (/^(?:diff |--- [a/"]|\+\+\+ [b/"])/.test(line)) return colors.bold(text);
    if (line.startsWith("@@")) return colors.cyan(text);
    if (line.startsWith("+")) return colors.green(text);
    return line.startsWith("-") ? colors.red(text) : text;
  };
  print(Buffer.from(diff).toString().split("\n").map(paint).join("\n"));
}
