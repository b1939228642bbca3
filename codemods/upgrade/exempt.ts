// The project's uses of API that a package may change in any release.

import type { ts } from "../../base/compiler/typescript.js";
import { importName } from "../../base/packages/names.js";
import { type Exemptions, isExemptEntry, isExemptSymbol } from "../../checker/internal.js";
import type { Reference } from "../engine/library/reference.js";
import type { TypedContext } from "../engine/rules/typed-context.js";
import { type AffectedUse, affectedUseAt } from "./affected-use.js";
import type { UpgradeStep } from "./versions.js";

export function exemptUses(
  step: UpgradeStep,
  specifiers: readonly ts.StringLiteralLike[],
  exempt: Exemptions,
  context: TypedContext,
): AffectedUse[] {
  const name = importName(step.name);
  const warning = `is exempt from ${step.name}'s promise of compatibility, and may change in any release`;
  const warn = (node: ts.Node, what: string): AffectedUse =>
    affectedUseAt(node, `${what} ${warning}`, "caution");
  const isExempt = (entry: string): boolean =>
    isExemptEntry(step.old, `.${entry.slice(name.length)}`, undefined, exempt);
  const entries = [...new Set([name, ...specifiers.map(({ text }) => text)])];
  const references = entries.flatMap((entry) =>
    isExempt(entry) ? [] : exemptIn(entry, exempt, context),
  );
  return [
    ...specifiers.filter(({ text }) => isExempt(text)).map((each) => warn(each, each.text)),
    ...references.flatMap((reference) =>
      mentionsOf(reference, context).map((token) => warn(token, reference.path.join("."))),
    ),
  ];
}

/** The exempt exports of an entry, and the exempt members of its other exports. */
function exemptIn(
  entry: string,
  exempt: Exemptions,
  { library, checker }: TypedContext,
): Reference[] {
  return library
    .modulesOf(entry)
    .flatMap((module) => checker.getExportsOfModule(module))
    .flatMap((symbol) => {
      const own = library.resolved(symbol);
      if (isExemptSymbol(own, exempt)) return { entry, path: [symbol.name] };
      return [...(own.members?.values() ?? []), ...(own.exports?.values() ?? [])]
        .filter((member) => isExemptSymbol(member, exempt))
        .map((member) => ({ entry, path: [symbol.name, member.name] }));
    });
}

/** An import speaks for the uses of the name that it declares. */
function mentionsOf(reference: Reference, context: TypedContext): ts.Node[] {
  const target = context.library.tryFind(reference);
  return (target ? context.usesOf(target) : [])
    .filter(({ uncertainty, form }) => uncertainty === undefined && form !== "reference")
    .map(({ token }) => token);
}
