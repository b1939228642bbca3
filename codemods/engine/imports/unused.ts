import { ts } from "../../../base/compiler/typescript.js";
import { localNameOf } from "../syntax/bindings.js";
import { isErased, isInDocLink, isJavaScript } from "../syntax/nodes.js";
import { isExported } from "./groups.js";
import type { Slot } from "./planned-import.js";

interface Occasion {
  readonly rule: string;
  /** The new version has no value by that name. */
  readonly isObsolete: boolean;
  /** Whether a piece of the old code outlives the edits. */
  readonly keeps: (node: ts.Node) => boolean;
  readonly options: ts.CompilerOptions | undefined;
}

/** Drops a slot whose last use was rewritten, and marks one that is left with types only. */
export function retire(slot: Slot, { rule, isObsolete, keeps, options }: Occasion): void {
  const { binding, holder } = slot;
  if (!binding || !holder || !localNameOf(binding) || isExported(binding)) return;
  // What a destructuring no longer names would turn up in its rest.
  if (holder.bindings.some((each) => ts.isBindingElement(each) && each.dotDotDotToken)) return;
  const all = slot.references();
  const left = all.filter(keeps);
  const hasLost = left.length < all.length;
  const isJs = isJavaScript(binding.getSourceFile());
  const isUnused = left.every(isInDocLink) && (hasLost || isObsolete);
  const isType = left.every(isErased);
  // JavaScript would go on asking for the value when it runs.
  slot.isDocumentary = !isUnused && isType && isObsolete && isJs && !holder.isTypeOnly;
  if (isUnused || slot.isDocumentary) {
    slot.isRemoved = true;
    slot.rules.push(rule);
  }
  const isVerbatim = options?.verbatimModuleSyntax === true && !isJs;
  if (isVerbatim && isType && hasLost && ts.isImportSpecifier(binding)) slot.isType = true;
}
