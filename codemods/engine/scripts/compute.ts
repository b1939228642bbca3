// The holes of a `replace` rule that a function fills, for what a pattern cannot capture.

import * as z from "zod";
import type { ts } from "../../../base/compiler/typescript.js";
import type { Part } from "../edits/edit.js";
import type { RuleOrigin } from "../rules/rule.js";
import type { TextContext } from "../rules/text-context.js";
import type { TypedContext } from "../rules/typed-context.js";
import { stepFile } from "./load.js";

export const computeField = z
  .record(z.string().regex(/^\w+$/), z.string().min(1))
  .optional()
  .describe("Holes that code fills, each with the file that exports a function of its name.");

export type Computed = ReadonlyMap<string, readonly Part[]>;

/** The holes at a site; nothing if a function turns the site down. */
export type Computer = (site: ts.Node) => Computed | undefined;

export function computerFor(
  files: Readonly<Record<string, string>>,
  origin: RuleOrigin,
): (context: TypedContext, textContext: TextContext) => Promise<Computer> {
  const sources = Object.entries(files).map(([name, file]) => {
    const field = `compute.${name}`;
    return { name, field, origin, options: {}, file: stepFile(file, field, origin) };
  });
  return async (context, textContext) => {
    if (sources.length === 0) return () => new Map();
    const [{ openStep }, { partsOfCode }, { isPiece }] = await Promise.all([
      import("./step.js"),
      import("./editing.js"),
      import("./pieces.js"),
    ]);
    const steps = sources.map((source) => ({
      ...source,
      step: openStep(source, context, textContext),
    }));
    return (site) => {
      // A function may create a file, which a site that is to stay as it is has no need of.
      if (!context.admits(origin.id, site.getSourceFile().fileName)) return undefined;
      const computed = new Map<string, readonly Part[]>();
      for (const { name, step } of steps) {
        try {
          const code = step.exported(name)(step.wrap(site), step.tools);
          if (code === undefined) return undefined;
          if (!isPiece(code)) throw new Error(`${name} gave no code`);
          computed.set(name, partsOfCode(code, site, origin.id, context));
        } catch (error) {
          step.blame(error);
        }
        step.requireUntouched();
      }
      return computed;
    };
  };
}
