import * as z from "zod";
import { ts } from "../../../base/compiler/typescript.js";
import type { Match } from "../patterns/match.js";
import { conditionsOf, type Pattern, subjectsOf } from "../patterns/pattern.js";
import { isResultUsed, replaceMatch } from "../patterns/replacement.js";
import {
  entriesOf,
  findSites,
  type PatternFields,
  readPattern,
  type Stray,
} from "../patterns/sites.js";
import { freeNamesOf, holesOf } from "../patterns/snippet.js";
import { type Template, readSnippet } from "../patterns/template.js";
import {
  type Behaviour,
  type RuleKind,
  type RuleOrigin,
  advise,
  defineKind,
  importsField,
} from "../rules/rule.js";
import type { TextContext } from "../rules/text-context.js";
import type { TypedContext } from "../rules/typed-context.js";
import { type Computer, computeField, computerFor } from "../scripts/compute.js";
import { isBinding } from "../syntax/bindings.js";
import { accessAt, isCall, isErased, isReference } from "../syntax/nodes.js";
import type { Use } from "../uses/use.js";

export const whereField = z
  .record(z.string(), z.string().min(1))
  .optional()
  .describe("The type that each hole must have: an old export or a primitive.");

export const entryField = z
  .string()
  .optional()
  .describe("The entry that the pattern's free names are from.");

export const replaceKind: RuleKind = defineKind(
  "replace",
  {
    replace: z
      .string()
      .min(1)
      .describe("An old expression. $x is one expression, $$$xs any number of arguments."),
    where: whereField,
    entry: entryField,
    result: z
      .enum(["used", "unused"])
      .optional()
      .describe("Matches only where the value is used, or is not."),
    with: z.string().describe('The new expression. "" deletes the statement.'),
    imports: importsField,
    compute: computeField,
    review: z.string().optional().describe("Reports each rewritten site too, with this note."),
  },
  (fields, origin) => replacing(fields.replace, "replace", fields, origin),
);

export const typeKind: RuleKind = defineKind(
  "type",
  {
    type: z.string().min(1).describe("An old type, such as Future<$T>."),
    entry: entryField,
    with: z.string().min(1).describe("The new type."),
    imports: importsField,
  },
  (fields, origin) => replacing(fields.type, "type", fields, origin),
);

interface Fields extends PatternFields {
  readonly with: string;
  readonly imports?: Readonly<Record<string, string>> | undefined;
  readonly result?: "used" | "unused" | undefined;
  readonly compute?: Readonly<Record<string, string>> | undefined;
  readonly review?: string | undefined;
}

interface Replacement {
  readonly fields: Fields;
  readonly origin: RuleOrigin;
  readonly pattern: Pattern;
  /** None if the statement is to go. */
  readonly template: Template | undefined;
  /** The free names of the template. */
  readonly kept: ReadonlySet<string>;
  readonly advice: string;
}

function replacing(text: string, field: string, fields: Fields, origin: RuleOrigin): Behaviour {
  const pattern = readPattern(text, field, fields, origin);
  const template =
    fields.with.trim() === "" ? undefined : readTemplate(fields, pattern, field, origin);
  const advice = template ? `Rewrite \`${text}\` as \`${fields.with}\`.` : `Remove \`${text}\`.`;
  const kept = new Set(template && freeNamesOf(template.snippet).map((name) => name.text));
  const replacement = { fields, origin, pattern, template, kept, advice };
  const computer = computerFor(fields.compute ?? {}, origin);
  const edit = async (context: TypedContext, textContext: TextContext): Promise<void> => {
    const { matches, strays, bindings } = findSites(pattern, field, origin, context);
    const compute = await computer(context, textContext);
    for (const found of matches) replaceSite(found, compute, replacement, context);
    for (const stray of strays) reportStray(stray, replacement, context);
    for (const { node, token } of bindings) {
      if (!isBinding(node)) continue;
      const isObsolete = token.text === pattern.head.getText() && !kept.has(token.text);
      context.editsOf(node, origin.id).watched.set(node, { rule: origin.id, isObsolete });
    }
  };
  return {
    subjects: subjectsOf(pattern),
    entries: entriesOf(pattern),
    runsCode: fields.compute !== undefined,
    summary: {
      before: text,
      after: fields.with,
      conditions: [
        ...conditionsOf(pattern),
        ...(fields.result ? [`the result is ${fields.result}`] : []),
      ],
      computed: Object.keys(fields.compute ?? {}).map((name) => `$${name}`),
      review: fields.review,
    },
    edit,
  };
}

function replaceSite(
  found: Match,
  compute: Computer,
  replacement: Replacement,
  context: TypedContext,
): void {
  const { fields, origin, pattern, template, advice } = replacement;
  const { node, uncertainty } = found;
  if (fields.result !== undefined && isResultUsed(node) !== (fields.result === "used")) return;
  const computed = uncertainty === undefined ? compute(node) : new Map();
  if (!computed) return;
  const outcome =
    uncertainty ?? replaceMatch({ ...found, computed }, pattern, template, origin.id, context);
  if (typeof outcome === "string") {
    const place = pattern.head === pattern.root ? node : headIn(node);
    return context.report(place, origin.id, advise(origin, outcome, advice));
  }
  context.edit(node, ...outcome);
  if (fields.review !== undefined) context.report(node, origin.id, fields.review, true);
}

function reportStray(
  { use, reason, isReExport = false }: Stray,
  replacement: Replacement,
  context: TypedContext,
): void {
  const { origin, template, kept, advice } = replacement;
  const needsOnlyName = isReExport || isErased(use.node);
  const isStillThere = needsOnlyName && (kept.has(use.token.text) || keepsMember(use, template));
  if (!isStillThere) context.report(use.token, origin.id, advise(origin, reason, advice));
}

function keepsMember({ token, module }: Use, template: Template | undefined): boolean {
  const isMember = (leaf: ts.Node): boolean => accessAt(leaf) !== undefined;
  const members = template?.snippet.leaves.filter(isMember) ?? [];
  return !module && !isReference(token) && members.some((leaf) => leaf.getText() === token.text);
}

/** The name that a call is made by. A report there lapses if another rule rewrites the call. */
export function headIn(node: ts.Node): ts.Node {
  const callee = isCall(node) ? node.expression : node;
  return ts.isPropertyAccessExpression(callee) ? callee.name : callee;
}

function readTemplate(
  fields: Fields,
  pattern: Pattern,
  field: string,
  origin: RuleOrigin,
): Template {
  const snippet = readSnippet(
    fields.with,
    field === "type" ? "type" : "expression",
    "with",
    origin,
  );
  const known = [
    ...holesOf(pattern.snippet).map((hole) => hole.getText()),
    ...Object.keys(fields.compute ?? {}).map((name) => `$${name}`),
  ];
  const unknown = holesOf(snippet).find((hole) => !known.includes(hole.getText()));
  if (unknown) origin.fail("with", `the pattern has no hole ${unknown.getText()}.`);
  return { snippet, imports: new Map(Object.entries(fields.imports ?? {})), origin };
}
