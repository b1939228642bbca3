import * as z from "zod";
import { listed } from "../../../base/lists.js";
import { parseReference } from "../library/reference.js";
import {
  type Behaviour,
  defineKind,
  type RuleKind,
  type RuleOrigin,
  symbolField,
} from "../rules/rule.js";
import { stepFile } from "../scripts/load.js";

export const STEP_FIELDS = {
  options: z.record(z.string(), z.unknown()).optional().describe("Handed to the code as they are."),
  covers: z
    .array(symbolField("A symbol."))
    .optional()
    .describe("The symbols that it migrates, for --require-migration."),
  before: z.string().optional().describe("The old form, for the guide."),
  after: z.string().optional().describe("The new form, for the guide."),
};

/** What its author says of a rule that is code, or else what is known of it. */
export function stepSummary(
  { before, after, covers = [] }: z.infer<z.ZodObject<typeof STEP_FIELDS>>,
  file: string,
  { note }: RuleOrigin,
): Behaviour["summary"] {
  return {
    before: before || (covers.length > 0 ? listed(covers) : `What \`${file}\` finds`),
    // One that has a note and no new form only reports.
    after: after ?? (note === undefined ? `What \`${file}\` writes` : ""),
    isProse: true,
  };
}

export const scriptKind: RuleKind = defineKind(
  "script",
  {
    script: z
      .string()
      .min(1)
      .describe("A TypeScript or JavaScript file whose default export is the rule."),
    ...STEP_FIELDS,
  },
  (fields, origin) => {
    const { script, options = {}, covers = [] } = fields;
    const file = stepFile(script, "script", origin);
    return {
      subjects: covers.map((symbol) => parseReference(symbol, origin.packageName)),
      runsCode: true,
      summary: stepSummary(fields, script, origin),
      edit: async (context, textContext) => {
        const { openStep } = await import("../scripts/step.js");
        const step = openStep({ file, field: "script", origin, options }, context, textContext);
        try {
          await step.exported("default")(step.tools);
        } catch (error) {
          step.blame(error);
        }
        step.requireUntouched();
      },
    };
  },
);
