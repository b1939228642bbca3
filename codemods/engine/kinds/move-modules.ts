// What a move means for code that takes a whole module: a namespace, or an `export *`.

import { ts } from "../../../base/compiler/typescript.js";
import { rangeOf } from "../edits/edit.js";
import { restring } from "../edits/style.js";
import { isExported } from "../imports/groups.js";
import type { ExportTarget } from "../library/library.js";
import type { TypedContext } from "../rules/typed-context.js";
import { importedName } from "../syntax/bindings.js";
import { accessAt, outer, textOfKey } from "../syntax/nodes.js";
import { tokensAround } from "../syntax/occurrences.js";
import { isSpecifier } from "../syntax/specifiers.js";
import { moduleOf, valueOf } from "../uses/modules.js";
import { referencesTo } from "../uses/scope.js";
import { reExport } from "./barrels.js";

/**
 * Keeps the export in each barrel, and points a namespace at the new module if all that is taken
 * from it goes there. Gives the references to those namespaces, which need no edit.
 */
export function followModule(
  target: ExportTarget,
  entry: string,
  to: string,
  rule: string,
  context: TypedContext,
): Set<ts.Node> {
  const followers = new Set<ts.Node>();
  const specifiers = context.files.flatMap((file) => tokensAround(file, entry)).filter(isSpecifier);
  for (const specifier of specifiers) {
    const module = moduleOf(specifier, context);
    if (!module || !target.modules.has(module)) continue;
    const moves = (name: string | undefined): boolean => context.destinationOf(name, module) === to;
    const offered = context.checker.getExportsOfModule(module).map(({ name }) => name);
    const isEmptied = offered.includes(target.name) && offered.every(moves);
    const { parent } = specifier;
    const isStar = ts.isExportDeclaration(parent) && !parent.exportClause;
    if (isStar && !isEmptied) {
      keepInBarrel(parent, target, to, rule, context);
      continue;
    }
    const namespace = namespaceOf(specifier);
    const references = namespace ? referencesTo(namespace, context.checker) : [];
    const taken = references.flatMap(namesTakenFrom);
    const isDrained =
      namespace && !isExported(namespace) && taken.includes(target.name) && taken.every(moves);
    const takesAll = isStar || namespace || isNamespaceExport(parent);
    if (!(isEmptied ? takesAll : isDrained)) continue;
    for (const reference of references) followers.add(reference);
    const parts = [restring(specifier, to)];
    context.edit(specifier, { ...rangeOf(specifier), rule, parts, manner: "yields" });
  }
  return followers;
}

function isNamespaceExport(node: ts.Node): boolean {
  const clause = ts.isExportDeclaration(node) ? node.exportClause : undefined;
  return clause !== undefined && ts.isNamespaceExport(clause);
}

function keepInBarrel(
  star: ts.ExportDeclaration,
  target: ExportTarget,
  to: string,
  rule: string,
  context: TypedContext,
): void {
  const barrel = context.checker.getSymbolAtLocation(star.getSourceFile());
  const isShadowed = barrel?.exports?.has(ts.escapeLeadingUnderscores(target.name));
  if (isShadowed || target.name === "default") return;
  const name = context.newNameOf(target);
  const isType = [...target.symbols].every(({ flags }) => !(flags & ts.SymbolFlags.Value));
  reExport(star, { name, as: name, module: to, isType }, rule, context);
}

/** The one name that the whole module gets: by an import, a variable or the callback of `then`. */
function namespaceOf({ parent }: ts.StringLiteralLike): ts.Identifier | undefined {
  if (ts.isImportDeclaration(parent)) {
    const { name, namedBindings } = parent.importClause ?? {};
    return !name && namedBindings && ts.isNamespaceImport(namedBindings)
      ? namedBindings.name
      : undefined;
  }
  if (ts.isExternalModuleReference(parent)) return parent.parent.name;
  if (!ts.isCallExpression(parent)) return undefined;
  const loaded = outer(parent);
  const value = ts.isAwaitExpression(loaded.parent) ? outer(loaded.parent) : loaded;
  const [callback] = ts.isCallExpression(value.parent.parent) ? value.parent.parent.arguments : [];
  const holder = callback && ts.isFunctionLike(callback) ? callback.parameters[0] : value.parent;
  if (!holder || (!ts.isVariableDeclaration(holder) && !ts.isParameter(holder))) return undefined;
  const isPlain = valueOf(holder) === value && !holder.type && !ts.isAsExpression(value);
  return isPlain && ts.isIdentifier(holder.name) ? holder.name : undefined;
}

/** The exports that one mention of a namespace reads. Nothing known stands for any of them. */
function namesTakenFrom(reference: ts.Node): (string | undefined)[] {
  const { parent } = reference;
  if (ts.isVariableDeclaration(parent) && ts.isObjectBindingPattern(parent.name)) {
    return parent.name.elements.map((each) =>
      each.dotDotDotToken ? undefined : importedName(each),
    );
  }
  const name = ts.isElementAccessExpression(parent)
    ? parent.argumentExpression
    : parent.getLastToken();
  return [name && accessAt(name)?.receiver === reference ? textOfKey(name) : undefined];
}
