import * as z from "zod";
import { ts } from "../../../base/compiler/typescript.js";
import { rangeOf } from "../edits/edit.js";
import { restring } from "../edits/style.js";
import { parseReference } from "../library/reference.js";
import { type Kind, advise, blaming, defineKind, symbolField } from "../rules/rule.js";
import { quoted } from "../syntax/nodes.js";
import { occurrences } from "../syntax/occurrences.js";
import { Slots } from "../uses/value-places.js";
import { spellKey } from "./option-nesting.js";
import { inletsOf } from "./values-handed.js";

export const valuesKind: Kind = defineKind(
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
      edit: (scene) => {
        const target = blaming(origin, "values", () => scene.library.find(reference));
        const slots = new Slots(target, argument, scene);
        const advice = `${before} became ${after}.`;
        const report = (node: ts.Node, reason: string): void =>
          scene.report(node, origin.id, advise(origin, reason, advice));
        for (const [old, name] of Object.entries(to)) {
          for (const token of scene.files.flatMap((file) => occurrences(file, old))) {
            if (!slots.holds(token)) continue;
            const text = ts.isIdentifier(token) ? keyFor(token, name) : restring(token, name);
            scene.edit(token, { ...rangeOf(token), rule: origin.id, parts: [text] });
          }
        }
        for (const { use, given } of inletsOf(target, reference.entry, slots, scene)) {
          const isOld = ts.isStringLiteralLike(given) && Object.hasOwn(to, given.text);
          const stray = use.doubt === undefined ? slots.strayIn(given, Object.keys(to)) : undefined;
          if (use.doubt !== undefined && isOld) report(use.token, use.doubt);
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
