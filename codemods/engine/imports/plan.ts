import { packageOf } from "../../../checker/sources/manifest.js";
import { ts } from "../../../checker/surface/compiler.js";
import type { Draft, Surroundings } from "../edits/draft.js";
import type { Edit, Need } from "../edits/edit.js";
import type { Survivors } from "../edits/nest.js";
import { stringLiteral, styleOf } from "../edits/style.js";
import { localNameOf } from "../uses/exports.js";
import { isReferredTo, referencesTo } from "../uses/scope.js";
import { isJavaScript } from "../uses/syntax.js";
import type { Binding } from "../uses/use.js";
import {
  type Holder,
  type Namespace,
  describeHolder,
  holderNodeOf,
  importedName,
  isExported,
  isTypeBinding,
  topLevelHolders,
  topLevelNamespaces,
} from "./holders.js";
import { assignNames } from "./naming.js";
import { retire } from "./retirement.js";
import { type Slot, isVisible } from "./slot.js";
import { writeImports } from "./write.js";

/** What a binding is to import from now on. */
export interface Retarget {
  name?: string;
  module?: string;
  readonly rules: string[];
  /** Its variable must not follow the new name. */
  keepsLocal?: boolean;
  /** The name of its variable. Set once the imports are planned. */
  local?: string;
}

export interface ImportPlan {
  readonly edits: readonly Edit[];
  readonly rules: readonly string[];
  readonly removed: ReadonlySet<ts.Node>;
}

/** Decides what a file imports, from where and under which names, given the edits that stand. */
export function planImports(
  draft: Draft,
  needs: readonly { need: Need; rule: string }[],
  survivors: Survivors,
  surroundings: Surroundings,
): ImportPlan {
  const { file, retargets, watched } = draft;
  const { checker, packageName, options, relocate } = surroundings;
  const keeps = (node: ts.Node): boolean => survivors.keeps(node.getStart());
  const rewrite = [...survivors.edits].find(({ manner }) => manner !== "respells");
  if (!rewrite && retargets.size === 0 && watched.size === 0) {
    return { edits: [], rules: [], removed: new Set() };
  }

  const named = [...retargets.keys(), ...watched.keys()].flatMap(
    (each) => holderNodeOf(each) ?? [],
  );
  const holders = [...new Set([...topLevelHolders(file), ...named])]
    .filter(keeps)
    .map(describeHolder);
  const slots = holders.flatMap((holder) =>
    holder.bindings.map((binding) => slotOf(binding, holder)),
  );
  const isOurs = (specifier: ts.StringLiteralLike | undefined): boolean =>
    packageOf(specifier?.text ?? "") === packageName;
  for (const slot of slots) {
    const interest = slot.binding && watched.get(slot.binding);
    const rule = interest?.rule ?? (isOurs(slot.holder?.specifier) ? rewrite?.rule : undefined);
    if (rule !== undefined) {
      retire(slot, { rule, isObsolete: interest?.isObsolete ?? false, keeps, options });
    }
  }
  // A namespace that a move points elsewhere no longer has what its specifier says.
  const namespaces = topLevelNamespaces(file).filter(
    ({ name, specifier }) =>
      keeps(name) && (keeps(specifier) || relocate(specifier.text) !== specifier.text),
  );
  const idle = new Set(
    namespaces.filter(({ name, specifier }) => {
      if (!rewrite || !isOurs(specifier) || isExported(name)) return false;
      return !isReferredTo(name, checker, keeps) && referencesTo(name, checker).length > 0;
    }),
  );
  const merged = mergeTwins(slots);
  const served = needs.map(({ need, rule }) => ({ need, source: serve(need, rule) }));
  assignNames(slots, { file, globals: draft.globals, packageName, keeps });
  for (const { need, source } of served) {
    need.spelling = typeof source === "string" ? source : source.local;
  }
  for (const slot of slots) {
    const retarget = slot.binding && retargets.get(slot.binding);
    if (retarget) retarget.local = (merged.get(slot) ?? slot).local;
  }
  const gone = slots.flatMap(({ isRemoved, binding }) => (isRemoved && binding ? binding : []));
  return {
    edits: writeImports(
      { file, holders, slots, idle: [...idle], namespaces, rule: rewrite?.rule ?? "" },
      surroundings,
    ),
    rules: slots.flatMap(({ rules }) => rules),
    removed: new Set(gone),
  };

  function slotOf(binding: Binding, holder: Holder): Slot {
    const retarget = retargets.get(binding);
    const local = localNameOf(binding);
    let references: ts.Identifier[] | undefined;
    return {
      binding,
      holder,
      references: () => (references ??= local ? referencesTo(local, checker) : []),
      module: retarget?.module ?? relocate(holder.specifier?.text ?? ""),
      name: retarget?.name ?? importedName(binding),
      rules: [...(retarget?.rules ?? [])],
      local: binding.name?.getText() ?? "",
      isType: holder.isTypeOnly || isTypeBinding(binding),
      isRemoved: false,
      keepsLocal: retarget?.keepsLocal,
    };
  }

  function serve(need: Need, rule: string): Slot | string {
    const { module, name, site } = need;
    const reaches = (holder: Holder | undefined): boolean =>
      !holder ||
      (!ts.isExportDeclaration(holder.node) &&
        !ts.isJSDocImportTag(holder.node) &&
        isVisible(holder, site, ts.isImportDeclaration(holder.node)));
    const known = slots.find(
      (slot) =>
        slot.module === module &&
        slot.name === name &&
        !merged.has(slot) &&
        reaches(slot.holder) &&
        !isShadowed(slot, site),
    );
    if (known) {
      known.isRemoved = false;
      known.isType &&= need.isType;
      return known;
    }
    if (need.isType && isJavaScript(file)) {
      return `import(${stringLiteral(module, styleOf(file).quote)}).${name}`;
    }
    const holder = holders.findLast(
      (each) =>
        relocate(each.specifier?.text ?? "") === module &&
        each.bindings.length > 0 &&
        reaches(each) &&
        (need.isType || !each.isTypeOnly),
    );
    const namespace = holder ? undefined : namespaces.find((each) => offers(each, need));
    if (namespace) {
      idle.delete(namespace);
      return `${namespace.name.text}.${name}`;
    }
    const slot = {
      binding: undefined,
      holder,
      references: () => [],
      module,
      name,
      rules: [rule],
      local: "",
      isType: need.isType,
      isRemoved: false,
      site,
    };
    slots.push(slot);
    return slot;
  }

  function offers({ name, specifier, isTypeOnly }: Namespace, need: Need): boolean {
    const isReady =
      !ts.isVariableDeclaration(name.parent) || (name.end < need.site.pos && !need.isType);
    const isFit = relocate(specifier.text) === need.module && (need.isType || !isTypeOnly);
    return isFit && isReady && need.name !== "default" && resolves(name, need.site);
  }

  function isShadowed({ binding }: Slot, site: ts.Node): boolean {
    const local = binding && localNameOf(binding);
    return local !== undefined && !resolves(local, site);
  }

  function resolves(name: ts.Identifier, site: ts.Node): boolean {
    const { Value, Type, Alias } = ts.SymbolFlags;
    const symbol = checker.resolveName(name.text, site, Value | Type | Alias, false);
    return symbol?.declarations?.some((each) => each === name.parent) ?? false;
  }

  /** A name that is renamed to one which the file imports already needs no import of its own. */
  function mergeTwins(all: readonly Slot[]): Map<Slot, Slot> {
    const twins = new Map<Slot, Slot>();
    const isPlainImport = ({ binding, local }: Slot): boolean =>
      binding !== undefined && ts.isImportSpecifier(binding) && local === importedName(binding);
    for (const slot of all.filter(
      (each) => each.rules.length > 0 && !each.isRemoved && isPlainImport(each),
    )) {
      const twin = all.find(
        (each) =>
          each !== slot &&
          each.module === slot.module &&
          each.name === slot.name &&
          isPlainImport(each) &&
          each.local === each.name &&
          !each.isRemoved,
      );
      if (!twin || slot.references().some((reference) => isShadowed(twin, reference))) continue;
      twin.isType &&= slot.isType;
      slot.isRemoved = true;
      twins.set(slot, twin);
    }
    return twins;
  }
}
