// Edits the names between the braces of one import, re-export or destructuring.

import { ts } from "../../../base/compiler/typescript.js";
import { type Edit, insertion, rangeOf } from "../edits/edit.js";
import { commaAfter, removal, removeItems } from "../edits/removal.js";
import { indentAt, lineEnd, startsLine, styleOf } from "../edits/style.js";
import { type ImportBinding, importedName, isTypeBinding } from "../syntax/bindings.js";
import { NAME } from "../syntax/names.js";
import type { ImportGroup } from "./groups.js";
import type { PlannedImport } from "./planned-import.js";
import { dialectOf, spellImport } from "./spelling.js";

export function editGroup(
  group: ImportGroup,
  members: readonly PlannedImport[],
  rule: string,
): Edit[] {
  const { list, isTypeOnly } = group;
  const spell = (planned: PlannedImport): string =>
    spellImport(planned, dialectOf(group), isTypeOnly);
  const elements: readonly ts.Node[] = list?.elements ?? [];
  const clause = group.bindings.find(ts.isImportClause);
  const keepsDefault = members.some(
    ({ binding, name }) => binding === clause && name === "default",
  );
  const staying = members.filter(({ binding }) => binding && elements.includes(binding));
  const arriving = members.filter(
    (planned) =>
      !staying.includes(planned) && !(clause && keepsDefault && planned.binding === clause),
  );
  const texts = arriving.map(spell);
  const edits = staying.flatMap((planned) =>
    planned.binding && isChanged(planned, isTypeOnly)
      ? respelled(planned.binding, planned, spell(planned), rule)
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

/** Comments within `name as alias` stay if only the name changes. */
function respelled(
  binding: ImportBinding,
  planned: PlannedImport,
  text: string,
  rule: string,
): Edit {
  const name = ts.isImportClause(binding) ? undefined : binding.propertyName;
  const isCommented = /\/[/*]/.test(binding.getText());
  if (name && isCommented && NAME.test(planned.name)) {
    return { ...rangeOf(name), rule, parts: [planned.name] };
  }
  return { ...rangeOf(binding), rule, parts: [text] };
}

function isChanged({ binding, name, local, isType }: PlannedImport, isTypeOnly: boolean): boolean {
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
