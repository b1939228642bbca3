import * as z from "zod";
import { parseReference } from "../library/reference.js";
import { defineKind, type RuleKind, symbolField } from "../rules/rule.js";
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

export const scriptKind: RuleKind = defineKind(
  "script",
  {
    script: z
      .string()
      .min(1)
      .describe("A TypeScript or JavaScript file whose default export is the rule."),
    ...STEP_FIELDS,
  },
  ({ script, options = {}, covers = [], before = "", after = "" }, origin) => {
    const file = stepFile(script, "script", origin);
    return {
      subjects: covers.map((symbol) => parseReference(symbol, origin.packageName)),
      runsCode: true,
      summary: { before, after, isProse: true },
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
