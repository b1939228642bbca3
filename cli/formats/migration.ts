import type { MigrateResult, UndoResult } from "../../codemods/index.js";
import { type Row, type Summary, counted } from "./summary.js";

export function migrationSummary(result: MigrateResult): Summary {
  const { changed, diff } = result;
  // In a dry run, the diff shows the files.
  const written = (diff ? [] : changed).map(({ file, rules }): Row => ({
    label: "changed",
    tone: "green",
    subject: file,
    tag: abridged(rules, 2, "rules"),
  }));
  return {
    rows: [...written, ...remainingRows(result)],
    notes: notesOf(result),
    verdict: { tone: result.ok ? "green" : "yellow", line: verdictOf(result) },
  };
}

export function undoSummary({ restored, reinstalled }: UndoResult): Summary {
  const rows = restored.map((subject): Row => ({ label: "restored", tone: "green", subject }));
  if (reinstalled !== null) rows.push({ label: "ran", tone: "green", subject: reinstalled });
  return { rows, verdict: { tone: "green", line: "The last run is undone." } };
}

/** What a migration leaves to be done by hand. */
export function remainingRows({ manual, skipped }: MigrateResult): Row[] {
  return [
    ...manual.map(({ file, line, rule, message }): Row => ({
      label: "manual",
      tone: "yellow",
      subject: `${file}:${line}`,
      tag: rule,
      details: [message],
    })),
    ...skipped.map(({ file, reason }): Row => ({
      label: "skipped",
      tone: "red",
      subject: file,
      details: [reason],
    })),
  ];
}

/** The first few items, and a count of the rest where that is shorter. */
export function abridged(
  items: readonly (string | number)[],
  most: number,
  plural: string,
): string {
  if (items.length <= most + 1) return items.join(", ");
  return `${items.slice(0, most).join(", ")} and ${items.length - most} more ${plural}`;
}

function notesOf({ changed, migrations, diff }: MigrateResult): string[] {
  const isRepeat = migrations.some(({ alreadyRun }) => alreadyRun.length > 0);
  const repeating =
    "Rules that .evenkeel/applied.json lists were not run again; --again runs them.";
  const committing =
    "Commit .evenkeel/applied.json with the changes. `evenkeel migrate --undo` takes them back.";
  return [...(isRepeat ? [repeating] : []), ...(changed.length > 0 && !diff ? [committing] : [])];
}

function verdictOf({ changed, manual, skipped, migrations, diff }: MigrateResult): string {
  const [first] = migrations;
  const subject = first ? `${first.package} ${first.from} to ${migrations.at(-1)?.to}: ` : "";
  const counts = [
    `${counted(changed.length, "file")} ${diff ? "would change" : "changed"}`,
    ...(manual.length > 0 ? [`${counted(manual.length, "site")} to do by hand`] : []),
    ...(skipped.length > 0 ? [`${counted(skipped.length, "file")} skipped`] : []),
  ];
  return `${subject}${counts.join(", ")}.`;
}
