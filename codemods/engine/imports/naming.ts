import { ts } from "../../../base/compiler/typescript.js";
import { importedName, localNameOf } from "../syntax/bindings.js";
import { canDeclare } from "../syntax/names.js";
import { isReference, isTagName, namedBy } from "../syntax/nodes.js";
import { occurrences } from "../syntax/occurrences.js";
import { isExported } from "./groups.js";
import type { Slot } from "./planned-import.js";

export interface Names {
  readonly file: ts.SourceFile;
  readonly globals: ReadonlySet<string>;
  readonly packageName: string;
  readonly keeps: (node: ts.Node) => boolean;
}

/**
 * Gives each renamed or new slot its export's name where that is free in the whole file. Else a
 * renamed slot keeps the name it had, and a new one gets the package's name in front.
 */
export function assignNames(slots: readonly Slot[], names: Names): void {
  const renamed = new Set(slots.filter((slot) => !slot.isRemoved && followsRename(slot)));
  const isTaken = (name: string): boolean => {
    const leaving = slots.filter(
      (slot) => slot.local === name && (slot.isRemoved || renamed.has(slot)),
    );
    const freed = new Set<ts.Node | undefined>(
      leaving.flatMap((slot) => [slot.binding && localNameOf(slot.binding), ...slot.references()]),
    );
    return (
      names.globals.has(name) ||
      occurrences(names.file, name).some(
        (token) => isScoped(token) && !freed.has(token) && names.keeps(token),
      )
    );
  };
  // A slot that keeps its old name may take that from another, which then keeps its own.
  for (let size = -1; size !== renamed.size;) {
    size = renamed.size;
    const chosen = new Map<string, Slot>();
    for (const slot of renamed) {
      const rival = chosen.get(slot.name);
      const isApart = rival?.local === slot.local && rival.module === slot.module;
      if ((rival && !isApart) || isTaken(slot.name)) renamed.delete(slot);
      else chosen.set(slot.name, slot);
    }
  }
  const given = new Set([...renamed].map(({ name }) => name));
  for (const slot of slots.filter(({ binding }) => !binding)) {
    const isFree = (name: string): boolean =>
      canDeclare(name) && !given.has(name) && !isTaken(name);
    const alias = aliasOf(slot.name, names.packageName);
    slot.local = isFree(slot.name) ? slot.name : alias;
    for (let number = 2; !isFree(slot.local); number += 1) slot.local = alias + String(number);
    given.add(slot.local);
  }
  for (const slot of renamed) slot.local = slot.name;
}

function followsRename({ binding, name, references, keepsLocal }: Slot): boolean {
  const local = binding && localNameOf(binding);
  if (!binding || !local || local.text !== importedName(binding) || local.text === name) {
    return false;
  }
  const becomesElement = /^[a-z]/.test(name) && references().some(isTagName);
  return canDeclare(name) && !keepsLocal && !becomesElement && !isExported(binding);
}

/** Whether the token declares or reads a name in some scope, as a member's name does not. */
function isScoped(token: ts.Node): boolean {
  if (!ts.isIdentifier(token)) return false;
  if (isReference(token)) return true;
  const { parent } = token;
  if (Reflect.get(parent, "name") !== token || ts.isExportSpecifier(parent)) return false;
  if (ts.isImportSpecifier(parent) || ts.isBindingElement(parent)) return true;
  const holder = namedBy(token);
  return (
    holder !== undefined &&
    !ts.isClassElement(holder) &&
    !ts.isTypeElement(holder) &&
    !ts.isObjectLiteralElement(holder)
  );
}

function aliasOf(name: string, packageName: string): string {
  const capitalised = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1);
  const words = (packageName.split("/").at(-1) ?? "").split(/[^a-z\d]+/i);
  const stem = (words.map(capitalised).join("") + capitalised(name)).replaceAll(/^\d+|[^\w$]/g, "");
  return /^[A-Z]/.test(name) ? stem : stem.charAt(0).toLowerCase() + stem.slice(1);
}
