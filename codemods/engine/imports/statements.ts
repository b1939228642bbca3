// Where new import statements go, and what takes the place of the last one that goes.

import { ts } from "../../../base/compiler/typescript.js";
import { formatByExtension } from "../../../base/files/extensions.js";
import { type Edit, insertion } from "../edits/edit.js";
import { ownRange, removal } from "../edits/removal.js";
import { indentAt, lineEnd, stringLiteral, styleOf } from "../edits/style.js";
import { isEsModule } from "../project/program.js";
import { isJavaScript } from "../syntax/nodes.js";
import type { PlannedImport } from "./planned-import.js";
import { spellImport, spellStatement } from "./spelling.js";
import type { Imports } from "./write.js";

interface Added {
  readonly text: string;
  /** The statement that it follows. */
  readonly anchor: ts.Node | undefined;
  readonly rule: string;
}

export function newStatement(batch: readonly PlannedImport[], imports: Imports): Added {
  const { file, groups, namespaces } = imports;
  const [first] = batch;
  const [rule = imports.rule] = batch.flatMap(({ rules }) => rules);
  const module = first?.module ?? "";
  if (first?.binding && first.group) {
    return {
      text: spellStatement(batch, module, first.group, file),
      anchor: first.group.statement,
      rule,
    };
  }
  const earliest = Math.min(...batch.map(({ site }) => site?.pos ?? 0));
  const isLoader = (statement: ts.Node): boolean =>
    ts.isImportDeclaration(statement) ||
    ts.isImportEqualsDeclaration(statement) ||
    (statement.end <= earliest &&
      [...groups, ...namespaces].some((each) => each.statement === statement));
  const loaders = file.statements.filter(isLoader);
  const family = module.split("/", module.startsWith("@") ? 2 : 1).join("/");
  const isKin = (statement: ts.Node): boolean =>
    statement.getText().includes(family) && !module.startsWith(".");
  const anchor = loaders.findLast(isKin) ?? loaders.at(-1);
  const model = groups.find(
    ({ statement, node }) => statement === anchor && ts.isImportDeclaration(node),
  );
  return { text: spellStatement(batch, module, model, file), anchor, rule };
}

export function placeStatements(
  lines: readonly string[],
  anchor: ts.Node | undefined,
  replaces: boolean,
  file: ts.SourceFile,
  rule: string,
): Edit {
  const { text } = file;
  const { newline } = styleOf(file);
  if (!anchor) {
    const first = file.statements.find(
      (each) => !ts.isExpressionStatement(each) || !ts.isStringLiteral(each.expression),
    );
    return insertion(topOf(first, text), rule, lines.join(newline) + newline + newline);
  }
  const isDoc = ts.isJSDocImportTag(anchor);
  const range = isDoc
    ? { start: anchor.getStart(), end: anchor.moduleSpecifier.end }
    : ownRange(anchor);
  const separator = newline + indentAt(text, range.start) + (isDoc ? "* " : "");
  if (replaces) return removal(range, rule, lines.join(separator));
  const end = lineEnd(text, range.end);
  const endsLine = /^\s*(?:\/\/.*)?$/.test(text.slice(range.end, end));
  return insertion(endsLine ? end : range.end, rule, ...lines.map((line) => separator + line));
}

/** Above the first statement and its own comment, and below a header that a blank line sets off. */
function topOf(first: ts.Node | undefined, text: string): number {
  if (!first) return text.length;
  let top = first.getStart();
  for (const { pos, end } of (ts.getLeadingCommentRanges(text, first.pos) ?? []).toReversed()) {
    const isHeader =
      /^\/\/\/|@(?:ts-(?:no)?check|jsx|flow|license|\w+-environment)|copyright|SPDX|eslint-disable\s/i.test(
        text.slice(pos, end),
      );
    if (isHeader || /\n\s*\n/.test(text.slice(end, top))) break;
    top = pos;
  }
  return top;
}

/** A TypeScript file with no import or export shares its names with all others. */
export function losesModuleStatus(file: ts.SourceFile, removed: ReadonlySet<ts.Node>): boolean {
  if (isJavaScript(file) || isEsModule(file) || formatByExtension(file.fileName)) return false;
  const isModular = (statement: ts.Node): boolean =>
    /^(?:import|export)\b(?!\s*\()/.test(statement.getText());
  return (
    file.statements.some(isModular) &&
    file.statements.every((each) => removed.has(each) || !isModular(each))
  );
}

/** An `@import` comment above the statement that an import leaves. */
export function docImport(planned: PlannedImport, file: ts.SourceFile): Edit {
  const { newline, quote } = styleOf(file);
  const top = ts.findAncestor(planned.binding, ({ parent }) => parent === file)?.getStart() ?? 0;
  const clause = `{ ${spellImport(planned, "import", true)} } from ${stringLiteral(planned.module, quote)}`;
  return insertion(top, planned.rules[0] ?? "", `/** @import ${clause} */${newline}`);
}
