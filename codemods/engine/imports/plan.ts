import { ts } from "../../../base/compiler/typescript.js";
import { packageOf } from "../../../base/packages/names.js";
import type { Edit, NeededImport } from "../edits/edit.js";
import { FileEdits } from "../edits/file-edits.js";
import { type ConflictResolver, Survivors } from "../edits/nest.js";
import {
  type ImportBinding,
  importedName,
  isTypeBinding,
  localNameOf,
} from "../syntax/bindings.js";
import { isReferredTo, referencesTo } from "../uses/scope.js";
import {
  type ImportGroup,
  type Namespace,
  describeGroup,
  groupNodeOf,
  isExported,
  topLevelGroups,
  topLevelNamespaces,
} from "./groups.js";
import { assignNames } from "./naming.js";
import type { PlannedImport } from "./planned-import.js";
import { isShadowed, provideName } from "./providing.js";
import { dropIfUnused } from "./unused.js";
import { writeImports } from "./write.js";

export interface ImportPlan {
  readonly edits: readonly Edit[];
  readonly rules: readonly string[];
  readonly removed: ReadonlySet<ts.Node>;
}

/** Decides what a file imports, from where and under which names, given the edits that stand. */
export function planImports(
  fileEdits: FileEdits,
  needs: readonly { need: NeededImport; rule: string }[],
  survivors: Survivors,
  finishing: FinishContext,
): ImportPlan {
  const { file, retargets, watched, globals } = fileEdits;
  const { checker, packageName, relocate } = finishing;
  const keeps = (node: ts.Node): boolean => survivors.keeps(node.getStart());
  const rewrite = [...survivors.edits].find(({ manner }) => manner !== "respells")?.rule;
  if (rewrite === undefined && retargets.size === 0 && watched.size === 0) {
    return { edits: [], rules: [], removed: new Set() };
  }
  const planning = { ...finishing, fileEdits, keeps, rewrite };
  const groups = groupsIn(planning);
  const plannedImports = groups.flatMap((group) =>
    group.bindings.map((binding) => plannedImportOf(binding, group, planning)),
  );
  for (const planned of plannedImports) reviewImport(planned, planning);
  const namespaces = namespacesIn(planning);
  const idle = new Set(namespaces.filter((each) => isIdle(each, planning)));
  const merged = mergeTwins(plannedImports, checker);
  const available = { file, checker, relocate, groups, plannedImports, merged, namespaces, idle };
  const provided = needs.map(({ need, rule }) => ({
    need,
    source: provideName(need, rule, available),
  }));
  assignNames(plannedImports, { file, globals, packageName, keeps });
  for (const { need, source } of provided) {
    need.spelling = typeof source === "string" ? source : source.local;
  }
  for (const planned of plannedImports) {
    const retarget = planned.binding && retargets.get(planned.binding);
    if (retarget) retarget.local = (merged.get(planned) ?? planned).local;
  }
  const imports = {
    file,
    groups,
    plannedImports,
    idle: [...idle],
    namespaces,
    rule: rewrite ?? "",
  };
  return {
    edits: writeImports(imports, finishing),
    rules: plannedImports.flatMap(({ rules }) => rules),
    removed: new Set(
      plannedImports.flatMap(({ isRemoved, binding }) => (isRemoved && binding ? binding : [])),
    ),
  };
}

interface Planning extends FinishContext {
  readonly fileEdits: FileEdits;
  /** Whether a piece of the old code outlives the edits. */
  readonly keeps: (node: ts.Node) => boolean;
  /** The first rule that does more in the file than to respell a name, if one does. */
  readonly rewrite: string | undefined;
}

function groupsIn({ fileEdits: { file, retargets, watched }, keeps }: Planning): ImportGroup[] {
  const named = [...retargets.keys(), ...watched.keys()].flatMap((each) => groupNodeOf(each) ?? []);
  return [...new Set([...topLevelGroups(file), ...named])].filter(keeps).map(describeGroup);
}

function plannedImportOf(
  binding: ImportBinding,
  group: ImportGroup,
  { fileEdits, checker, relocate }: Planning,
): PlannedImport {
  const retarget = fileEdits.retargets.get(binding);
  const local = localNameOf(binding);
  let references: ts.Identifier[] | undefined;
  return {
    binding,
    group,
    references: () => (references ??= local ? referencesTo(local, checker) : []),
    module: retarget?.module ?? relocate(group.specifier?.text ?? ""),
    name: retarget?.name ?? importedName(binding),
    rules: [...(retarget?.rules ?? [])],
    local: binding.name?.getText() ?? "",
    isType: group.isTypeOnly || isTypeBinding(binding),
    isRemoved: false,
    keepsLocal: retarget?.keepsLocal,
  };
}

function reviewImport(planned: PlannedImport, planning: Planning): void {
  const { fileEdits, packageName, rewrite, keeps, options } = planning;
  const interest = planned.binding && fileEdits.watched.get(planned.binding);
  const isOurs = packageOf(planned.group?.specifier?.text ?? "") === packageName;
  const rule = interest?.rule ?? (isOurs ? rewrite : undefined);
  if (rule === undefined) return;
  dropIfUnused(planned, { rule, isObsolete: interest?.isObsolete ?? false, keeps, options });
}

/** A namespace that a move points elsewhere no longer has what its specifier says. */
function namespacesIn({ fileEdits, keeps, relocate }: Planning): Namespace[] {
  return topLevelNamespaces(fileEdits.file).filter(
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
function mergeTwins(
  plannedImports: readonly PlannedImport[],
  checker: ts.TypeChecker,
): Map<PlannedImport, PlannedImport> {
  const twins = new Map<PlannedImport, PlannedImport>();
  const isPlainImport = ({ binding, local, isRemoved }: PlannedImport): boolean =>
    !isRemoved &&
    binding !== undefined &&
    ts.isImportSpecifier(binding) &&
    local === importedName(binding);
  for (const planned of plannedImports.filter(
    (each) => each.rules.length > 0 && isPlainImport(each),
  )) {
    const twin = plannedImports.find(
      (each) =>
        each !== planned &&
        each.module === planned.module &&
        each.name === planned.name &&
        each.local === each.name &&
        isPlainImport(each),
    );
    if (!twin || planned.references().some((each) => isShadowed(twin, each, checker))) continue;
    twin.isType &&= planned.isType;
    planned.isRemoved = true;
    twins.set(planned, twin);
  }
  return twins;
}

export interface FinishContext {
  readonly checker: ts.TypeChecker;
  readonly packageName: string;
  readonly options: ts.CompilerOptions | undefined;
  /** Where a module of the old version is in the new one. */
  readonly relocate: (specifier: string) => string;
  readonly resolveConflict: ConflictResolver;
}
