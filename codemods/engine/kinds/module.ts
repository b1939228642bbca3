import * as z from "zod";
import { moduleNameOf } from "../../../base/files/extensions.js";
import { packageOf } from "../../../base/packages/names.js";
import { rangeOf } from "../edits/edit.js";
import { restring } from "../edits/style.js";
import { UnknownSymbol } from "../library/library.js";
import { type RuleKind, defineKind } from "../rules/rule.js";
import { tokensAround } from "../syntax/occurrences.js";
import { isSpecifier } from "../syntax/specifiers.js";

const specifier = (description: string): z.ZodString =>
  z
    .string()
    .regex(/^[^\s#]+$/, "must be a module specifier")
    .describe(description);

export const moduleKind: RuleKind = defineKind(
  "module",
  {
    module: specifier("An entry, or the package with all its entries."),
    to: specifier("The entry or the package that it is now."),
  },
  ({ module, to }, origin) => {
    const isWhole = packageOf(module) === module && packageOf(to) === to;
    const relocate = (text: string): string | undefined => {
      if (moduleNameOf(text) === module || text === module) return to;
      return isWhole && text.startsWith(`${module}/`) ? to + text.slice(module.length) : undefined;
    };
    return {
      subjects: [{ entry: module, path: [] }],
      words: [module],
      relocate,
      summary: { before: `from "${module}"`, after: `from "${to}"` },
      edit: (context) => {
        const { name, version } = context.library.old;
        if (!isWhole && context.library.modulesOf(module).length === 0) {
          const message = `${name} ${version} has no entry "${module}".`;
          origin.fail("module", message, new UnknownSymbol(message));
        }
        for (const token of context.files
          .flatMap((file) => tokensAround(file, module))
          .filter(isSpecifier)) {
          const moved = relocate(token.text);
          if (moved === undefined || moved !== context.relocate(token.text)) continue;
          context.edit(token, {
            ...rangeOf(token),
            rule: origin.id,
            parts: [restring(token, moved)],
            manner: "yields",
          });
        }
      },
    };
  },
);
