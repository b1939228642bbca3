import { ts } from "../../base/compiler/typescript.js";
import { groupBy, listed } from "../../base/lists.js";
import type { Declared } from "../2-packaging/javascript.js";
import { ambientDeclarations, ambientFiles } from "../3-surface/ambient.js";
import { loadModule, membersOf } from "../3-surface/bindings.js";
import type { Project } from "../3-surface/consumer-project.js";
import { loadSides } from "../3-surface/load.js";
import type { Side } from "../3-surface/loaded-version.js";
import { isExemptSymbol } from "../3-surface/tags.js";
import type { Exemptions } from "../config/settings.js";
import { isExemptEntry } from "../entries/exempt.js";
import type { View } from "../entries/requests.js";
import { type Pair, mapPair } from "../pair.js";
import type { Draft } from "../raw-finding.js";
import type { Incomplete } from "../result.js";
import { type BrokenImport, compareImports } from "./imports.js";
import type { Observer } from "./job.js";
import { findSyntaxErrors } from "./syntax-errors.js";
import { findTwins } from "./twins.js";
import { compareTypes } from "./types.js";

export interface DeclarationReport {
  readonly drafts: readonly Draft[];
  readonly warnings: readonly string[];
  readonly incomplete: Incomplete | null;
  readonly declared: Declared;
}

/** Compares the declarations behind the views that have types in both versions. */
export function compareDeclarations(
  projects: Pair<Project>,
  typed: readonly View[],
  exempt: Exemptions,
  observer: Observer,
): DeclarationReport {
  const twins = findTwins(projects, typed);
  const all = typed.filter((view) => !twins.has(view));
  const sides = loadSides(projects, all);
  const garbled = findSyntaxErrors(sides, all);
  const views = all.filter((view) => !garbled?.unreached.includes(view.entry));
  const imports = compareImports(sides, views, exempt);
  const reports = [
    compareTypes(sides, views, exempt, observer),
    ...viewsToIsolate(sides, views).map((view) =>
      compareTypes(loadSides(projects, [view]), [view], exempt, observer),
    ),
  ];
  const crashes = new Map(reports.flatMap((report) => [...report.crashes]));
  const [reason] = crashes.values();
  const crashed =
    reason === undefined
      ? null
      : {
          reason: `The compiler failed on ${listed([...crashes.keys()])}: ${reason}.`,
          unreached: [...crashes.keys()],
        };
  return {
    drafts: foldIntoImports(
      reports.flatMap((report) => report.drafts),
      imports.breaks,
    ),
    warnings: imports.warnings,
    incomplete: garbled ?? crashed,
    declared: (view, name) => declaredValue(sides, twins.get(view) ?? view, name, exempt),
  };
}

/** Each of these costs a program of its own. */
const MAX_ISOLATED = 4;

/**
 * All entries are loaded together, so each sees what any of them declares globally or adds to
 * another module. An entry that no longer loads such a declaration itself is compared again alone.
 */
function viewsToIsolate(sides: Pair<Side>, views: readonly View[]): View[] {
  const ambient = mapPair(sides, ambientFiles);
  if (ambient.old.length === 0 || views.length < 2) return [];
  const texts = mapPair(
    ambient,
    (files) =>
      new Map(
        files.map((file) => [
          file.fileName,
          ambientDeclarations(file).map(({ name }) => name.parent.getText()),
        ]),
      ),
  );
  const published = new Set([...texts.new.values()].flat());
  const losses = views.flatMap((view) => {
    const loaded = mapPair(sides, ({ project }, age) =>
      [...project.reachedFrom(project.typesOf(view) ?? "")].flatMap(
        (file) => texts[age].get(file) ?? [],
      ),
    );
    const lost = loaded.old.filter((text) => published.has(text) && !loaded.new.includes(text));
    return lost.length > 0 ? { view, lost: lost.join() } : [];
  });
  return groupBy(losses, ({ lost }) => lost)
    .flatMap(([first]) => first?.view ?? [])
    .slice(0, MAX_ISOLATED);
}

/** Names that went with an import that no longer resolves are effects of that import. */
function foldIntoImports(drafts: readonly Draft[], breaks: readonly BrokenImport[]): Draft[] {
  const isDoubt = (each: Draft): boolean =>
    each.rule === "undecided" && each.message.includes("cannot be found");
  const rest = new Set(breaks.length > 0 ? drafts.filter((each) => !isDoubt(each)) : drafts);
  const causes = breaks.map(({ finding, emptied }) => {
    const effects = [...rest].filter(
      (each) =>
        each.rule === "export-removed" &&
        emptied.includes(each.entry) &&
        each.waived === finding.waived,
    );
    for (const effect of effects) rest.delete(effect);
    const names = listed([...new Set(effects.map(({ symbol }) => symbol))]);
    const message =
      effects.length > 0
        ? `${finding.message}; ${names} can no longer be imported`
        : finding.message;
    return { ...finding, message, candidate: effects[0]?.candidate };
  });
  return [...causes, ...rest];
}

function declaredValue(
  sides: Pair<Side>,
  view: View,
  name: string,
  exempt: Exemptions,
): ReturnType<Declared> {
  const bindings = mapPair(sides, (side) => {
    const module = loadModule(side, view);
    return (
      module &&
      (name === "default" ? module.defaultImport : membersOf(side, module.whole).get(name))
    );
  });
  if (
    !bindings.old?.value ||
    !bindings.new?.value ||
    bindings.new.symbol.flags & ts.SymbolFlags.ConstEnum
  ) {
    return undefined;
  }
  const { project } = sides.old;
  const isExempt = isExemptEntry(
    project.subject,
    view.entry,
    project.relative(project.typesOf(view) ?? ""),
    exempt,
  );
  return isExempt || isExemptSymbol(bindings.old.symbol, exempt) ? "exempt" : "stable";
}
