// How bindings and new import statements are written.

import { ts } from "../../../base/compiler/typescript.js";
import { formatByExtension } from "../../../base/files/extensions.js";
import { stringLiteral, styleOf } from "../edits/style.js";
import { NAME } from "../syntax/names.js";
import { isJavaScript } from "../syntax/nodes.js";
import type { ImportGroup } from "./groups.js";
import type { PlannedImport } from "./planned-import.js";

/** `import` also serves for `export { } from`; `pattern` is a destructuring. */
export type Dialect = "import" | "pattern";

export function dialectOf({ node }: ImportGroup): Dialect {
  return ts.isObjectBindingPattern(node) ? "pattern" : "import";
}

export function spellImport(planned: PlannedImport, dialect: Dialect, isTypeOnly: boolean): string {
  const { binding, local, isType } = planned;
  const name = NAME.test(planned.name) ? planned.name : JSON.stringify(planned.name);
  if (dialect === "import") {
    return (isType && !isTypeOnly ? "type " : "") + (name === local ? name : `${name} as ${local}`);
  }
  const fallback = binding?.name
    ? binding.getSourceFile().text.slice(binding.name.end, binding.end)
    : "";
  return (name === local ? name : `${name}: ${local}`) + fallback;
}

/** A statement that takes the imports from `module`, shaped like `model` or else like the file. */
export function spellStatement(
  plannedImports: readonly PlannedImport[],
  module: string,
  model: ImportGroup | undefined,
  file: ts.SourceFile,
): string {
  const style = styleOf(file);
  const quote = model?.specifier
    ? (file.text[model.specifier.end - 1] ?? style.quote)
    : style.quote;
  const source = stringLiteral(module, quote);
  const hasSemicolon = model?.statement ? /\S;$/.test(model.statement.getText()) : style.semicolon;
  const padding = /^\{\S/.test(model?.list?.getText() ?? "") ? "" : " ";
  const braced: Braced = (items) => `{${padding}${items.join(", ")}${padding}}`;
  const end = hasSemicolon ? ";" : "";
  if (model ? dialectOf(model) === "pattern" : isCommonJs(file)) {
    const pattern = braced(plannedImports.map((planned) => spellImport(planned, "pattern", false)));
    return spellDestructuring(pattern, source, model) + end;
  }
  const isExport = model !== undefined && ts.isExportDeclaration(model.node);
  const isTypeOnly = plannedImports.every(({ isType }) => isType);
  const clause = spellClause(plannedImports, isExport, isTypeOnly, braced);
  if (model && ts.isJSDocImportTag(model.node)) return `@import ${clause} from ${source}`;
  const keyword = (isExport ? "export" : "import") + (isTypeOnly ? " type" : "");
  return `${keyword} ${clause} from ${source}${end}`;
}

type Braced = (items: readonly string[]) => string;

/** It loads its module the way the model does: by `require`, `await import` or a runner's form. */
function spellDestructuring(
  pattern: string,
  source: string,
  model: ImportGroup | undefined,
): string {
  if (!model?.statement) return `const ${pattern} = require(${source})`;
  const { node, statement, specifier } = model;
  const { text } = node.getSourceFile();
  const keyword = text.slice(statement.getStart(), node.getStart());
  if (!specifier) return `${keyword}${pattern} = require(${source})`;
  const wait = ts.findAncestor(
    specifier,
    (each) => each === statement || ts.isAwaitExpression(each),
  );
  const call = text.slice(specifier.parent.getStart(), specifier.getStart());
  return `${keyword}${pattern} = ${wait === statement ? "" : "await "}${call}${source})`;
}

function spellClause(
  plannedImports: readonly PlannedImport[],
  isExport: boolean,
  isTypeOnly: boolean,
  braced: Braced,
): string {
  // `import type` takes a default or braces, but not both.
  const takesDefault = !isExport && !(isTypeOnly && plannedImports.length > 1);
  const isDefault = ({ name, isType }: PlannedImport): boolean =>
    name === "default" && isType === isTypeOnly;
  const first = takesDefault ? plannedImports.find(isDefault) : undefined;
  const named = plannedImports
    .filter((planned) => planned !== first)
    .map((planned) => spellImport(planned, "import", isTypeOnly));
  return [...(first ? [first.local] : []), ...(named.length > 0 ? [braced(named)] : [])].join(", ");
}

export function isCommonJs(file: ts.SourceFile): boolean {
  if (!isJavaScript(file)) return false;
  const format = formatByExtension(file.fileName);
  if (format !== undefined) return format === "commonjs";
  return !ts.isExternalModule(file) && /\brequire\(|\bexports\b/.test(file.text);
}
