import { ts } from "../../../base/compiler/typescript.js";
import { importedName, localNameOf } from "../syntax/bindings.js";
import { canDeclare } from "../syntax/names.js";
import { isReference, isTagName, namedBy } from "../syntax/nodes.js";
import { occurrences } from "../syntax/occurrences.js";
import { isExported } from "./groups.js";
import type { PlannedImport } from "./planned-import.js";

export interface Names {
  readonly file: ts.SourceFile;
  readonly globals: ReadonlySet<string>;
  readonly packageName: string;
  readonly keeps: (node: ts.Node) => boolean;
}

/**
 * Gives each renamed or new import its export's name where that is free in the whole file. Else a
 * renamed import keeps the name it had, and a new one gets the package's name in front.
 */
export function assignNames(plannedImports: readonly PlannedImport[], names: Names): void {
  const renamed = new Set(
    plannedImports.filter((planned) => !planned.isRemoved && followsRename(planned)),
  );
  const isTaken = (name: string): boolean => {
    const leaving = plannedImports.filter(
      (planned) => planned.local === name && (planned.isRemoved || renamed.has(planned)),
    );
    const freed = new Set<ts.Node | undefined>(
      leaving.flatMap((planned) => [
        planned.binding && localNameOf(planned.binding),
        ...planned.references(),
      ]),
    );
    return (
      names.globals.has(name) ||
      occurrences(names.file, name).some(
        (token) => isScoped(token) && !freed.has(token) && names.keeps(token),
      )
    );
  };
  // An import that keeps its old name may take that from another, which then keeps its own.
  for (let size = -1; size !== renamed.size;) {
    size = renamed.size;
    const chosen = new Map<string, PlannedImport>();
    for (const planned of renamed) {
      const rival = chosen.get(planned.name);
      const isApart = rival?.local === planned.local && rival.module === planned.module;
      if ((rival && !isApart) || isTaken(planned.name)) renamed.delete(planned);
      else chosen.set(planned.name, planned);
    }
  }
  const given = new Set([...renamed].map(({ name }) => name));
  for (const planned of plannedImports.filter(({ binding }) => !binding)) {
    const isFree = (name: string): boolean =>
      canDeclare(name) && !given.has(name) && !isTaken(name);
    const alias = aliasOf(planned.name, names.packageName);
    planned.local = isFree(planned.name) ? planned.name : alias;
    for (let number = 2; !isFree(planned.local); number += 1) {
      planned.local = alias + String(number);
    }
    given.add(planned.local);
  }
  for (const planned of renamed) planned.local = planned.name;
}

function followsRename({ binding, name, references, keepsLocal }: PlannedImport): boolean {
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
  const group = namedBy(token);
  return (
    group !== undefined &&
    !ts.isClassElement(group) &&
    !ts.isTypeElement(group) &&
    !ts.isObjectLiteralElement(group)
  );
}

function aliasOf(name: string, packageName: string): string {
  const capitalised = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1);
  const words = (packageName.split("/").at(-1) ?? "").split(/[^a-z\d]+/i);
  const stem = (words.map(capitalised).join("") + capitalised(name)).replaceAll(/^\d+|[^\w$]/g, "");
  return /^[A-Z]/.test(name) ? stem : stem.charAt(0).toLowerCase() + stem.slice(1);
}
