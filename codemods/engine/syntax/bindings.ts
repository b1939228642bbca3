// The nodes that take one name from a module: in an import, a re-export or a destructuring.

import { ts } from "../../../base/compiler/typescript.js";
import { textOfKey } from "./nodes.js";

export type ImportBinding =
  | ts.ImportSpecifier
  | ts.ImportClause
  | ts.ExportSpecifier
  | ts.BindingElement;

export function isBinding(node: ts.Node): node is ImportBinding {
  return (
    ts.isImportSpecifier(node) ||
    ts.isImportClause(node) ||
    ts.isExportSpecifier(node) ||
    ts.isBindingElement(node)
  );
}

/** The variable that a binding declares. A re-export or a nested pattern declares none. */
export function localNameOf(node: ts.Node): ts.Identifier | undefined {
  if (!isBinding(node) || ts.isExportSpecifier(node)) return undefined;
  return node.name && ts.isIdentifier(node.name) ? node.name : undefined;
}

/** The name under which a reference hands the export on to other files. */
export function exportedAs({ parent }: ts.Node): string | undefined {
  if (ts.isExportSpecifier(parent)) return parent.name.text;
  return ts.isExportAssignment(parent) ? "default" : undefined;
}

/** The name that a binding asks its module for. */
export function importedName(binding: ImportBinding): string {
  if (ts.isImportClause(binding)) return "default";
  return textOfKey(binding.propertyName ?? binding.name) ?? "";
}

export function isTypeBinding(binding: ImportBinding): boolean {
  return (ts.isImportSpecifier(binding) || ts.isExportSpecifier(binding)) && binding.isTypeOnly;
}
