import { z } from "zod";
import { ts } from "../../../checker/surface/compiler.js";
import { type Edit, isSlice, rangeOf } from "../edits/edit.js";
import { removeStatement } from "../edits/removal.js";
import {
  type Behaviour,
  type Desk,
  type Kind,
  type Origin,
  advise,
  defineKind,
  importsField,
} from "../format/rule.js";
import { carryChain } from "../patterns/chains.js";
import { hazardIn } from "../patterns/effects.js";
import type { Match } from "../patterns/match.js";
import { type Pattern, subjectsOf } from "../patterns/pattern.js";
import { rewrite } from "../patterns/rewrite.js";
import { type PatternFields, entriesOf, findSites, readPattern } from "../patterns/sites.js";
import { freeNamesOf, holeName, holesOf } from "../patterns/snippet.js";
import { type Template, readSnippet, spellerFor } from "../patterns/template.js";
import type { Scene } from "../scene.js";
import { type Computed, computeField, computerFor } from "../scripts/compute.js";
import { canAwait } from "../uses/awaiting.js";
import { isBinding } from "../uses/exports.js";
import { isCall, isWritten, outer } from "../uses/syntax.js";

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
      const outcome = found.doubt ?? rewriteSite(found, computed, pattern, template, id, scene);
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
      const isStillThere = reason.endsWith("exported again") && kept.has(use.token.text);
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
    summary: { before: text, after: fields.with },
    edit,
  };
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

export function isResultUsed(node: ts.Node): boolean {
  const { parent } = outer(node);
  if (ts.isAwaitExpression(parent)) return isResultUsed(parent);
  if (ts.isArrowFunction(parent)) return parent.type?.kind !== ts.SyntaxKind.VoidKeyword;
  return !ts.isExpressionStatement(parent) && !ts.isVoidExpression(parent);
}

/** The edits for one match, or why it is left alone. */
function rewriteSite(
  found: Match,
  computed: Computed,
  pattern: Pattern,
  template: Template | undefined,
  rule: string,
  scene: Scene,
): Edit[] | string {
  const { node } = found;
  const holes = new Map([...found.holes].filter(([name]) => !computed.has(name)));
  const places = template ? holesOf(template.snippet) : [];
  const flows = [...holes].map(([name, nodes]) => ({
    nodes,
    origin: holesOf(pattern.snippet).find((hole) => holeName(hole) === name),
    places: places.filter((place) => holeName(place) === name),
  }));
  const hazard = hazardIn(flows, scene.checker);
  if (hazard !== undefined) return hazard;
  if (!template) {
    const statement = ts.findAncestor(node, ts.isStatement);
    const isAlone =
      statement &&
      ts.isExpressionStatement(statement) &&
      !isResultUsed(node) &&
      !ts.isArrowFunction(outer(node).parent);
    return isAlone ? [removeStatement(statement, rule)] : "Its result is used";
  }
  const { snippet } = template;
  const isAssignable =
    snippet.root &&
    (ts.isPropertyAccessExpression(snippet.root) || ts.isElementAccessExpression(snippet.root));
  if (isWritten(node) && !isAssignable) return "It is assigned to";
  if (
    snippet.leaves.some(
      (leaf) => leaf.kind === ts.SyntaxKind.AwaitKeyword && !isInFunction(leaf),
    ) &&
    !canAwait(node)
  ) {
    return "It cannot be awaited here";
  }
  const chain = carryChain(found, snippet);
  if (!chain) return "The optional chain would no longer cut it short";
  const spellName = spellerFor(template, found, pattern.entry, scene);
  const opening =
    snippet.root && isCall(snippet.root) && !snippet.root.typeArguments
      ? snippet.root.getChildren().find(({ kind }) => kind === ts.SyntaxKind.OpenParenToken)
      : undefined;
  const typeArguments = isCall(node) ? node.typeArguments : undefined;
  const edits = rewrite({
    ...found,
    holes,
    rule,
    template: snippet,
    isHygienic: true,
    spell: (leaf) => {
      const dot = chain.optional.has(leaf) ? ["?."] : [];
      if (leaf === opening && typeArguments) {
        return [...dot, "<", { start: typeArguments.pos, end: typeArguments.end }, ">("];
      }
      if (dot.length > 0) return leaf.getText() === "." ? dot : [...dot, leaf.getText()];
      return computed.get(holeName(leaf) ?? "") ?? spellName(leaf);
    },
  });
  const [start] = holes.get(chain.start ?? "") ?? [];
  const inChain = (edit: Edit): Edit => ({
    ...edit,
    drops: [
      ...(edit.drops ?? []),
      ...[...computed.keys()].flatMap((name) => found.holes.get(name) ?? []).map(rangeOf),
      ...(typeArguments ?? []).map(({ pos, end }) => ({ start: pos, end })),
    ],
    parts: edit.parts.map((part) =>
      isSlice(part) && start && part.fit?.node === start && ts.isOptionalChain(start)
        ? { ...part, fit: undefined }
        : part,
    ),
  });
  return edits.map(inChain);
}

function isInFunction(leaf: ts.Node): boolean {
  return (
    ts.findAncestor(leaf, (each) => ts.isFunctionLike(each) && !ts.isSourceFile(each.parent)) !==
    undefined
  );
}
