import { diffLines } from "diff";
import { groupBy } from "../../checker/lists.js";
import { relativePath } from "../../checker/sources/disk.js";
import { MARKER } from "../engine/edits/comments.js";
import type { Tree } from "../engine/project/tree.js";
import type { ManualItem } from "../engine/result.js";
import { lineMapper } from "../engine/writing/diff.js";
import type { Caution, Impact } from "./result.js";
import type { Touch } from "./touches.js";
import { type Diagnosis, newErrors } from "./type-check.js";

export interface Evidence {
  /** The project as the migrations have left it. */
  readonly tree: Tree;
  readonly cwd: string;
  readonly touches: readonly Touch[];
  /** By their lines before the migration. */
  readonly manual: readonly ManualItem[];
  readonly before: readonly Diagnosis[];
  readonly after: readonly Diagnosis[];
}

export interface Assessment {
  readonly impact: readonly Impact[];
  readonly cautions: readonly Caution[];
  /** Each new error, with the line that it had before the migration. */
  readonly errors: readonly (Diagnosis & { readonly lineBefore: number })[];
}

type Span = readonly [first: number, last: number];

const DIRECT: readonly Touch["weight"][] = ["provable", "certain"];

/** Joins what the checker, the rules and the compiler each know of a line. */
export async function assess({
  tree,
  cwd,
  touches,
  manual,
  before,
  after,
}: Evidence): Promise<Assessment> {
  const named = (file: string): string => relativePath(cwd, file);
  const changed = tree.changes().map(({ file }) => file);
  const mappers = new Map<string, (line: number) => number>();
  for (const file of changed) {
    mappers.set(file, await lineMapper(tree.read(file) ?? "", tree.original(file) ?? ""));
  }
  const lineBefore = (file: string, line: number): number => mappers.get(file)?.(line) ?? line;
  const byFile = new Map(
    groupBy(touches, ({ file }) => file).map((group) => [named(group[0]?.file ?? ""), group]),
  );
  const changeAt = (file: string, [first, last]: Span): string | null =>
    byFile
      .get(file)
      ?.find(({ line, weight }) => DIRECT.includes(weight) && line >= first && line <= last)
      ?.message ?? null;

  const errors = newErrors(before, after, lineBefore).map((error) => ({
    ...error,
    lineBefore: lineBefore(error.file, error.line),
  }));
  const broken = errors.flatMap(
    ({ file, span, names, code, message, lineBefore: line }): Impact | [] => {
      const [first = line, last = line] = span.map((each) => lineBefore(file, each));
      // An import fails along with the uses of its name, for which the manual items stand.
      const kin = byFile.get(named(file))?.filter((touch) => names.includes(touch.name)) ?? [];
      const isImport = [2305, 2724].includes(code);
      const isKnown = manual.some(
        (item) =>
          item.file === named(file) &&
          ((item.line >= first && item.line <= last) ||
            (isImport && kin.some((touch) => touch.line === item.line))),
      );
      const explains = (touch: Touch): boolean =>
        touch.weight === "nearby"
          ? message.includes(`'${touch.name}'`)
          : touch.line >= first && touch.line <= last && names.includes(touch.name);
      const change = byFile.get(named(file))?.find(explains)?.message ?? null;
      return isKnown ? [] : { file: named(file), line, status: "not-covered", message, change };
    },
  );
  const byHand = manual.map(({ file, line, message }): Impact => ({
    file,
    line,
    status: "manual",
    message,
    change: changeAt(file, [line, line]),
  }));
  const rewritten = changed
    .filter((file) => tree.rulesOf(file).some((rule) => rule !== "upgrade"))
    .flatMap((file) =>
      rewrittenLines(tree.original(file) ?? "", tree.read(file) ?? "").map((span): Impact => ({
        file: named(file),
        line: span[0],
        status: "automatic",
        message: "A rule rewrites it.",
        change: changeAt(named(file), span),
      })),
    );
  const known = new Set(
    [...broken, ...byHand, ...rewritten].map(({ file, line }) => `${file}:${line}`),
  );
  const unsettled = (weight: Touch["weight"]): Caution[] =>
    groupBy(
      touches.filter((each) => each.weight === weight),
      (each) => `${each.file}:${each.line} ${each.message}`,
    )
      .flatMap(([first]) =>
        first ? { file: named(first.file), line: first.line, message: first.message } : [],
      )
      .filter(({ file, line }) => !known.has(`${file}:${line}`));
  const atRunTime = unsettled("certain").map(({ message, ...place }): Impact => ({
    ...place,
    status: "not-covered",
    message: "It will fail when it runs.",
    change: message,
  }));
  const inOrder = (a: Caution, b: Caution): number =>
    a.file.localeCompare(b.file, "en") || a.line - b.line;
  return {
    impact: [[...broken, ...atRunTime], byHand, rewritten].flatMap((group) =>
      group.toSorted(inOrder),
    ),
    cautions: unsettled("caution").toSorted(inOrder),
    errors,
  };
}

/** The old lines that changed, each as a span, and the places of new lines that are no TODO. */
function rewrittenLines(before: string, after: string): Span[] {
  const spans: Span[] = [];
  const parts = diffLines(before, after);
  let line = 1;
  for (const [index, { added, removed, count, value }] of parts.entries()) {
    const isNews =
      added &&
      !parts[index - 1]?.removed &&
      value
        .trimEnd()
        .split("\n")
        .some((each) => !each.includes(MARKER));
    if (isNews) spans.push([line, line]);
    for (let each = line; removed && each < line + count; each += 1) spans.push([each, each]);
    if (!added) line += count;
  }
  return spans;
}
