// Finds how a file can name an export that new code mentions.

import { ts } from "../../../base/compiler/typescript.js";
import type { NeededImport } from "../edits/edit.js";
import { stringLiteral, styleOf } from "../edits/style.js";
import { localNameOf } from "../syntax/bindings.js";
import { isJavaScript } from "../syntax/nodes.js";
import type { ImportGroup, Namespace } from "./groups.js";
import type { PlannedImport } from "./planned-import.js";

/** What a file imports so far. Providing a name may add an import, or put an idle namespace to use. */
export interface AvailableImports {
  readonly file: ts.SourceFile;
  readonly checker: ts.TypeChecker;
  readonly relocate: (specifier: string) => string;
  readonly groups: readonly ImportGroup[];
  readonly plannedImports: PlannedImport[];
  /** The imports that have given way to a twin. */
  readonly merged: ReadonlyMap<PlannedImport, PlannedImport>;
  readonly namespaces: readonly Namespace[];
  readonly idle: Set<Namespace>;
}

/** The import that gives the name, or else the code that reaches it without one. */
export function provideName(
  need: NeededImport,
  rule: string,
  available: AvailableImports,
): PlannedImport | string {
  const { module, name, site, isType } = need;
  const { file } = available;
  const known = knownImport(need, available);
  if (known) {
    known.isRemoved = false;
    known.isType &&= isType;
    return known;
  }
  if (isType && isJavaScript(file)) {
    return `import(${stringLiteral(module, styleOf(file).quote)}).${name}`;
  }
  const group = groupFor(need, available);
  const namespace = group
    ? undefined
    : available.namespaces.find((each) => offers(each, need, available));
  if (namespace) {
    available.idle.delete(namespace);
    return `${namespace.name.text}.${name}`;
  }
  const fresh = { binding: undefined, references: () => [], local: "", isRemoved: false };
  const planned: PlannedImport = { ...fresh, group, module, name, rules: [rule], isType, site };
  available.plannedImports.push(planned);
  return planned;
}

function knownImport(
  { module, name, site }: NeededImport,
  { plannedImports, merged, checker }: AvailableImports,
): PlannedImport | undefined {
  return plannedImports.find(
    (planned) =>
      planned.module === module &&
      planned.name === name &&
      !merged.has(planned) &&
      (!planned.group || reaches(planned.group, site)) &&
      !isShadowed(planned, site, checker),
  );
}

function groupFor(
  { module, site, isType }: NeededImport,
  { groups, relocate }: AvailableImports,
): ImportGroup | undefined {
  return groups.findLast(
    (each) =>
      relocate(each.specifier?.text ?? "") === module &&
      each.bindings.length > 0 &&
      reaches(each, site) &&
      (isType || !each.isTypeOnly),
  );
}

/** Whether code at `site` can use what the group declares. Only an import is hoisted. */
function reaches({ node, statement }: ImportGroup, site: ts.Node): boolean {
  const scope = statement?.parent;
  if (!scope || ts.isExportDeclaration(node) || ts.isJSDocImportTag(node)) return false;
  return ts.isImportDeclaration(node) || (node.end <= site.pos && site.end <= scope.end);
}

function offers(
  namespace: Namespace,
  need: NeededImport,
  { relocate, checker }: AvailableImports,
): boolean {
  const { name, specifier, isTypeOnly } = namespace;
  const isReady =
    !ts.isVariableDeclaration(name.parent) || (name.end < need.site.pos && !need.isType);
  const isFit = relocate(specifier.text) === need.module && (need.isType || !isTypeOnly);
  return isFit && isReady && need.name !== "default" && resolves(name, need.site, checker);
}

export function isShadowed(
  { binding }: PlannedImport,
  site: ts.Node,
  checker: ts.TypeChecker,
): boolean {
  const local = binding && localNameOf(binding);
  return local !== undefined && !resolves(local, site, checker);
}

function resolves(name: ts.Identifier, site: ts.Node, checker: ts.TypeChecker): boolean {
  const { Value, Type, Alias } = ts.SymbolFlags;
  const symbol = checker.resolveName(name.text, site, Value | Type | Alias, false);
  return symbol?.declarations?.some((each) => each === name.parent) ?? false;
}
