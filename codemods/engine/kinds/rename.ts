import * as z from "zod";
import { ts } from "../../../base/compiler/typescript.js";
import { type Edit, type Part, rangeOf } from "../edits/edit.js";
import { restring, stringLiteral, styleOf } from "../edits/style.js";
import type { ExportTarget } from "../library/library.js";
import { lastName, parseReference } from "../library/reference.js";
import {
  type RuleKind,
  type RuleOrigin,
  advise,
  blaming,
  defineKind,
  symbolField,
} from "../rules/rule.js";
import type { TypedContext } from "../rules/typed-context.js";
import { type ImportBinding, importedName, isBinding, localNameOf } from "../syntax/bindings.js";
import { canDeclare, NAME } from "../syntax/names.js";
import { keyOf } from "../syntax/nodes.js";
import { descendants } from "../syntax/occurrences.js";
import { referencesTo } from "../uses/scope.js";
import type { Use } from "../uses/use.js";
import { barrelsOf, keepRivals, reExport } from "./barrels.js";

export const renameKind: RuleKind = defineKind(
  "rename",
  {
    rename: symbolField("The export or member, by its old name. `default` is the default export."),
    to: z
      .string()
      .regex(/^[^\s.#]+$/, "must be one name")
      .describe("Its new name."),
  },
  ({ rename, to }, origin) => {
    const reference = parseReference(rename, origin.packageName);
    const name = lastName(reference);
    return {
      subjects: [reference],
      words: reference.path.length === 1 && name !== "default" ? [name] : undefined,
      renamesTo: to,
      summary: { before: rename, after: rename.slice(0, -name.length) + to },
      edit: (context) => {
        const target = blaming(origin, "rename", () => context.library.find(reference));
        if (target.kind === "export") renameExport(target, to, origin, context);
        else for (const use of context.usesOf(target)) renameMember(use, to, origin, context);
      },
    };
  },
);

function renameExport(
  target: ExportTarget,
  to: string,
  origin: RuleOrigin,
  context: TypedContext,
): void {
  const { id } = origin;
  // A barrel that has something else by the new name goes on offering this by the old one.
  const crowded = new Set<ts.Symbol | undefined>();
  const uses = context.usesOf(target).filter(({ isIndirect }) => !isIndirect);
  for (const { star, module } of barrelsOf(target, uses, context)) {
    const rival = context.library.exportOf(module, to)?.declarations?.[0];
    if (!rival || context.library.declares(rival)) continue;
    crowded.add(module);
    reExport(star, { name: to, as: target.name }, id, context);
  }
  keepRivals(target, to, id, context);
  for (const use of uses.filter(({ module }) => !module || !crowded.has(module))) {
    const { node } = use;
    const isNested = ts.isBindingElement(node) && !localNameOf(node);
    if (use.uncertainty !== undefined) reportUncertain(use, use.uncertainty, to, origin, context);
    else if (isBinding(node) && !isNested) renameBinding(node, to, id, context);
    else context.edit(node, respell(use, to, id, !context.renamed.has(to)));
  }
}

function renameBinding(
  binding: ImportBinding,
  to: string,
  rule: string,
  context: TypedContext,
): void {
  const retarget = context.editsOf(binding, rule).retarget(binding, rule, { name: to });
  const local = localNameOf(binding);
  if (!local || local.text !== importedName(binding)) return;
  // An imported type may share its name with a value of the file's own.
  retarget.keepsLocal = (context.checker.getSymbolAtLocation(local)?.declarations?.length ?? 0) > 1;
  for (const reference of referencesTo(local, context.checker)) {
    const { parent, text } = reference;
    const spell = (): string => {
      const name = retarget.local ?? text;
      if (name === text) return name;
      if (ts.isShorthandPropertyAssignment(parent)) return context.keyBefore(reference) + name;
      return ts.isExportSpecifier(parent) && !parent.propertyName ? `${name} as ${text}` : name;
    };
    const isPair = ts.isExportSpecifier(parent)
      ? parent.propertyName === reference
      : ts.isPropertyAssignment(parent) &&
        parent.initializer === reference &&
        ts.isIdentifier(parent.name);
    const key = isPair ? keyOf(parent) : undefined;
    // `{ connect: createClient }` becomes `{ connect }`, as it would have been written.
    if (key === to && !context.renamed.has(to) && !/\/[/*]|^type\b/.test(parent.getText())) {
      const pair = (): string => (retarget.local === to ? to : parent.getText());
      context.edit(reference, { ...rangeOf(parent), rule, parts: [pair], manner: "respells" });
    } else {
      context.edit(reference, { ...rangeOf(reference), rule, parts: [spell], manner: "respells" });
    }
  }
}

function renameMember(use: Use, to: string, origin: RuleOrigin, context: TypedContext): void {
  const { node, token } = use;
  const uncertainty = use.uncertainty ?? obstacle(use, to, context);
  if (uncertainty !== undefined) return reportUncertain(use, uncertainty, to, origin, context);
  context.edit(node, respell(use, to, origin.id, !context.renamed.has(to)));
  // A constructor's parameter that declares the member is a variable too.
  const isParameter = ts.isParameter(node) && ts.isIdentifier(token);
  for (const reference of isParameter ? referencesTo(token, context.checker) : []) {
    const isShorthand = ts.isShorthandPropertyAssignment(reference.parent);
    const spell = (): string => (isShorthand ? context.keyBefore(reference) : "") + to;
    context.edit(node, { ...rangeOf(reference), rule: origin.id, parts: [spell] });
  }
}

function reportUncertain(
  { token }: Use,
  uncertainty: string,
  to: string,
  origin: RuleOrigin,
  context: TypedContext,
): void {
  const advice = `Rename \`${token.text}\` to \`${to}\` where it is the package's.`;
  context.report(token, origin.id, advise(origin, uncertainty, advice));
}

function obstacle({ form, node }: Use, to: string, context: TypedContext): string | undefined {
  if (ts.isParameter(node)) {
    const isTaken = descendants(node.parent).some(
      (each) => ts.isIdentifier(each) && each.text === to,
    );
    return isTaken || !canDeclare(to) ? "The member is a constructor's parameter too" : undefined;
  }
  if (form !== "key" && form !== "declaration") return undefined;
  const rival = ts.forEachChild(node.parent, (each) => (keyOf(each) === to ? each : undefined));
  return rival && !context.renamed.has(to) ? `There is a \`${to}\` here already` : undefined;
}

/** Gives a key, an access or a string another name. A shorthand keeps its variable. */
export function respell(
  { node, token }: Use,
  to: string,
  rule: string,
  mayShorten: boolean = true,
): Edit {
  const edit = (start: number, ...parts: Part[]): Edit => ({ start, end: token.end, rule, parts });
  if (ts.isStringLiteralLike(token)) return edit(token.getStart(), restring(token, to));
  const isPlain = NAME.test(to) || ts.isJsxAttribute(node);
  const key = isPlain ? to : stringLiteral(to, styleOf(token.getSourceFile()).quote);
  if (!isPlain && ts.isPropertyAccessExpression(node)) {
    return edit(node.questionDotToken?.end ?? token.pos - 1, `[${key}]`);
  }
  const isShorthand =
    ts.isShorthandPropertyAssignment(node) || (ts.isBindingElement(node) && !node.propertyName);
  if (isShorthand) {
    return { start: token.getStart(), end: token.getStart(), rule, parts: [`${key}: `] };
  }
  const value = ts.isBindingElement(node)
    ? node.name
    : ts.isPropertyAssignment(node) && node.initializer;
  const becomesShorthand =
    mayShorten &&
    value &&
    ts.isIdentifier(value) &&
    value.text === to &&
    /^:\s*$/.test(node.getSourceFile().text.slice(token.end, value.getStart()));
  return becomesShorthand
    ? { start: token.getStart(), end: value.getStart(), rule, parts: [] }
    : edit(token.getStart(), key);
}
