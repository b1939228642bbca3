import * as z from "zod";
import { ts } from "../../../base/compiler/typescript.js";
import { type Edit, type Part, rangeOf } from "../edits/edit.js";
import { restring, stringLiteral, styleOf } from "../edits/style.js";
import type { ExportTarget } from "../library/library.js";
import { lastName, parseReference } from "../library/reference.js";
import { type Kind, type Origin, advise, blaming, defineKind, symbolField } from "../rules/rule.js";
import type { Scene } from "../rules/typed-context.js";
import { type Binding, importedName, isBinding, localNameOf } from "../syntax/bindings.js";
import { canDeclare, NAME } from "../syntax/names.js";
import { keyOf } from "../syntax/nodes.js";
import { descendants } from "../syntax/occurrences.js";
import { referencesTo } from "../uses/scope.js";
import type { Use } from "../uses/use.js";
import { barrelsOf, keepRivals, reExport } from "./barrels.js";

export const renameKind: Kind = defineKind(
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
      edit: (scene) => {
        const target = blaming(origin, "rename", () => scene.library.find(reference));
        if (target.kind === "export") renameExport(target, to, origin, scene);
        else for (const use of scene.usesOf(target)) renameMember(use, to, origin, scene);
      },
    };
  },
);

function renameExport(target: ExportTarget, to: string, origin: Origin, scene: Scene): void {
  const { id } = origin;
  // A barrel that has something else by the new name goes on offering this by the old one.
  const crowded = new Set<ts.Symbol | undefined>();
  const uses = scene.usesOf(target).filter(({ isIndirect }) => !isIndirect);
  for (const { star, module } of barrelsOf(target, uses, scene)) {
    const rival = scene.library.exportOf(module, to)?.declarations?.[0];
    if (!rival || scene.library.declares(rival)) continue;
    crowded.add(module);
    reExport(star, { name: to, as: target.name }, id, scene);
  }
  keepRivals(target, to, id, scene);
  for (const use of uses.filter(({ module }) => !module || !crowded.has(module))) {
    const { node } = use;
    const isNested = ts.isBindingElement(node) && !localNameOf(node);
    if (use.doubt !== undefined) reportDoubt(use, use.doubt, to, origin, scene);
    else if (isBinding(node) && !isNested) renameBinding(node, to, id, scene);
    else scene.edit(node, respell(use, to, id, !scene.renamed.has(to)));
  }
}

function renameBinding(binding: Binding, to: string, rule: string, scene: Scene): void {
  const retarget = scene.draftOf(binding, rule).retarget(binding, rule, { name: to });
  const local = localNameOf(binding);
  if (!local || local.text !== importedName(binding)) return;
  // An imported type may share its name with a value of the file's own.
  retarget.keepsLocal = (scene.checker.getSymbolAtLocation(local)?.declarations?.length ?? 0) > 1;
  for (const reference of referencesTo(local, scene.checker)) {
    const { parent, text } = reference;
    const spell = (): string => {
      const name = retarget.local ?? text;
      if (name === text) return name;
      if (ts.isShorthandPropertyAssignment(parent)) return scene.keyBefore(reference) + name;
      return ts.isExportSpecifier(parent) && !parent.propertyName ? `${name} as ${text}` : name;
    };
    const isPair = ts.isExportSpecifier(parent)
      ? parent.propertyName === reference
      : ts.isPropertyAssignment(parent) &&
        parent.initializer === reference &&
        ts.isIdentifier(parent.name);
    const key = isPair ? keyOf(parent) : undefined;
    // `{ connect: createClient }` becomes `{ connect }`, as it would have been written.
    if (key === to && !scene.renamed.has(to) && !/\/[/*]|^type\b/.test(parent.getText())) {
      const pair = (): string => (retarget.local === to ? to : parent.getText());
      scene.edit(reference, { ...rangeOf(parent), rule, parts: [pair], manner: "respells" });
    } else {
      scene.edit(reference, { ...rangeOf(reference), rule, parts: [spell], manner: "respells" });
    }
  }
}

function renameMember(use: Use, to: string, origin: Origin, scene: Scene): void {
  const { node, token } = use;
  const doubt = use.doubt ?? obstacle(use, to, scene);
  if (doubt !== undefined) return reportDoubt(use, doubt, to, origin, scene);
  scene.edit(node, respell(use, to, origin.id, !scene.renamed.has(to)));
  // A constructor's parameter that declares the member is a variable too.
  const isParameter = ts.isParameter(node) && ts.isIdentifier(token);
  for (const reference of isParameter ? referencesTo(token, scene.checker) : []) {
    const isShorthand = ts.isShorthandPropertyAssignment(reference.parent);
    const spell = (): string => (isShorthand ? scene.keyBefore(reference) : "") + to;
    scene.edit(node, { ...rangeOf(reference), rule: origin.id, parts: [spell] });
  }
}

function reportDoubt(
  { token }: Use,
  doubt: string,
  to: string,
  origin: Origin,
  scene: Scene,
): void {
  const advice = `Rename \`${token.text}\` to \`${to}\` where it is the package's.`;
  scene.report(token, origin.id, advise(origin, doubt, advice));
}

function obstacle({ form, node }: Use, to: string, scene: Scene): string | undefined {
  if (ts.isParameter(node)) {
    const isTaken = descendants(node.parent).some(
      (each) => ts.isIdentifier(each) && each.text === to,
    );
    return isTaken || !canDeclare(to) ? "The member is a constructor's parameter too" : undefined;
  }
  if (form !== "key" && form !== "declaration") return undefined;
  const rival = ts.forEachChild(node.parent, (each) => (keyOf(each) === to ? each : undefined));
  return rival && !scene.renamed.has(to) ? `There is a \`${to}\` here already` : undefined;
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
