// Moves keys of an object literal, or props of an element, down into an object of their own.

import { ts } from "../../../base/compiler/typescript.js";
import { type Edit, type Part, insertion, rangeOf } from "../edits/edit.js";
import { hasEffect } from "../patterns/effects.js";
import type { TypedContext } from "../rules/typed-context.js";
import { NAME } from "../syntax/names.js";
import { keyOf, quoted } from "../syntax/nodes.js";

export type Property = ts.PropertyAssignment | ts.ShorthandPropertyAssignment | ts.JsxAttribute;

export function valueOf(property: Property): ts.Expression | undefined {
  if (ts.isShorthandPropertyAssignment(property)) return property.name;
  const { initializer } = property;
  return initializer && ts.isJsxExpression(initializer) ? initializer.expression : initializer;
}

export function siblingsOf({ parent }: ts.Node): readonly ts.Node[] {
  return ts.isObjectLiteralExpression(parent) || ts.isJsxAttributes(parent)
    ? parent.properties
    : [];
}

/** The new objects of each literal, by path. Several rules may fill one. */
const nests = new WeakMap<ts.Node, Map<string, Nest>>();

interface Nest {
  /** The edit that writes it, whose parts grow as keys arrive. */
  readonly parts: Part[];
  /** The part before which the next key goes. */
  readonly end: () => string;
}

/** Says why the property cannot move, or moves it. `converted` is an edit of its value. */
export function nestProperty(
  property: Property,
  path: readonly string[],
  converted: Edit | undefined,
  rule: string,
  context: TypedContext,
): string | undefined {
  const siblings = siblingsOf(property);
  const value = valueOf(property);
  if (siblings.some((each) => ts.isSpreadAssignment(each) || ts.isJsxSpreadAttribute(each))) {
    return `A spread may bring its own \`${path[0]}\``;
  }
  const known = nests.get(property.parent) ?? new Map<string, Nest>();
  nests.set(property.parent, known);
  const content: readonly Part[] = converted?.parts.filter(
    (part) =>
      !ts.isJsxAttribute(property) || value?.parent !== property || (part !== "{" && part !== "}"),
  ) ?? [value ? rangeOf(value) : "true"];
  const depth = path.findLastIndex(
    (_, index) => index > 0 && known.has(path.slice(0, index).join(".")),
  );
  const existing = siblings.find((each) => keyOf(each) === path[0] && each !== property);
  if ((depth > 0 || existing) && value && hasEffect(value, context.checker)) {
    return `${quoted(value)} would run in another order`;
  }

  const nest = known.get(path.slice(0, Math.max(depth, 0)).join("."));
  const fileEdits = context.editsOf(property, rule);
  if (nest) {
    nest.parts.splice(
      nest.parts.indexOf(nest.end),
      0,
      ", ",
      ...build(path, depth, content, known, nest.parts),
    );
    fileEdits.removeItem(siblings, property, rule);
    return undefined;
  }
  const parts: Part[] = [];
  if (existing) {
    const target =
      ts.isPropertyAssignment(existing) || ts.isJsxAttribute(existing)
        ? valueOf(existing)
        : undefined;
    if (
      !target ||
      !ts.isObjectLiteralExpression(target) ||
      target.properties.some((each) => keyOf(each) === path[1])
    ) {
      return `There is a \`${path[0]}\` here already`;
    }
    const last = target.properties.at(-1);
    parts.push(last ? ", " : " ", ...build(path, 1, content, known, parts), last ? "" : " ");
    fileEdits.edits.push({ ...insertion(last?.end ?? target.getStart() + 1, rule), parts });
    fileEdits.removeItem(siblings, property, rule);
    return undefined;
  }
  const pair = build(path, 0, content, known, parts);
  parts.push(...(ts.isJsxAttribute(property) ? [`${path[0]}={`, ...pair.slice(1), "}"] : pair));
  fileEdits.edits.push({ ...rangeOf(property), rule, parts, drops: value ? [rangeOf(value)] : [] });
  return undefined;
}

/** `b: { c: content }` for the path from `depth` on. Each new object is noted as part of `whole`. */
function build(
  path: readonly string[],
  depth: number,
  content: readonly Part[],
  known: Map<string, Nest>,
  whole: Part[],
): Part[] {
  const key = `${spellKey(path[depth] ?? "")}: `;
  if (depth === path.length - 1) return [key, ...content];
  const end = (): string => " }";
  known.set(path.slice(0, depth + 1).join("."), { parts: whole, end });
  return [key, "{ ", ...build(path, depth + 1, content, known, whole), end];
}

export function spellKey(key: string): string {
  return NAME.test(key) ? key : JSON.stringify(key);
}
