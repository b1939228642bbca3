import { diffLines } from "diff";
import { relativePath } from "../../base/files/paths.js";
import { groupBy } from "../../base/lists.js";
import { MARKER } from "../engine/edits/comments.js";
import type { FileTree } from "../engine/project/tree.js";
import type { ManualItem } from "../engine/result.js";
import { lineMapper } from "../engine/writing/diff.js";
import type { AffectedUse } from "./affected-use.js";
import { RANGE_RULE } from "./manifests.js";
import type { Caution, Impact } from "./result.js";
import { type CompilerError, newErrors } from "./type-check.js";

export interface Evidence {
  /** The project as the migrations have left it. */
  readonly tree: FileTree;
  readonly cwd: string;
  readonly affected: readonly AffectedUse[];
  /** By their lines before the migration. */
  readonly manual: readonly ManualItem[];
  readonly before: readonly CompilerError[];
  readonly after: readonly CompilerError[];
}

export interface Assessment {
  readonly impact: readonly Impact[];
  readonly cautions: readonly Caution[];
  /** Each new error, with the line that it had before the migration. */
  readonly errors: readonly (CompilerError & { readonly lineBefore: number })[];
}

type Span = readonly [first: number, last: number];

const DIRECT: readonly AffectedUse["weight"][] = ["provable", "certain"];

/** The codes for a name that a module does not export. */
const MISSING_EXPORT = [2305, 2724];

/** Where a line of a migrated file was before. */
type LineBefore = (file: string, line: number) => number;

/** The evidence, with each file's affected uses under its name from `cwd`. */
interface Case extends Evidence {
  readonly affectedByFile: ReadonlyMap<string, readonly AffectedUse[]>;
  readonly lineBefore: LineBefore;
}

/** Joins what the checker, the rules and the compiler each know of a line. */
export async function assess(evidence: Evidence): Promise<Assessment> {
  const { tree, cwd, affected, before, after } = evidence;
  const lineBefore = await linesBefore(tree);
  const groups = groupBy(affected, ({ file }) => file);
  const affectedByFile = new Map(
    groups.map((group) => [relativePath(cwd, group[0]?.file ?? ""), group]),
  );
  const all = { ...evidence, affectedByFile, lineBefore };
  const errors = newErrors(before, after, lineBefore).map((error) => ({
    ...error,
    lineBefore: lineBefore(error.file, error.line),
  }));
  const broken = errors.flatMap((error) => notCovered(error, all) ?? []);
  const [manual, automatic] = [byHand(all), byRule(all)];
  const known = [...broken, ...manual, ...automatic];
  const atRunTime = unsettled("certain", known, all).map(({ message, ...place }): Impact => ({
    ...place,
    status: "not-covered",
    message: "It will fail when it runs.",
    change: message,
  }));
  return {
    impact: [[...broken, ...atRunTime], manual, automatic].flatMap((each) =>
      each.toSorted(inOrder),
    ),
    cautions: unsettled("caution", known, all).toSorted(inOrder),
    errors,
  };
}

async function linesBefore(tree: FileTree): Promise<LineBefore> {
  const mappers = new Map<string, (line: number) => number>();
  for (const { file } of tree.changes()) {
    mappers.set(file, await lineMapper(tree.read(file) ?? "", tree.original(file) ?? ""));
  }
  return (file, line) => mappers.get(file)?.(line) ?? line;
}

/** Nothing if a manual item stands for the error. */
function notCovered(
  error: CompilerError,
  { cwd, manual, affectedByFile, lineBefore }: Case,
): Impact | undefined {
  const { names, quotedNames, code, message } = error;
  const file = relativePath(cwd, error.file);
  const back = (line: number): number => lineBefore(error.file, line);
  const span: Span = [back(error.span[0]), back(error.span[1])];
  const affected = affectedByFile.get(file) ?? [];
  // An import fails along with the uses of its name, for which the manual items stand.
  const uses = MISSING_EXPORT.includes(code)
    ? affected.filter(({ name }) => names.includes(name))
    : [];
  const standsFor = (item: ManualItem): boolean =>
    item.file === file && (holds(span, item.line) || uses.some(({ line }) => line === item.line));
  if (manual.some(standsFor)) return undefined;
  const explains = ({ weight, name, line }: AffectedUse): boolean =>
    weight === "nearby" ? quotedNames.includes(name) : holds(span, line) && names.includes(name);
  const change = affected.find(explains)?.message ?? null;
  return { file, line: back(error.line), status: "not-covered", message, change };
}

function byHand({ manual, affectedByFile }: Case): Impact[] {
  return manual.map(({ file, line, message }) => ({
    file,
    line,
    status: "manual",
    message,
    change: changeAt(line, affectedByFile.get(file)),
  }));
}

function byRule({ tree, cwd, affectedByFile }: Case): Impact[] {
  return tree.changes().flatMap(({ file: place }) => {
    if (tree.rulesOf(place).every((rule) => rule === RANGE_RULE)) return [];
    const file = relativePath(cwd, place);
    return rewrittenLines(tree.original(place) ?? "", tree.read(place) ?? "").map(
      (line): Impact => ({
        file,
        line,
        status: "automatic",
        message: "A rule rewrites it.",
        change: changeAt(line, affectedByFile.get(file)),
      }),
    );
  });
}

/** The affected uses of one weight, each once, on the lines that nothing else speaks of. */
function unsettled(
  weight: AffectedUse["weight"],
  known: readonly Impact[],
  { cwd, affected }: Case,
): Caution[] {
  const lines = new Set(known.map(({ file, line }) => `${file}:${line}`));
  const open = affected
    .filter((each) => each.weight === weight)
    .map(({ file, line, message }) => ({ file: relativePath(cwd, file), line, message }))
    .filter(({ file, line }) => !lines.has(`${file}:${line}`));
  return [...new Map(open.map((each) => [JSON.stringify(each), each])).values()];
}

function changeAt(line: number, affected: readonly AffectedUse[] = []): string | null {
  return (
    affected.find((each) => DIRECT.includes(each.weight) && each.line === line)?.message ?? null
  );
}

function holds([first, last]: Span, line: number): boolean {
  return line >= first && line <= last;
}

function inOrder(a: Caution, b: Caution): number {
  return a.file.localeCompare(b.file, "en") || a.line - b.line;
}

/** The old lines that changed, and the places of new lines that are no TODO. */
function rewrittenLines(before: string, after: string): number[] {
  const lines: number[] = [];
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
    if (isNews) lines.push(line);
    for (let each = line; removed && each < line + count; each += 1) lines.push(each);
    if (!added) line += count;
  }
  return lines;
}
