import path from "node:path";
import { z } from "zod";
import { CheckError, reasonOf } from "../../../checker/errors.js";
import { ts } from "../../../checker/surface/compiler.js";
import { type Kind, type Origin, defineKind, symbolField } from "../format/rule.js";
import { UnknownSymbol } from "../library/library.js";
import { parseReference } from "../library/reference.js";
import { findModule, loadModule, mainFunction } from "../scripts/load.js";

export const STEP_FIELDS = {
  options: z.record(z.string(), z.unknown()).optional().describe("Handed to the code as they are."),
  covers: z
    .array(symbolField("A symbol."))
    .optional()
    .describe("The symbols that it migrates, for --require-migration."),
  before: z.string().optional().describe("The old form, for the guide."),
  after: z.string().optional().describe("The new form, for the guide."),
};

export function stepFile(name: string, field: string, origin: Origin): string {
  return (
    findModule(path.resolve(origin.folder, name)) ??
    origin.fail(field, `there is no file ${name} beside the migration.`)
  );
}

export const scriptKind: Kind = defineKind(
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
      summary: { before, after },
      edit: async (scene, desk) => {
        const [{ createTools }, morph] = await Promise.all([
          import("../scripts/tools.js"),
          import("ts-morph"),
        ]);
        const workbench = createTools(origin, options, scene, desk);
        try {
          const run = mainFunction(
            loadModule(file, {
              transpile,
              provided: { "ts-morph": morph, "evenkeel/codemods": {} },
            }),
          );
          if (!run) throw new Error("its default export is not a function");
          await run(workbench.tools);
        } catch (error) {
          if (error instanceof CheckError && !(error instanceof UnknownSymbol)) throw error;
          origin.fail("script", `${script} failed: ${reasonOf(error).replace(/\.?$/, ".")}`, error);
        }
        if (workbench.isTampered()) {
          origin.fail(
            "script",
            `${script} changed a file through ts-morph. Use the replace, insert and remove tools.`,
          );
        }
      },
    };
  },
);

function transpile(text: string, fileName: string): string {
  const compilerOptions = {
    module: ts.ModuleKind.CommonJS,
    target: ts.ScriptTarget.ES2022,
    esModuleInterop: true,
  };
  // The compiler would keep the module syntax of a file whose name ends in .mts or .mjs.
  return ts.transpileModule(text, {
    compilerOptions,
    fileName: fileName.replace(/\.m([jt]s)$/, ".$1"),
  }).outputText;
}
