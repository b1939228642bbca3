import { ts } from "../../../base/compiler/typescript.js";
import { packageOf } from "../../../base/packages/names.js";
import type { Edit, Need } from "../edits/edit.js";
import { Draft } from "../edits/file-edits.js";
import { type Referee, Survivors } from "../edits/nest.js";
import { type Binding, importedName, isTypeBinding, localNameOf } from "../syntax/bindings.js";
import { isReferredTo, referencesTo } from "../uses/scope.js";
import {
  type Holder,
  type Namespace,
  describeHolder,
  holderNodeOf,
  isExported,
  topLevelHolders,
  topLevelNamespaces,
} from "./groups.js";
import { assignNames } from "./naming.js";
import type { Slot } from "./planned-import.js";
import { isShadowed, serve } from "./providing.js";
import { retire } from "./unused.js";
import { writeImports } from "./write.js";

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
  const { file, retargets, watched, globals } = draft;
  const { checker, packageName, relocate } = surroundings;
  const keeps = (node: ts.Node): boolean => survivors.keeps(node.getStart());
  const rewrite = [...survivors.edits].find(({ manner }) => manner !== "respells")?.rule;
  if (rewrite === undefined && retargets.size === 0 && watched.size === 0) {
    return { edits: [], rules: [], removed: new Set() };
  }
  const planning = { ...surroundings, draft, keeps, rewrite };
  const holders = holdersIn(planning);
  const slots = holders.flatMap((holder) =>
    holder.bindings.map((binding) => slotOf(binding, holder, planning)),
  );
  for (const slot of slots) retireIfSpent(slot, planning);
  const namespaces = namespacesIn(planning);
  const idle = new Set(namespaces.filter((each) => isIdle(each, planning)));
  const merged = mergeTwins(slots, checker);
  const stock = { file, checker, relocate, holders, slots, merged, namespaces, idle };
  const served = needs.map(({ need, rule }) => ({ need, source: serve(need, rule, stock) }));
  assignNames(slots, { file, globals, packageName, keeps });
  for (const { need, source } of served) {
    need.spelling = typeof source === "string" ? source : source.local;
  }
  for (const slot of slots) {
    const retarget = slot.binding && retargets.get(slot.binding);
    if (retarget) retarget.local = (merged.get(slot) ?? slot).local;
  }
  const imports = { file, holders, slots, idle: [...idle], namespaces, rule: rewrite ?? "" };
  return {
    edits: writeImports(imports, surroundings),
    rules: slots.flatMap(({ rules }) => rules),
    removed: new Set(
      slots.flatMap(({ isRemoved, binding }) => (isRemoved && binding ? binding : [])),
    ),
  };
}

interface Planning extends Surroundings {
  readonly draft: Draft;
  /** Whether a piece of the old code outlives the edits. */
  readonly keeps: (node: ts.Node) => boolean;
  /** The first rule that does more in the file than to respell a name, if one does. */
  readonly rewrite: string | undefined;
}

function holdersIn({ draft: { file, retargets, watched }, keeps }: Planning): Holder[] {
  const named = [...retargets.keys(), ...watched.keys()].flatMap(
    (each) => holderNodeOf(each) ?? [],
  );
  return [...new Set([...topLevelHolders(file), ...named])].filter(keeps).map(describeHolder);
}

function slotOf(binding: Binding, holder: Holder, { draft, checker, relocate }: Planning): Slot {
  const retarget = draft.retargets.get(binding);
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

function retireIfSpent(slot: Slot, planning: Planning): void {
  const { draft, packageName, rewrite, keeps, options } = planning;
  const interest = slot.binding && draft.watched.get(slot.binding);
  const isOurs = packageOf(slot.holder?.specifier?.text ?? "") === packageName;
  const rule = interest?.rule ?? (isOurs ? rewrite : undefined);
  if (rule === undefined) return;
  retire(slot, { rule, isObsolete: interest?.isObsolete ?? false, keeps, options });
}

/** A namespace that a move points elsewhere no longer has what its specifier says. */
function namespacesIn({ draft, keeps, relocate }: Planning): Namespace[] {
  return topLevelNamespaces(draft.file).filter(
    ({ name, specifier }) =>
      keeps(name) && (keeps(specifier) || relocate(specifier.text) !== specifier.text),
  );
}

/** Whether the edits have taken the last use of one of the package's namespaces. */
function isIdle({ name, specifier }: Namespace, planning: Planning): boolean {
  const { checker, packageName, rewrite, keeps } = planning;
  if (rewrite === undefined || packageOf(specifier.text) !== packageName) return false;
  if (isExported(name) || isReferredTo(name, checker, keeps)) return false;
  return referencesTo(name, checker).length > 0;
}

/** A name that is renamed to one which the file imports already needs no import of its own. */
function mergeTwins(slots: readonly Slot[], checker: ts.TypeChecker): Map<Slot, Slot> {
  const twins = new Map<Slot, Slot>();
  const isPlainImport = ({ binding, local, isRemoved }: Slot): boolean =>
    !isRemoved &&
    binding !== undefined &&
    ts.isImportSpecifier(binding) &&
    local === importedName(binding);
  for (const slot of slots.filter((each) => each.rules.length > 0 && isPlainImport(each))) {
    const twin = slots.find(
      (each) =>
        each !== slot &&
        each.module === slot.module &&
        each.name === slot.name &&
        each.local === each.name &&
        isPlainImport(each),
    );
    if (!twin || slot.references().some((each) => isShadowed(twin, each, checker))) continue;
    twin.isType &&= slot.isType;
    slot.isRemoved = true;
    twins.set(slot, twin);
  }
  return twins;
}

export interface Surroundings {
  readonly checker: ts.TypeChecker;
  readonly packageName: string;
  readonly options: ts.CompilerOptions | undefined;
  /** Where a module of the old version is in the new one. */
  readonly relocate: (specifier: string) => string;
  readonly referee: Referee;
}
