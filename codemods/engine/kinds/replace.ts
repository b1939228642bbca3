import { z } from "zod";
import { ts } from "../../../checker/surface/compiler.js";
import {
  type Behaviour,
  type Desk,
  type Kind,
  type Origin,
  advise,
  defineKind,
  importsField,
} from "../format/rule.js";
import { type Pattern, subjectsOf } from "../patterns/pattern.js";
import { isResultUsed, replaceMatch } from "../patterns/replacement.js";
import { type PatternFields, entriesOf, findSites, readPattern } from "../patterns/sites.js";
import { freeNamesOf, holesOf } from "../patterns/snippet.js";
import { type Template, readSnippet } from "../patterns/template.js";
import type { Scene } from "../scene.js";
import { computeField, computerFor } from "../scripts/compute.js";
import { isBinding } from "../uses/exports.js";
import { accessAt, isCall, isErased, isReference } from "../uses/syntax.js";
import type { Use } from "../uses/use.js";

export const whereField = z
  .record(z.string(), z.string().min(1))
  .optional()
  .describe("The type that each hole must have: an old export or a primitive.");

export const entryField = z
  .string()
  .optional()
  .describe("The entry that the pattern's free names are from.");

export const replaceKind: Kind = defineKind(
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

export const typeKind: Kind = defineKind(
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

function replacing(text: string, field: string, fields: Fields, origin: Origin): Behaviour {
  const { id } = origin;
  const pattern = readPattern(text, field, fields, origin);
  const template =
    fields.with.trim() === "" ? undefined : readTemplate(fields, pattern, field, origin);
  const advice = template ? `Rewrite \`${text}\` as \`${fields.with}\`.` : `Remove \`${text}\`.`;
  const kept = new Set(template && freeNamesOf(template.snippet).map((name) => name.text));
  const computer = computerFor(fields.compute ?? {}, origin);
  const edit = async (scene: Scene, desk: Desk): Promise<void> => {
    const { matches, strays, bindings } = findSites(pattern, field, origin, scene);
    const compute = await computer(scene, desk);
    for (const found of matches) {
      const { node } = found;
      if (fields.result !== undefined && isResultUsed(node) !== (fields.result === "used")) {
        continue;
      }
      const computed = found.doubt === undefined ? compute(node) : new Map();
      if (!computed) continue;
      const outcome =
        found.doubt ?? replaceMatch({ ...found, computed }, pattern, template, id, scene);
      if (typeof outcome === "string") {
        scene.report(
          pattern.head === pattern.root ? node : headIn(node),
          id,
          advise(origin, outcome, advice),
        );
        continue;
      }
      scene.edit(node, ...outcome);
      if (fields.review !== undefined) scene.report(node, id, fields.review, true);
    }
    for (const { use, reason } of strays) {
      const needsOnlyName = reason.endsWith("exported again") || isErased(use.node);
      const isStillThere =
        needsOnlyName && (kept.has(use.token.text) || keepsMember(use, template));
      if (!isStillThere) scene.report(use.token, id, advise(origin, reason, advice));
    }
    for (const { node, token } of bindings) {
      const isObsolete = token.text === pattern.head.getText() && !kept.has(token.text);
      if (isBinding(node)) scene.draftOf(node, id).watched.set(node, { rule: id, isObsolete });
    }
  };
  return {
    subjects: subjectsOf(pattern),
    entries: entriesOf(pattern),
    runsCode: fields.compute !== undefined,
    summary: {
      before: text,
      after: fields.with,
      condition: fields.result && `if the result is ${fields.result}`,
      review: fields.review,
    },
    edit,
  };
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

function readTemplate(fields: Fields, pattern: Pattern, field: string, origin: Origin): Template {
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
