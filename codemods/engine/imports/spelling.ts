// How bindings and new import statements are written.

import { ts } from "../../../checker/surface/compiler.js";
import { stringLiteral, styleOf } from "../edits/style.js";
import { NAME } from "../library/reference.js";
import { isJavaScript } from "../uses/syntax.js";
import type { Holder } from "./holders.js";
import type { Slot } from "./slot.js";

/** `import` also serves for `export { } from`; `pattern` is a destructuring. */
export type Dialect = "import" | "pattern";

export function dialectOf({ node }: Holder): Dialect {
  return ts.isObjectBindingPattern(node) ? "pattern" : "import";
}

export function spellSlot(slot: Slot, dialect: Dialect, isTypeOnly: boolean): string {
  const { binding, local, isType } = slot;
  const name = NAME.test(slot.name) ? slot.name : JSON.stringify(slot.name);
  if (dialect === "import") {
    return (isType && !isTypeOnly ? "type " : "") + (name === local ? name : `${name} as ${local}`);
  }
  const fallback = binding?.name
    ? binding.getSourceFile().text.slice(binding.name.end, binding.end)
    : "";
  return (name === local ? name : `${name}: ${local}`) + fallback;
}

/** A statement that takes the slots from `module`, shaped like `model` or else like the file. */
export function spellStatement(
  slots: readonly Slot[],
  module: string,
  model: Holder | undefined,
  file: ts.SourceFile,
): string {
  const style = styleOf(file);
  const quote = model?.specifier
    ? (file.text[model.specifier.end - 1] ?? style.quote)
    : style.quote;
  const source = stringLiteral(module, quote);
  const end = model?.statement
    ? /\S;$/.test(model.statement.getText())
      ? ";"
      : ""
    : style.semicolon;
  const padding = /^\{\S/.test(model?.list?.getText() ?? "") ? "" : " ";
  const braced = (items: readonly string[]): string => `{${padding}${items.join(", ")}${padding}}`;
  const node = model?.node;
  if (node ? ts.isObjectBindingPattern(node) : isCommonJs(file)) {
    const pattern = braced(slots.map((slot) => spellSlot(slot, "pattern", false)));
    const { statement, specifier } = model ?? {};
    if (!node || !statement) return `const ${pattern} = require(${source})${end}`;
    const keyword = file.text.slice(statement.getStart(), node.getStart());
    if (!specifier) {
      return `${keyword}${pattern} = ${isCommonJs(file) ? "require" : "await import"}(${source})${end}`;
    }
    const call = specifier.parent.getStart();
    const awaited =
      ts.findAncestor(specifier, (each) => each === statement || ts.isAwaitExpression(each)) !==
      statement;
    return `${keyword}${pattern} = ${awaited ? "await " : ""}${file.text.slice(call, specifier.getStart())}${source})${end}`;
  }
  const isDoc = node !== undefined && ts.isJSDocImportTag(node);
  const isExport = node !== undefined && ts.isExportDeclaration(node);
  const isTypeOnly = slots.every(({ isType }) => isType);
  const first =
    isExport || (isTypeOnly && slots.length > 1)
      ? undefined
      : slots.find(({ name, isType }) => name === "default" && isType === isTypeOnly);
  const named = slots
    .filter((slot) => slot !== first)
    .map((slot) => spellSlot(slot, "import", isTypeOnly));
  const clause = [
    ...(first ? [first.local] : []),
    ...(named.length > 0 ? [braced(named)] : []),
  ].join(", ");
  if (isDoc) return `@import ${clause} from ${source}`;
  return `${isExport ? "export" : "import"} ${isTypeOnly ? "type " : ""}${clause} from ${source}${end}`;
}

export function isCommonJs(file: ts.SourceFile): boolean {
  if (!isJavaScript(file) || file.fileName.endsWith(".mjs")) return false;
  return (
    file.fileName.endsWith(".cjs") ||
    (!ts.isExternalModule(file) && /\brequire\(|\bexports\b/.test(file.text))
  );
}
