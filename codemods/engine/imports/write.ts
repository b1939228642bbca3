import type { ts } from "../../../base/compiler/typescript.js";
import { groupBy } from "../../../base/lists.js";
import { type Edit, rangeOf } from "../edits/edit.js";
import { ownRange, removal, removeStatement } from "../edits/removal.js";
import { restring, styleOf } from "../edits/style.js";
import { type ImportGroup, type Namespace, hasNamespace } from "./groups.js";
import { editGroup } from "./lists.js";
import { placeImports } from "./placement.js";
import type { FinishContext } from "./plan.js";
import type { PlannedImport } from "./planned-import.js";
import { docImport, losesModuleStatus, newStatement, placeStatements } from "./statements.js";

export interface Imports {
  readonly file: ts.SourceFile;
  readonly groups: readonly ImportGroup[];
  readonly plannedImports: readonly PlannedImport[];
  readonly namespaces: readonly Namespace[];
  /** Namespaces that nothing refers to any more. */
  readonly idle: readonly Namespace[];
  /** The rule to credit with an edit that no import asks for. */
  readonly rule: string;
}

/** The fewest edits that give the file the planned imports. */
export function writeImports(imports: Imports, { relocate }: FinishContext): Edit[] {
  const { file, groups, plannedImports, idle } = imports;
  const { moduleOf, homes } = placeImports(plannedImports, groups, relocate);
  const live = [...homes.keys()];
  const edits = plannedImports.flatMap((planned) =>
    planned.isRemoved && planned.isDocumentary ? docImport(planned, file) : [],
  );
  const emptied = new Set(idle.flatMap(({ statement }) => statement ?? []));
  for (const group of groups) {
    const { specifier, statement, bindings } = group;
    const members = live.filter((planned) => homes.get(planned) === group);
    const isEmptied = members.length === 0 && bindings.length > 0 && !hasNamespace(group);
    const touching = plannedImports.filter(
      (planned) => planned.group === group || homes.get(planned) === group,
    );
    const rule = touching.flatMap(({ rules }) => rules)[0] ?? imports.rule;
    if (isEmptied && statement) emptied.add(statement);
    else edits.push(...editGroup(group, members, rule));
    const module = moduleOf.get(group) ?? "";
    if (specifier && module !== relocate(specifier.text)) {
      edits.push({ ...rangeOf(specifier), rule, parts: [restring(specifier, module)] });
    }
  }
  const homeless = live.filter((planned) => !homes.get(planned));
  const added = addStatements(homeless, emptied, imports);
  return [...edits, ...added, ...removeStatements(emptied, added.length > 0, imports)];
}

/** One that is to stand by an emptied statement takes its place, and takes it out of `emptied`. */
function addStatements(
  plannedImports: readonly PlannedImport[],
  emptied: Set<ts.Node>,
  imports: Imports,
): Edit[] {
  const keyOf = (planned: PlannedImport): string =>
    `${planned.module} ${planned.binding ? planned.group?.node.pos : ""}`;
  const added = groupBy(plannedImports, keyOf).map((batch) => newStatement(batch, imports));
  return groupBy(added, ({ anchor }) => String(anchor?.pos)).map((batch) => {
    const [{ anchor, rule } = { anchor: undefined, rule: "" }] = batch;
    const lines = batch.map(({ text }) => text);
    const replaces = anchor !== undefined && emptied.delete(anchor);
    return placeStatements(lines, anchor, replaces, imports.file, rule);
  });
}

function removeStatements(emptied: Set<ts.Node>, gainsImport: boolean, imports: Imports): Edit[] {
  const { file, plannedImports } = imports;
  const rule = plannedImports.flatMap(({ rules }) => rules)[0] ?? imports.rule;
  const becomesScript = !gainsImport && losesModuleStatus(file, emptied);
  return [...emptied].map((statement, index) =>
    becomesScript && index === 0
      ? removal(ownRange(statement), rule, `export {}${styleOf(file).semicolon}`)
      : removeStatement(statement, rule),
  );
}
