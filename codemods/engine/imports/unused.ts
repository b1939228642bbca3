import { ts } from "../../../base/compiler/typescript.js";
import { localNameOf } from "../syntax/bindings.js";
import { isErased, isInDocLink, isJavaScript } from "../syntax/nodes.js";
import { isExported } from "./groups.js";
import type { PlannedImport } from "./planned-import.js";

interface Occasion {
  readonly rule: string;
  /** The new version has no value by that name. */
  readonly isObsolete: boolean;
  /** Whether a piece of the old code outlives the edits. */
  readonly keeps: (node: ts.Node) => boolean;
  readonly options: ts.CompilerOptions | undefined;
}

/** Drops an import whose last use was rewritten, and marks one that is left with types only. */
export function dropIfUnused(
  planned: PlannedImport,
  { rule, isObsolete, keeps, options }: Occasion,
): void {
  const { binding, group } = planned;
  if (!binding || !group || !localNameOf(binding) || isExported(binding)) return;
  // What a destructuring no longer names would turn up in its rest.
  if (group.bindings.some((each) => ts.isBindingElement(each) && each.dotDotDotToken)) return;
  const all = planned.references();
  const left = all.filter(keeps);
  const hasLost = left.length < all.length;
  const isJs = isJavaScript(binding.getSourceFile());
  const isUnused = left.every(isInDocLink) && (hasLost || isObsolete);
  const isType = left.every(isErased);
  // JavaScript would go on asking for the value when it runs.
  planned.isDocumentary = !isUnused && isType && isObsolete && isJs && !group.isTypeOnly;
  if (isUnused || planned.isDocumentary) {
    planned.isRemoved = true;
    planned.rules.push(rule);
  }
  const isVerbatim = options?.verbatimModuleSyntax === true && !isJs;
  if (isVerbatim && isType && hasLost && ts.isImportSpecifier(binding)) planned.isType = true;
}
