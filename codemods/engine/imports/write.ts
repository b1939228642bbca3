import type { ts } from "../../../base/compiler/typescript.js";
import { groupBy } from "../../../base/lists.js";
import { type Edit, rangeOf } from "../edits/edit.js";
import { ownRange, removal, removeStatement } from "../edits/removal.js";
import { restring, styleOf } from "../edits/style.js";
import { type Holder, type Namespace, hasNamespace } from "./groups.js";
import { editHolder } from "./lists.js";
import { house } from "./placement.js";
import type { Surroundings } from "./plan.js";
import type { Slot } from "./planned-import.js";
import { docImport, losesModuleStatus, newStatement, placeStatements } from "./statements.js";

export interface Imports {
  readonly file: ts.SourceFile;
  readonly holders: readonly Holder[];
  readonly slots: readonly Slot[];
  readonly namespaces: readonly Namespace[];
  /** Namespaces that nothing refers to any more. */
  readonly idle: readonly Namespace[];
  /** The rule to credit with an edit that no slot asks for. */
  readonly rule: string;
}

/** The fewest edits that make the file's imports what the slots say. */
export function writeImports(imports: Imports, { relocate }: Surroundings): Edit[] {
  const { file, holders, slots, idle } = imports;
  const { moduleOf, homes } = house(slots, holders, relocate);
  const live = [...homes.keys()];
  const edits = slots.flatMap((slot) =>
    slot.isRemoved && slot.isDocumentary ? docImport(slot, file) : [],
  );
  const emptied = new Set(idle.flatMap(({ statement }) => statement ?? []));
  for (const holder of holders) {
    const { specifier, statement, bindings } = holder;
    const members = live.filter((slot) => homes.get(slot) === holder);
    const isEmptied = members.length === 0 && bindings.length > 0 && !hasNamespace(holder);
    const touching = slots.filter((slot) => slot.holder === holder || homes.get(slot) === holder);
    const rule = touching.flatMap(({ rules }) => rules)[0] ?? imports.rule;
    if (isEmptied && statement) emptied.add(statement);
    else edits.push(...editHolder(holder, members, rule));
    const module = moduleOf.get(holder) ?? "";
    if (specifier && module !== relocate(specifier.text)) {
      edits.push({ ...rangeOf(specifier), rule, parts: [restring(specifier, module)] });
    }
  }
  const homeless = live.filter((slot) => !homes.get(slot));
  const added = addStatements(homeless, emptied, imports);
  return [...edits, ...added, ...removeStatements(emptied, added.length > 0, imports)];
}

/** One that is to stand by an emptied statement takes its place, and takes it out of `emptied`. */
function addStatements(slots: readonly Slot[], emptied: Set<ts.Node>, imports: Imports): Edit[] {
  const keyOf = (slot: Slot): string =>
    `${slot.module} ${slot.binding ? slot.holder?.node.pos : ""}`;
  const added = groupBy(slots, keyOf).map((group) => newStatement(group, imports));
  return groupBy(added, ({ anchor }) => String(anchor?.pos)).map((group) => {
    const [{ anchor, rule } = { anchor: undefined, rule: "" }] = group;
    const lines = group.map(({ text }) => text);
    const replaces = anchor !== undefined && emptied.delete(anchor);
    return placeStatements(lines, anchor, replaces, imports.file, rule);
  });
}

function removeStatements(emptied: Set<ts.Node>, gainsImport: boolean, imports: Imports): Edit[] {
  const { file, slots } = imports;
  const rule = slots.flatMap(({ rules }) => rules)[0] ?? imports.rule;
  const becomesScript = !gainsImport && losesModuleStatus(file, emptied);
  return [...emptied].map((statement, index) =>
    becomesScript && index === 0
      ? removal(ownRange(statement), rule, `export {}${styleOf(file).semicolon}`)
      : removeStatement(statement, rule),
  );
}
