// Finds how a file can name an export that new code mentions.

import { ts } from "../../../base/compiler/typescript.js";
import type { Need } from "../edits/edit.js";
import { stringLiteral, styleOf } from "../edits/style.js";
import { localNameOf } from "../syntax/bindings.js";
import { isJavaScript } from "../syntax/nodes.js";
import type { Holder, Namespace } from "./groups.js";
import type { Slot } from "./planned-import.js";

/** What a file imports so far. Serving a need may add a slot, or put an idle namespace to use. */
export interface Stock {
  readonly file: ts.SourceFile;
  readonly checker: ts.TypeChecker;
  readonly relocate: (specifier: string) => string;
  readonly holders: readonly Holder[];
  readonly slots: Slot[];
  /** The slots that have given way to a twin. */
  readonly merged: ReadonlyMap<Slot, Slot>;
  readonly namespaces: readonly Namespace[];
  readonly idle: Set<Namespace>;
}

/** The slot that gives the name, or else the code that reaches it without one. */
export function serve(need: Need, rule: string, stock: Stock): Slot | string {
  const { module, name, site, isType } = need;
  const { file } = stock;
  const known = knownSlot(need, stock);
  if (known) {
    known.isRemoved = false;
    known.isType &&= isType;
    return known;
  }
  if (isType && isJavaScript(file)) {
    return `import(${stringLiteral(module, styleOf(file).quote)}).${name}`;
  }
  const holder = holderFor(need, stock);
  const namespace = holder ? undefined : stock.namespaces.find((each) => offers(each, need, stock));
  if (namespace) {
    stock.idle.delete(namespace);
    return `${namespace.name.text}.${name}`;
  }
  const fresh = { binding: undefined, references: () => [], local: "", isRemoved: false };
  const slot: Slot = { ...fresh, holder, module, name, rules: [rule], isType, site };
  stock.slots.push(slot);
  return slot;
}

function knownSlot(
  { module, name, site }: Need,
  { slots, merged, checker }: Stock,
): Slot | undefined {
  return slots.find(
    (slot) =>
      slot.module === module &&
      slot.name === name &&
      !merged.has(slot) &&
      (!slot.holder || reaches(slot.holder, site)) &&
      !isShadowed(slot, site, checker),
  );
}

function holderFor(
  { module, site, isType }: Need,
  { holders, relocate }: Stock,
): Holder | undefined {
  return holders.findLast(
    (each) =>
      relocate(each.specifier?.text ?? "") === module &&
      each.bindings.length > 0 &&
      reaches(each, site) &&
      (isType || !each.isTypeOnly),
  );
}

/** Whether code at `site` can use what the holder declares. Only an import is hoisted. */
function reaches({ node, statement }: Holder, site: ts.Node): boolean {
  const scope = statement?.parent;
  if (!scope || ts.isExportDeclaration(node) || ts.isJSDocImportTag(node)) return false;
  return ts.isImportDeclaration(node) || (node.end <= site.pos && site.end <= scope.end);
}

function offers(namespace: Namespace, need: Need, { relocate, checker }: Stock): boolean {
  const { name, specifier, isTypeOnly } = namespace;
  const isReady =
    !ts.isVariableDeclaration(name.parent) || (name.end < need.site.pos && !need.isType);
  const isFit = relocate(specifier.text) === need.module && (need.isType || !isTypeOnly);
  return isFit && isReady && need.name !== "default" && resolves(name, need.site, checker);
}

export function isShadowed({ binding }: Slot, site: ts.Node, checker: ts.TypeChecker): boolean {
  const local = binding && localNameOf(binding);
  return local !== undefined && !resolves(local, site, checker);
}

function resolves(name: ts.Identifier, site: ts.Node, checker: ts.TypeChecker): boolean {
  const { Value, Type, Alias } = ts.SymbolFlags;
  const symbol = checker.resolveName(name.text, site, Value | Type | Alias, false);
  return symbol?.declarations?.some((each) => each === name.parent) ?? false;
}
