// Decides which of a file's statements each imported name is to stand in.

import { ts } from "../../../base/compiler/typescript.js";
import { type ImportGroup, hasNamespace } from "./groups.js";
import type { PlannedImport } from "./planned-import.js";

export interface ImportPlacement {
  /** The module that each group is to name. */
  readonly moduleOf: ReadonlyMap<ImportGroup, string>;
  /** The group of each import that is left. One without needs a new statement. */
  readonly homes: ReadonlyMap<PlannedImport, ImportGroup | undefined>;
}

export function placeImports(
  plannedImports: readonly PlannedImport[],
  groups: readonly ImportGroup[],
  relocate: (specifier: string) => string,
): ImportPlacement {
  const live = plannedImports.filter(({ isRemoved }) => !isRemoved);
  const moduleOf = new Map(groups.map((group) => [group, relocate(group.specifier?.text ?? "")]));
  const fits = (planned: PlannedImport, group: ImportGroup): boolean =>
    moduleOf.get(group) === planned.module &&
    (planned.isType || !group.isTypeOnly) &&
    takes(group, planned);
  const stays = (planned: PlannedImport): boolean =>
    planned.group !== undefined && fits(planned, planned.group);
  const neighbourOf = (planned: PlannedImport): ImportGroup | undefined =>
    groups.find(
      (group) =>
        group !== planned.group &&
        fits(planned, group) &&
        areAlike(group, planned) &&
        live.some((each) => each.group === group && stays(each)),
    );
  // A group whose names all go to one new module only needs another specifier.
  for (const group of groups) {
    const own = live.filter((planned) => planned.group === group);
    const [first] = own;
    const goesWhole =
      first &&
      own.every(
        (planned) => planned.module === first.module && planned.binding && !neighbourOf(planned),
      );
    if (goesWhole && group.specifier && !hasNamespace(group)) moduleOf.set(group, first.module);
  }
  const homes = new Map(
    live.map((planned) => [planned, stays(planned) ? planned.group : neighbourOf(planned)]),
  );

  return { moduleOf, homes };
}

/** Whether the import can be written in the group's shape. */
function takes(group: ImportGroup, planned: PlannedImport): boolean {
  if (planned.binding && ts.isImportClause(planned.binding) && planned.name === "default") {
    return planned.group === group;
  }
  const isDefaultOnly = group.list === undefined && group.isTypeOnly && planned.group !== group;
  const hasRest =
    ts.isObjectBindingPattern(group.node) &&
    group.node.elements.some((each) => each.dotDotDotToken);
  return !hasNamespace(group) && !isDefaultOnly && (!hasRest || planned.binding !== undefined);
}

/** Whether an import may move over to the group. A `require` runs where it stands, so none may. */
function areAlike(group: ImportGroup, planned: PlannedImport): boolean {
  const kind = planned.group?.node.kind ?? ts.SyntaxKind.ImportDeclaration;
  const isStatic = ts.isImportDeclaration(group.node) || ts.isExportDeclaration(group.node);
  return (
    isStatic &&
    group.node.kind === kind &&
    group.node.parent === (planned.group?.node.parent ?? group.node.getSourceFile())
  );
}
