import * as z from "zod";
import { ts } from "../../../base/compiler/typescript.js";
import { REFERENCE, parseReference } from "../library/reference.js";
import { subjectsOf } from "../patterns/pattern.js";
import { type PatternFields, entriesOf, findSites, readPattern } from "../patterns/sites.js";
import { type Behaviour, type Kind, type Origin, blaming, defineKind } from "../rules/rule.js";
import type { Scene } from "../rules/typed-context.js";
import { localNameOf } from "../syntax/bindings.js";
import { isInDocLink } from "../syntax/nodes.js";
import { tokensAround } from "../syntax/occurrences.js";
import { isSpecifier } from "../syntax/specifiers.js";
import { referencesTo } from "../uses/scope.js";
import { entryField, headIn, whereField } from "./replace.js";

export const manualKind: Kind = defineKind(
  "manual",
  {
    manual: z.string().min(1).describe("A symbol, a pattern, or lib/entry#* for a whole entry."),
    where: whereField,
    entry: entryField,
    note: z.string().min(1).describe("What to do at each site."),
  },
  (fields, origin) => {
    const { manual, note } = fields;
    const isSymbol = REFERENCE.test(manual) && !/^\$\w+\.|[(<=]/.test(manual);
    const behaviour = isSymbol
      ? bySymbol(manual, note, origin)
      : byPattern(manual, note, fields, origin);
    return { ...behaviour, isManual: true, summary: { before: manual, after: "" } };
  },
);

type Finder = Omit<Behaviour, "summary">;

function bySymbol(text: string, note: string, origin: Origin): Finder {
  const { id } = origin;
  const reference = parseReference(text, origin.packageName);
  const { entry } = reference;
  if (text.endsWith("#*")) {
    const edit = (scene: Scene): void => {
      const specifiers = scene.files
        .flatMap((file) => tokensAround(file, entry))
        .filter(isSpecifier);
      for (const token of specifiers) if (token.text === entry) scene.report(token, id, note);
    };
    return { subjects: [{ entry, path: [] }], words: [entry], edit };
  }
  const edit = (scene: Scene): void => {
    const target = blaming(origin, "manual", () => scene.library.find(reference));
    for (const { node, token, doubt, module } of scene.usesOf(target)) {
      // An import is reported by its uses, unless it has none.
      const local = module && localNameOf(node);
      const isUsed = local && referencesTo(local, scene.checker).some((each) => !isInDocLink(each));
      if (isUsed || isInDocLink(node) || ts.findAncestor(node, ts.isJsxClosingElement)) continue;
      scene.report(token, id, doubt === undefined ? note : `${doubt}. ${note}`);
    }
  };
  return { subjects: [reference], edit };
}

function byPattern(text: string, note: string, fields: PatternFields, origin: Origin): Finder {
  const pattern = readPattern(text, "manual", fields, origin);
  const edit = (scene: Scene): void => {
    const { matches, strays } = findSites(pattern, "manual", origin, scene);
    for (const { node, doubt } of matches) {
      scene.report(headIn(node), origin.id, doubt === undefined ? note : `${doubt}. ${note}`);
    }
    for (const { use, reason } of strays) scene.report(use.token, origin.id, `${reason}. ${note}`);
  };
  return { subjects: subjectsOf(pattern), entries: entriesOf(pattern), edit };
}
