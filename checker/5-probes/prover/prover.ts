import { ts } from "../../../base/compiler/typescript.js";
import type { Directions } from "../../3-surface/direction.js";
import type { Surface } from "../../3-surface/exports.js";
import type { InnerModules } from "../../3-surface/inner-modules.js";
import type { LoadedVersion } from "../../3-surface/loaded-version.js";
import { standardName } from "../../3-surface/types.js";
import type { Counterparts } from "../../4-changes/counterparts.js";
import type { Declarations } from "../../4-changes/declarations.js";
import type { Equality, Types } from "../../4-changes/equality.js";
import type { Exemptions } from "../../config/settings.js";
import type { Mode } from "../../entries/requests.js";
import { type Pair, mapPair, whole } from "../../pair.js";
import type { RuleId } from "../../rules/catalog.js";
import { Samples, type Vocabulary } from "../code/samples.js";
import { type ProbeCode, Snippets, focus, withoutInferable } from "../code/snippets.js";
import { SymbolNames } from "../code/symbol-names.js";
import { identitiesOf } from "../code/type-paths.js";
import { TypePrinter } from "../code/type-printer.js";
import type { ProbeBudget } from "./budget.js";
import type { FindingCollector } from "./collector.js";
import type { ProbeQueue } from "./queue.js";
import { type Site, type ValueSource, contrive, isNatural } from "./site.js";
import { Trial } from "./trial.js";

/** What is known of the two versions before any probe is written. */
export interface ProbeContext {
  readonly versions: Pair<LoadedVersion>;
  readonly surface: Surface;
  readonly innerModules: InnerModules;
  readonly counterparts: Counterparts;
  readonly declarations: Declarations;
  readonly equality: Equality;
  readonly directions: Directions;
  readonly exempt: Exemptions;
  readonly collector: FindingCollector;
  readonly queue: ProbeQueue;
  readonly budget: ProbeBudget;
}

export type ProbeOutcome = "broke" | "held" | "unproved";

/** What a finding will say, should one of its probes fail with the new version. */
export interface Claim {
  readonly rule: RuleId;
  /** Completes a sentence whose subject is the site. */
  readonly says: string;
  /** The probes are ways to write one use, so the first valid one settles the claim. */
  readonly alternatives?: boolean;
  /** Nothing is left undecided if no probe is valid: no consumer could have made such a use. */
  readonly optional?: boolean;
}

/** Writes and judges probes for consumers of one module format. */
export class Prover {
  readonly mode: Mode;
  readonly context: ProbeContext;
  readonly declarations: Declarations;
  readonly equality: Equality;
  readonly collector: FindingCollector;
  readonly checkers: Pair<ts.TypeChecker>;
  readonly snippets: Snippets = new Snippets();
  readonly naming: SymbolNames;
  readonly printer: TypePrinter;
  readonly samples: Pair<Samples>;
  readonly #trials = new Map<string, Trial>();

  constructor(context: ProbeContext, mode: Mode) {
    const { versions, surface, declarations } = context;
    this.mode = mode;
    this.context = context;
    this.declarations = declarations;
    this.equality = context.equality;
    this.collector = context.collector;
    this.checkers = mapPair(versions, (version) => version.checker);
    this.naming = new SymbolNames(versions.old, surface, this.snippets, mode, (path, old) =>
      this.#stillLeads(path, old),
    );
    const isUnchanged = (symbol: ts.Symbol): boolean => declarations.isUntouched(symbol);
    this.printer = new TypePrinter(versions.old, this.naming, this.snippets, isUnchanged);
    this.samples = mapPair(
      this.#vocabularies(),
      (vocabulary, age) => new Samples(versions[age].checker, vocabulary, this.snippets),
    );
  }

  trial(code: ProbeCode): Trial {
    const probe = this.snippets.assemble(code);
    const key = `${probe.focus.start} ${probe.focus.end} ${probe.text}`;
    const trial = this.#trials.get(key) ?? new Trial(this.context.versions, probe, this.mode);
    this.#trials.set(key, trial);
    return trial;
  }

  /**
   * Whether nothing new can be found at the site: its cause has a break already, or it reads as it
   * did and merely reaches a declaration that has one.
   */
  isExplained(site: Site): boolean {
    const nodes = whole(site.cause);
    const edits = (nodes && this.declarations.editsBehind(nodes)) ?? [];
    const isExplained =
      this.collector.isSettled(site, "member-removed") ||
      edits.some(({ old }) =>
        old.declarations?.some((node) => this.collector.hasBreakIn(node, site)),
      );
    site.trail.broke ||= isExplained;
    return isExplained;
  }

  /** A probe that does nothing but evaluate the source's expression. */
  observe(source: ValueSource): Trial {
    return this.trial(source.wrap(`${focus(source.expression)};`));
  }

  /** The types that each version gives to the expression in focus, if the probe is valid. */
  typesOf(trial: Trial): Types | undefined {
    const old = trial.valid ? trial.type("old") : undefined;
    const next = old && trial.type("new");
    return old && next && { old, new: next };
  }

  /** Compiles the probes, and makes a finding of the first that passes old and fails new. */
  attempt(site: Site, claim: Claim, probes: Iterable<ProbeCode>): ProbeOutcome {
    const outcome = this.collector.isSettled(site, claim.rule)
      ? "broke"
      : this.#judge(site, claim, probes);
    if (outcome === "broke") site.trail.broke = true;
    if (outcome === "held") this.collector.cover(site, claim.rule);
    if (outcome === "unproved" && !claim.optional) {
      this.collector.recordUndecided(site, claim.rule, claim.says);
    }
    return outcome;
  }

  #judge(given: Site, claim: Claim, probes: Iterable<ProbeCode>): ProbeOutcome {
    let outcome: ProbeOutcome = "unproved";
    for (const code of probes) {
      const site = this.#spellsOutChange(code) ? contrive(given, "expansion") : given;
      const trial = this.trial(code);
      // What is both contrived and long is of no use to anyone, and costs the most to compile.
      const isSkipped = !isNatural(site) && (trial.isLong || this.context.budget.isOverdrawn(site));
      // Where no other probe is valid, it can still show that nothing breaks.
      const isLastHope = isNatural(given) && outcome === "unproved" && !claim.optional;
      if (isSkipped ? !(isLastHope && trial.holds) : !trial.valid) continue;
      if (shows(site, trial)) {
        this.#record(site, claim, code);
        if (site === given) return "broke";
      }
      outcome = "held";
      if (claim.alternatives && site === given) break;
    }
    return outcome;
  }

  /** A consumer cannot name a private type, so it has no value of what that type used to be. */
  #spellsOutChange(code: ProbeCode): boolean {
    return this.printer.needsCopy(code, (symbol) => this.declarations.isAffected(symbol));
  }

  /** Where the call fails alike without its type arguments, that is the witness, and a natural one. */
  #record(site: Site, { rule, says }: Claim, code: ProbeCode): void {
    const trial = this.trial(code);
    const inferred = site.contrived === "type-arguments" && this.trial(withoutInferable(code));
    if (inferred && shows(site, inferred) && haveOneError(inferred, trial)) {
      this.collector.record({ ...site, contrived: undefined }, rule, says, inferred);
    } else this.collector.record(site, rule, says, trial);
  }

  /** Says how a type changed, as far as that fits on a line. */
  describe(types: Types): string {
    const written = (flags: ts.TypeFormatFlags): Pair<string> =>
      mapPair(types, (type, age) => this.checkers[age].typeToString(type, undefined, flags));
    const named = written(ts.TypeFormatFlags.UseAliasDefinedOutsideCurrentScope);
    const isBare = Boolean(types.old.aliasSymbol) !== Boolean(types.new.aliasSymbol);
    const expanded = written(ts.TypeFormatFlags.InTypeAlias);
    const texts =
      named.old === named.new || (isBare && expanded.old.length + expanded.new.length < 60)
        ? expanded
        : named;
    const isTelling = texts.old !== texts.new && texts.old.length + texts.new.length < 140;
    return isTelling ? `changed from \`${texts.old}\` to \`${texts.new}\`` : "changed its type";
  }

  /** A path through the very thing that changed would follow the change, and so hide it. */
  #stillLeads(path: ProbeCode, old: ts.Symbol): boolean {
    const trial = this.trial(`let value: ${focus(path)};`);
    const type = trial.holds ? trial.type("new") : undefined;
    return (
      type !== undefined &&
      identitiesOf(type).some((next) => this.equality.sameIdentity({ old, new: next }))
    );
  }

  /** Probes must compile against the old version, so they can name nothing of the new one. */
  #vocabularies(): Pair<Vocabulary> {
    const { printer, checkers } = this;
    return {
      old: {
        type: (type) => printer.type(type),
        value: (name) => printer.value(name),
        isNamed: (symbol) => this.context.counterparts.isNamed(symbol),
      },
      new: {
        type: (type) => (standardName(type) ? checkers.new.typeToString(type) : printer.unknown),
        value: () => undefined,
        isNamed: () => false,
      },
    };
  }
}

function shows({ blocked }: Site, trial: Trial): boolean {
  return trial.proves && (!blocked || trial.failsInFocus);
}

/** Without its type arguments, a call may infer others, and fail for a reason of its own. */
function haveOneError(first: Trial, second: Trial): boolean {
  return first.errors("new")[0]?.code === second.errors("new")[0]?.code;
}
