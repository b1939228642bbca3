import { groupBy } from "../../../checker/lists.js";
import { ts } from "../../../checker/surface/compiler.js";
import type { Surroundings } from "../edits/draft.js";
import { type Edit, rangeOf } from "../edits/edit.js";
import { ownRange, removal, removeStatement } from "../edits/removal.js";
import { restring, styleOf } from "../edits/style.js";
import type { Holder, Namespace } from "./holders.js";
import { editHolder } from "./lists.js";
import type { Slot } from "./slot.js";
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

  const edits = slots.flatMap((slot) =>
    slot.isRemoved && slot.isDocumentary ? docImport(slot, file) : [],
  );
  const emptied = new Set(idle.flatMap(({ statement }) => statement ?? []));
  for (const holder of holders) {
    const members = live.filter((slot) => homes.get(slot) === holder);
    const isEmptied = members.length === 0 && holder.bindings.length > 0 && !hasNamespace(holder);
    const touching = slots.filter((slot) => slot.holder === holder || homes.get(slot) === holder);
    const rule = touching.flatMap(({ rules }) => rules)[0] ?? imports.rule;
    if (isEmptied && holder.statement) emptied.add(holder.statement);
    else edits.push(...editHolder(holder, members, rule));
    const module = moduleOf.get(holder) ?? "";
    if (holder.specifier && module !== relocate(holder.specifier.text)) {
      edits.push({
        ...rangeOf(holder.specifier),
        rule,
        parts: [restring(holder.specifier, module)],
      });
    }
  }
  const homeless = live.filter((slot) => !homes.get(slot));
  const keyOf = (slot: Slot): string =>
    `${slot.module} ${slot.binding ? slot.holder?.node.pos : ""}`;
  const added = groupBy(homeless, keyOf).map((group) => newStatement(group, imports));
  for (const group of groupBy(added, ({ anchor }) => String(anchor?.pos))) {
    const [{ anchor, rule } = { anchor: undefined, rule: "" }] = group;
    const lines = group.map(({ text }) => text);
    edits.push(
      placeStatements(lines, anchor, anchor !== undefined && emptied.delete(anchor), file, rule),
    );
  }
  const rule = slots.flatMap(({ rules }) => rules)[0] ?? imports.rule;
  const becomesScript = added.length === 0 && losesModuleStatus(file, emptied);
  for (const [index, statement] of [...emptied].entries()) {
    const marker = `export {}${styleOf(file).semicolon}`;
    edits.push(
      becomesScript && index === 0
        ? removal(ownRange(statement), rule, marker)
        : removeStatement(statement, rule),
    );
  }
  return edits;
}

function hasNamespace({ node }: Holder): boolean {
  const whole = ts.isImportDeclaration(node) ? node.importClause?.namedBindings : undefined;
  return whole !== undefined && ts.isNamespaceImport(whole);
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
