import { ts } from "../../../checker/surface/compiler.js";
import { canDeclare } from "../imports/naming.js";
import { type Retarget, planImports } from "../imports/plan.js";
import { NAME } from "../library/reference.js";
import type { Binding } from "../uses/use.js";
import { commentPlace, commentsAbove, todo } from "./comments.js";
import { type Edit, insertion, isNeed } from "./edit.js";
import { type Nested, type Referee, Survivors, nest } from "./nest.js";
import { removeItems, withoutSharedSpace } from "./removal.js";
import { render } from "./render.js";
import { indentAt, styleOf } from "./style.js";

export interface Report {
  readonly node: ts.Node;
  readonly rule: string;
  readonly message: string;
  /** It stands even if the node is rewritten. Any other lapses with its node. */
  readonly isFirm?: boolean | undefined;
}

export interface Finished {
  readonly text: string;
  readonly rules: ReadonlySet<string>;
  /** Only names changed, so the text cannot have a new syntax error. */
  readonly isRespelled: boolean;
  /** Each report that stands, with its line before and after the edits. */
  readonly reports: readonly { report: Report; before: number; after: number }[];
}

export interface Surroundings {
  readonly checker: ts.TypeChecker;
  readonly packageName: string;
  readonly options: ts.CompilerOptions | undefined;
  /** Where a module of the old version is in the new one. */
  readonly relocate: (specifier: string) => string;
  readonly referee: Referee;
}

/** Brackets the number of a report while the text is rendered. No source holds these characters. */
const ANCHOR = /\uFDD0(\d+)\uFDD1/g;

/** All that one migration wants done to one file. */
export class Draft {
  readonly file: ts.SourceFile;
  readonly edits: Edit[] = [];
  readonly reports: Report[] = [];
  readonly retargets: Map<Binding, Retarget> = new Map();
  /** Bindings that go once nothing refers to them. `true`: even if nothing ever did. */
  readonly watched: Map<Binding, { rule: string; isObsolete: boolean }> = new Map();
  /** Names that new code takes from the global scope, which no import may hide. */
  readonly globals: Set<string> = new Set();
  readonly #doomed = new Map<readonly ts.Node[], { items: Set<ts.Node>; rule: string }>();

  constructor(file: ts.SourceFile) {
    this.file = file;
  }

  /** Neighbours share commas, so the removals from one list are worked out together. */
  removeItem(list: readonly ts.Node[], item: ts.Node, rule: string): void {
    const doomed = this.#doomed.get(list) ?? { items: new Set<ts.Node>(), rule };
    this.#doomed.set(list, doomed);
    doomed.items.add(item);
  }

  retarget(binding: Binding, rule: string, to: { name?: string; module?: string }): Retarget {
    const retarget = Object.assign(this.retargets.get(binding) ?? { rules: [] }, to);
    this.retargets.set(binding, retarget);
    retarget.rules.push(rule);
    return retarget;
  }

  finish(surroundings: Surroundings): Finished {
    const { text } = this.file;
    const removals = [...this.#doomed].flatMap(([list, { items, rule }]) =>
      removeItems(list, items, rule),
    );
    const arrange = (edits: readonly Edit[]): Nested[] =>
      nest(withoutSharedSpace(edits, text), surroundings.referee);
    const survivors = new Survivors(arrange([...this.edits, ...removals]), text.length);
    const live = [...survivors.edits];
    const needs = live.flatMap(({ parts, rule }) =>
      parts.filter(isNeed).map((need) => ({ need, rule })),
    );
    const imports = planImports(this, needs, survivors, surroundings);
    const isGone = (node: ts.Node): boolean =>
      !survivors.keeps(node.getStart()) || imports.removed.has(node);
    const reports = this.reports.filter(({ node, isFirm }) => isFirm || !isGone(node));
    const comments = this.#comments(reports);
    const edits = [...comments.edits, ...this.edits, ...removals, ...imports.edits];
    const anchored = render(text, arrange(edits));
    const lines = anchorLines(anchored);
    const lineOf = (position: number): number =>
      this.file.getLineAndCharacterOfPosition(position).line + 1;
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

  #comments(reports: readonly Report[]): { edits: Edit[]; rules: string[] } {
    const { text } = this.file;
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
      const separator = styleOf(this.file).newline + indentAt(text, place);
      const comments = [...lines].map((line) => line + separator);
      return {
        ...insertion(place, rules[0] ?? "", ...comments, `\uFDD0${place}\uFDD1`),
        manner: "yields",
      };
    });
    return { edits, rules };
  }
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
