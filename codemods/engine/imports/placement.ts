// Decides which of a file's statements each imported name is to stand in.

import { ts } from "../../../base/compiler/typescript.js";
import { type Holder, hasNamespace } from "./groups.js";
import type { Slot } from "./planned-import.js";

export interface Housing {
  /** The module that each holder is to name. */
  readonly moduleOf: ReadonlyMap<Holder, string>;
  /** The holder of each slot that is left. One without needs a new statement. */
  readonly homes: ReadonlyMap<Slot, Holder | undefined>;
}

export function house(
  slots: readonly Slot[],
  holders: readonly Holder[],
  relocate: (specifier: string) => string,
): Housing {
  const live = slots.filter(({ isRemoved }) => !isRemoved);
  const moduleOf = new Map(
    holders.map((holder) => [holder, relocate(holder.specifier?.text ?? "")]),
  );
  const fits = (slot: Slot, holder: Holder): boolean =>
    moduleOf.get(holder) === slot.module &&
    (slot.isType || !holder.isTypeOnly) &&
    takes(holder, slot);
  const stays = (slot: Slot): boolean => slot.holder !== undefined && fits(slot, slot.holder);
  const neighbourOf = (slot: Slot): Holder | undefined =>
    holders.find(
      (holder) =>
        holder !== slot.holder &&
        fits(slot, holder) &&
        areAlike(holder, slot) &&
        live.some((each) => each.holder === holder && stays(each)),
    );
  // A holder whose names all go to one new module only needs another specifier.
  for (const holder of holders) {
    const own = live.filter((slot) => slot.holder === holder);
    const [first] = own;
    const goesWhole =
      first &&
      own.every((slot) => slot.module === first.module && slot.binding && !neighbourOf(slot));
    if (goesWhole && holder.specifier && !hasNamespace(holder)) moduleOf.set(holder, first.module);
  }
  const homes = new Map(live.map((slot) => [slot, stays(slot) ? slot.holder : neighbourOf(slot)]));

  return { moduleOf, homes };
}

/** Whether the slot can be written in the holder's shape. */
function takes(holder: Holder, slot: Slot): boolean {
  if (slot.binding && ts.isImportClause(slot.binding) && slot.name === "default") {
    return slot.holder === holder;
  }
  const isDefaultOnly = holder.list === undefined && holder.isTypeOnly && slot.holder !== holder;
  const hasRest =
    ts.isObjectBindingPattern(holder.node) &&
    holder.node.elements.some((each) => each.dotDotDotToken);
  return !hasNamespace(holder) && !isDefaultOnly && (!hasRest || slot.binding !== undefined);
}

/** Whether a slot may move over to the holder. A `require` runs where it stands, so none may. */
function areAlike(holder: Holder, slot: Slot): boolean {
  const kind = slot.holder?.node.kind ?? ts.SyntaxKind.ImportDeclaration;
  const isStatic = ts.isImportDeclaration(holder.node) || ts.isExportDeclaration(holder.node);
  return (
    isStatic &&
    holder.node.kind === kind &&
    holder.node.parent === (slot.holder?.node.parent ?? holder.node.getSourceFile())
  );
}
