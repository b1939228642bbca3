import * as z from "zod";
import { ts } from "../../../base/compiler/typescript.js";
import { rangeOf } from "../edits/edit.js";
import { restring } from "../edits/style.js";
import { parseReference } from "../library/reference.js";
import { type RuleKind, advise, blaming, defineKind, symbolField } from "../rules/rule.js";
import { quoted } from "../syntax/nodes.js";
import { occurrences } from "../syntax/occurrences.js";
import { ValuePlaces } from "../uses/value-places.js";
import { spellKey } from "./option-nesting.js";
import { valuesHandedTo } from "./values-handed.js";

export const valuesKind: RuleKind = defineKind(
  "values",
  {
    values: symbolField(
      "A type of strings, a property that holds one, or a function that takes one.",
    ),
    argument: z
      .int()
      .min(0)
      .optional()
      .describe("Which argument of the function, from 0. The first by default."),
    to: z.record(z.string(), z.string()).describe("Each old string with its new one."),
  },
  ({ values, argument = 0, to }, origin) => {
    const reference = parseReference(values, origin.packageName);
    const list = (names: readonly string[]): string =>
      names.map((name) => JSON.stringify(name)).join(", ");
    const [before, after] = [list(Object.keys(to)), list(Object.values(to))];
    return {
      subjects: [reference],
      summary: { before: `${values}: ${before}`, after },
      edit: (context) => {
        const target = blaming(origin, "values", () => context.library.find(reference));
        const places = new ValuePlaces(target, argument, context);
        const advice = `${before} became ${after}.`;
        const report = (node: ts.Node, reason: string): void =>
          context.report(node, origin.id, advise(origin, reason, advice));
        for (const [old, name] of Object.entries(to)) {
          for (const token of context.files.flatMap((file) => occurrences(file, old))) {
            if (!places.holds(token)) continue;
            const text = ts.isIdentifier(token) ? keyFor(token, name) : restring(token, name);
            context.edit(token, { ...rangeOf(token), rule: origin.id, parts: [text] });
          }
        }
        for (const { use, given } of valuesHandedTo(target, reference.entry, places, context)) {
          const isOld = ts.isStringLiteralLike(given) && Object.hasOwn(to, given.text);
          const stray =
            use.uncertainty === undefined ? places.strayIn(given, Object.keys(to)) : undefined;
          if (use.uncertainty !== undefined && isOld) report(use.token, use.uncertainty);
          if (stray) report(stray, `${quoted(stray)} may hold an old value`);
        }
      },
    };
  },
);

function keyFor(token: ts.Identifier, name: string): string {
  const key = spellKey(name);
  return ts.isShorthandPropertyAssignment(token.parent) ? `${key}: ${token.text}` : key;
}
