import { groupBy } from "../../../checker/lists.js";
import { ts } from "../../../checker/surface/compiler.js";
import type { Surroundings } from "../edits/draft.js";
import { type Edit, insertion, rangeOf } from "../edits/edit.js";
import { commaAfter, ownRange, removal, removeItems, removeStatement } from "../edits/removal.js";
import { indentAt, lineEnd, restring, startsLine, styleOf } from "../edits/style.js";
import { isEsModule } from "../project/program.js";
import { isJavaScript } from "../uses/syntax.js";
import { type Holder, type Namespace, importedName, isTypeBinding } from "./holders.js";
import type { Slot } from "./slot.js";
import { dialectOf, spellSlot, spellStatement } from "./spelling.js";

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

  const edits: Edit[] = [];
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

function editHolder(holder: Holder, members: readonly Slot[], rule: string): Edit[] {
  const { list, isTypeOnly } = holder;
  const spell = (slot: Slot): string => spellSlot(slot, dialectOf(holder), isTypeOnly);
  const elements: readonly ts.Node[] = list?.elements ?? [];
  const clause = holder.bindings.find(ts.isImportClause);
  const keepsDefault = members.some(
    ({ binding, name }) => binding === clause && name === "default",
  );
  const staying = members.filter(({ binding }) => binding && elements.includes(binding));
  const arriving = members.filter(
    (slot) => !staying.includes(slot) && !(clause && keepsDefault && slot.binding === clause),
  );
  const texts = arriving.map(spell);
  const edits: Edit[] = staying.flatMap((slot) =>
    slot.binding && isChanged(slot, isTypeOnly)
      ? [{ ...rangeOf(slot.binding), rule, parts: [spell(slot)] }]
      : [],
  );
  if (clause?.name) {
    const { name, namedBindings } = clause;
    const braced = `{ ${texts.join(", ")} }`;
    if (!namedBindings) {
      if (texts.length === 0) return edits;
      return [
        keepsDefault
          ? insertion(name.end, rule, `, ${braced}`)
          : removal(rangeOf(name), rule, braced),
      ];
    }
    if (!keepsDefault) {
      edits.push(removal({ start: name.getStart(), end: namedBindings.getStart() }, rule));
    } else if (list && members.length === 1 && elements.length > 0) {
      return [removal({ start: name.end, end: list.end }, rule)];
    }
  }
  if (!list) return edits;
  const vacant = elements.filter((element) => !staying.some(({ binding }) => binding === element));
  // New names take the places of those that leave, which keeps the layout.
  const refilled = vacant.splice(0, texts.length);
  const last = refilled.at(-1) ?? elements.findLast((element) => !vacant.includes(element));
  const extra = texts.slice(refilled.length);
  edits.push(...refilled.map((element, index) => removal(rangeOf(element), rule, texts[index])));
  if (extra.length > 0) edits.push(append(list, last, extra, rule));
  return [...edits, ...(vacant.length > 0 ? removeItems(elements, new Set(vacant), rule) : [])];
}

function isChanged({ binding, name, local, isType }: Slot, isTypeOnly: boolean): boolean {
  if (!binding) return true;
  const wasType = isTypeOnly || isTypeBinding(binding);
  return name !== importedName(binding) || local !== binding.name?.getText() || isType !== wasType;
}

function append(
  list: ts.Node,
  last: ts.Node | undefined,
  texts: readonly string[],
  rule: string,
): Edit {
  const file = list.getSourceFile();
  const { text } = file;
  if (!last) return insertion(list.getStart() + 1, rule, ` ${texts.join(", ")} `);
  if (!startsLine(text, last.getStart())) {
    return insertion(last.end, rule, ...texts.map((each) => `, ${each}`));
  }
  const lineBreak = styleOf(file).newline + indentAt(text, last.getStart());
  const comma = commaAfter(text, last.end);
  const end = lineEnd(text, last.end);
  if (comma !== undefined && /^\s*(?:\/\/.*)?$/.test(text.slice(comma + 1, end)) && comma < end) {
    return insertion(end, rule, ...texts.map((each) => `${lineBreak}${each},`));
  }
  return insertion(last.end, rule, ...texts.map((each) => `,${lineBreak}${each}`));
}

interface Added {
  readonly text: string;
  /** The statement that it follows. */
  readonly anchor: ts.Node | undefined;
  readonly rule: string;
}

function newStatement(group: readonly Slot[], imports: Imports): Added {
  const { file, holders, namespaces } = imports;
  const [first] = group;
  const [rule = imports.rule] = group.flatMap(({ rules }) => rules);
  const module = first?.module ?? "";
  if (first?.binding && first.holder) {
    return {
      text: spellStatement(group, module, first.holder, file),
      anchor: first.holder.statement,
      rule,
    };
  }
  const earliest = Math.min(...group.map(({ site }) => site?.pos ?? 0));
  const isLoader = (statement: ts.Node): boolean =>
    ts.isImportDeclaration(statement) ||
    ts.isImportEqualsDeclaration(statement) ||
    (statement.end <= earliest &&
      [...holders, ...namespaces].some((each) => each.statement === statement));
  const loaders = file.statements.filter(isLoader);
  const family = module.split("/", module.startsWith("@") ? 2 : 1).join("/");
  const isKin = (statement: ts.Node): boolean =>
    statement.getText().includes(family) && !module.startsWith(".");
  const anchor = loaders.findLast(isKin) ?? loaders.at(-1);
  const model = holders.find(
    ({ statement, node }) => statement === anchor && ts.isImportDeclaration(node),
  );
  return { text: spellStatement(group, module, model, file), anchor, rule };
}

function placeStatements(
  lines: readonly string[],
  anchor: ts.Node | undefined,
  replaces: boolean,
  file: ts.SourceFile,
  rule: string,
): Edit {
  const { text } = file;
  const { newline } = styleOf(file);
  if (!anchor) {
    const first = file.statements.find(
      (each) => !ts.isExpressionStatement(each) || !ts.isStringLiteral(each.expression),
    );
    return insertion(topOf(first, text), rule, lines.join(newline) + newline + newline);
  }
  const isDoc = ts.isJSDocImportTag(anchor);
  const range = isDoc
    ? { start: anchor.getStart(), end: anchor.moduleSpecifier.end }
    : ownRange(anchor);
  const separator = newline + indentAt(text, range.start) + (isDoc ? "* " : "");
  if (replaces) return removal(range, rule, lines.join(separator));
  const end = lineEnd(text, range.end);
  const endsLine = /^\s*(?:\/\/.*)?$/.test(text.slice(range.end, end));
  return insertion(endsLine ? end : range.end, rule, ...lines.map((line) => separator + line));
}

/** Above the first statement and its own comment, and below a header that a blank line sets off. */
function topOf(first: ts.Node | undefined, text: string): number {
  if (!first) return text.length;
  let top = first.getStart();
  for (const { pos, end } of (ts.getLeadingCommentRanges(text, first.pos) ?? []).toReversed()) {
    const isHeader =
      /^\/\/\/|@(?:ts-(?:no)?check|jsx|flow|license|\w+-environment)|copyright|SPDX|eslint-disable\s/i.test(
        text.slice(pos, end),
      );
    if (isHeader || /\n\s*\n/.test(text.slice(end, top))) break;
    top = pos;
  }
  return top;
}

/** A TypeScript file with no import or export shares its names with all others. */
function losesModuleStatus(file: ts.SourceFile, removed: ReadonlySet<ts.Node>): boolean {
  if (isJavaScript(file) || isEsModule(file) || /\.[cm]ts$/.test(file.fileName)) return false;
  const isModular = (statement: ts.Node): boolean =>
    /^(?:import|export)\b(?!\s*\()/.test(statement.getText());
  return (
    file.statements.some(isModular) &&
    file.statements.every((each) => removed.has(each) || !isModular(each))
  );
}
