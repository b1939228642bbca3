// Turns all that the rules have asked of one file into its new text.

import { ts } from "../../../base/compiler/typescript.js";
import { commentPlace, commentsAbove, todo } from "../edits/comments.js";
import { type Edit, insertion, isNeed } from "../edits/edit.js";
import { FileEdits, type Report } from "../edits/file-edits.js";
import { nest, type Nested, Survivors } from "../edits/nest.js";
import { withoutSharedSpace } from "../edits/removal.js";
import { render } from "../edits/render.js";
import { indentAt, styleOf } from "../edits/style.js";
import { planImports, type FinishContext } from "../imports/plan.js";
import { canDeclare, NAME } from "../syntax/names.js";

export interface Finished {
  readonly text: string;
  readonly rules: ReadonlySet<string>;
  /** Only names changed, so the text cannot have a new syntax error. */
  readonly isRespelled: boolean;
  /** Each report that stands, with its line before and after the edits. */
  readonly reports: readonly { report: Report; before: number; after: number }[];
}

/** Brackets the number of a report while the text is rendered. No source holds these characters. */
const ANCHOR = /\uFDD0(\d+)\uFDD1/g;

/** Settles which edits stand, plans the imports that those need, and renders the text. */
export function finishFile(fileEdits: FileEdits, finishing: FinishContext): Finished {
  const { text } = fileEdits.file;
  const removals = fileEdits.itemRemovals();
  const arrange = (edits: readonly Edit[]): Nested[] =>
    nest(withoutSharedSpace(edits, text), finishing.resolveConflict);
  const survivors = new Survivors(arrange([...fileEdits.edits, ...removals]), text.length);
  const live = [...survivors.edits];
  const needs = live.flatMap(({ parts, rule }) =>
    parts.filter(isNeed).map((need) => ({ need, rule })),
  );
  const imports = planImports(fileEdits, needs, survivors, finishing);
  const isGone = (node: ts.Node): boolean =>
    !survivors.keeps(node.getStart()) || imports.removed.has(node);
  const reports = fileEdits.reports.filter(({ node, isFirm }) => isFirm || !isGone(node));
  const comments = todoComments(fileEdits.file, reports);
  const edits = [...comments.edits, ...fileEdits.edits, ...removals, ...imports.edits];
  const anchored = render(text, arrange(edits));
  const lines = anchorLines(anchored);
  const lineOf = (position: number): number =>
    fileEdits.file.getLineAndCharacterOfPosition(position).line + 1;
  return {
    text: endingLike(text, anchored.replaceAll(ANCHOR, "")),
    isRespelled: edits.every((edit) => swapsNames(edit, text)),
    rules: new Set([
      ...[...live, ...imports.edits].map(({ rule }) => rule),
      ...imports.rules,
      ...comments.rules,
    ]),
    reports: reports.map((report) => {
      const place = commentPlace(report.node);
      const before = lineOf(report.node.getStart());
      return {
        report,
        before,
        after: (lines.get(place) ?? lineOf(place)) + before - lineOf(place),
      };
    }),
  };
}

function todoComments(
  file: ts.SourceFile,
  reports: readonly Report[],
): { edits: Edit[]; rules: string[] } {
  const { text } = file;
  const byPlace = new Map<number, Set<string>>();
  const rules: string[] = [];
  for (const { node, rule, message } of reports) {
    const place = commentPlace(node);
    const lines = byPlace.get(place) ?? new Set<string>();
    const line = `// ${todo(rule, message)}`;
    byPlace.set(place, lines);
    if (commentsAbove(text, place).includes(line)) continue;
    lines.add(line);
    rules.push(rule);
  }
  const edits = [...byPlace].map(([place, lines]): Edit => {
    const separator = styleOf(file).newline + indentAt(text, place);
    const comments = [...lines].map((line) => line + separator);
    return {
      ...insertion(place, rules[0] ?? "", ...comments, `\uFDD0${place}\uFDD1`),
      manner: "yields",
    };
  });
  return { edits, rules };
}

function swapsNames({ parts, start, end, manner }: Edit, text: string): boolean {
  const [name] = parts;
  if (manner === "respells") return true;
  const isOneName = parts.length === 1 && typeof name === "string" && canDeclare(name);
  return isOneName && NAME.test(text.slice(start, end));
}

/** A file without a final newline does not gain one by losing its last lines. */
function endingLike(old: string, text: string): string {
  return /[\r\n]/.test(old.slice(-1)) ? text : text.replace(/(?<![\r\n])[\r\n]+$/, "");
}

function anchorLines(text: string): Map<number, number> {
  const lines = new Map<number, number>();
  let line = 1;
  for (const [match, place] of text.includes("\uFDD0")
    ? text.matchAll(/\r\n?|\n|\uFDD0(\d+)\uFDD1/g)
    : []) {
    if (match.startsWith("\uFDD0")) lines.set(Number(place), line);
    else line += 1;
  }
  return lines;
}
