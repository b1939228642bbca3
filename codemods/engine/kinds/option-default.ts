// Writes the old default of an option into each call and element that relies on it.

import { ts } from "../../../base/compiler/typescript.js";
import { type Edit, type Part, insertion, rangeOf } from "../edits/edit.js";
import { indentAt, startsLine, styleOf } from "../edits/style.js";
import { type Reference, lastName } from "../library/reference.js";
import { partsOf } from "../patterns/rewrite.js";
import { type Template, nameWriterFor } from "../patterns/template.js";
import { advise, blaming } from "../rules/rule.js";
import type { TypedContext } from "../rules/typed-context.js";
import { type Call, inner, isCall, keyOf, quoted } from "../syntax/nodes.js";
import { descendants } from "../syntax/occurrences.js";
import { casesOf, derivesFrom, isAny, mayBeUndefined } from "../uses/types.js";
import { spellKey } from "./option-nesting.js";

interface Addition {
  /** The old and the new key. */
  readonly keys: readonly [string, string];
  readonly template: Template;
  readonly context: TypedContext;
}

export function addDefault(
  option: Reference,
  to: string,
  template: Template,
  context: TypedContext,
): void {
  const { checker, library } = context;
  const { origin } = template;
  const owner = blaming(origin, "option", () =>
    library.find({ ...option, path: option.path.slice(0, -1) }),
  );
  if (to.includes(".")) origin.fail("default", "a default cannot be written into a nested key.");
  const addition: Addition = { keys: [lastName(option), to], template, context };
  const isOptions = (parameter: ts.Symbol): boolean =>
    casesOf(checker.getTypeOfSymbol(parameter), checker).some((type) =>
      derivesFrom(type, owner.symbols, checker),
    );
  const takesOptions = (signature: ts.Signature): boolean =>
    signature.declaration !== undefined &&
    library.declares(signature.declaration) &&
    signature.parameters.some(isOptions);
  for (const node of context.files.flatMap(descendants)) {
    if (!isCall(node) && !ts.isJsxOpeningLikeElement(node)) continue;
    const callee = checker
      .getTypeAtLocation(isCall(node) ? node.expression : node.tagName)
      .getNonNullableType();
    const candidates = [...callee.getCallSignatures(), ...callee.getConstructSignatures()];
    if (!candidates.some((each) => each.parameters.some(isOptions))) continue;
    const signature = checker.getResolvedSignature(node);
    if (!isCall(node)) {
      if (!candidates.some((each) => each.declaration && context.isOwn(each.declaration))) {
        addProp(node, addition);
      }
    } else if (signature && takesOptions(signature)) {
      const obstacle = addArgument(node, signature.parameters.findIndex(isOptions), addition);
      const advice = `Pass \`${to}: ${template.snippet.text}\` to keep the old default.`;
      if (obstacle !== undefined) context.report(node, origin.id, advise(origin, obstacle, advice));
    }
  }
}

function valueAt(site: ts.Node, { template, context }: Addition): readonly Part[] {
  const spell = nameWriterFor(template, { node: site, names: new Map() }, "", context);
  return partsOf({
    rule: "",
    node: site,
    template: template.snippet,
    holes: new Map(),
    spell,
    isHygienic: false,
  });
}

function addProp(element: ts.JsxOpeningLikeElement, addition: Addition): void {
  const { keys, template, context } = addition;
  const { properties } = element.attributes;
  if (properties.some((each) => keys.includes(keyOf(each) ?? ""))) return;
  const { root } = template.snippet;
  const value =
    root && ts.isStringLiteral(root) && !/["\\&]/.test(root.text)
      ? [`"${root.text}"`]
      : ["{", ...valueAt(element, addition), "}"];
  const [first] = properties;
  const at = first?.getStart() ?? element.attributes.pos;
  context.edit(
    element,
    insertion(
      at,
      template.origin.id,
      first ? "" : " ",
      `${keys[1]}=`,
      ...value,
      first ? separatorBefore(first) : "",
    ),
  );
}

function addArgument(call: Call, index: number, addition: Addition): string | undefined {
  const { keys, template, context } = addition;
  const rule = template.origin.id;
  const given: readonly ts.Expression[] = call.arguments ?? [];
  const pair = [`${spellKey(keys[1])}: `, ...valueAt(call, addition)];
  const spread = given.slice(0, index + 1).find(ts.isSpreadElement);
  if (spread) return `${quoted(spread)} hides which arguments there are`;
  const argument = given[index];
  const literal = argument && inner(argument);
  if (!argument || !literal) {
    context.edit(call, appendObject(call, index, pair, rule));
    return undefined;
  }
  if (ts.isObjectLiteralExpression(literal)) {
    const isGiven = literal.properties.some((each) => keys.includes(keyOf(each) ?? ""));
    if (!isGiven) context.edit(call, prependPair(literal, pair, rule));
    return undefined;
  }
  const type = context.checker.getTypeAtLocation(argument);
  const own = type.getProperty(keys[0]);
  if (own && !mayBeUndefined(context.checker.getTypeOfSymbol(own))) return undefined;
  const cases = casesOf(type, context.checker);
  const isPlain =
    !isAny(type) &&
    cases.every((each) => each.flags & ts.TypeFlags.StructuredType && !each.isClass());
  if (!isPlain) return `${quoted(argument)} may not be a plain object`;
  const rest = cases.length === 0 ? [] : [", ...", rangeOf(argument)];
  context.edit(call, {
    ...rangeOf(argument),
    rule,
    parts: ["{ ", ...pair, ...rest, " }"],
    manner: "wraps",
  });
  return undefined;
}

function appendObject(call: Call, index: number, pair: readonly Part[], rule: string): Edit {
  const skipped = "undefined, ".repeat(index - (call.arguments?.length ?? 0));
  const added = [skipped, "{ ", ...pair, " }"];
  if (!call.arguments) return insertion(call.end, rule, "(", ...added, ")");
  const last = call.arguments.at(-1);
  return insertion(last?.end ?? call.arguments.pos, rule, last ? ", " : "", ...added);
}

function prependPair(
  literal: ts.ObjectLiteralExpression,
  pair: readonly Part[],
  rule: string,
): Edit {
  const [first] = literal.properties;
  if (!first) return insertion(literal.getStart() + 1, rule, " ", ...pair, " ");
  return insertion(first.getStart(), rule, ...pair, ",", separatorBefore(first));
}

function separatorBefore(item: ts.Node): string {
  const file = item.getSourceFile();
  const start = item.getStart();
  return startsLine(file.text, start) ? styleOf(file).newline + indentAt(file.text, start) : " ";
}
