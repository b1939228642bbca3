import type { LoadedVersion } from "../../3-surface/loaded-version.js";
import type { Pair } from "../../pair.js";
import { type Site, isNatural } from "./site.js";

/** About as much of the compiler's work on generic types as one simple probe takes. */
const INSTANTIATIONS_PER_PROBE = 1000;
const COMPARISONS_PER_PROBE = 200;
const TYPES_PER_PROBE = 200;

/** What one export, or one of its members, may spend, in probes. */
interface Limit {
  readonly first: number;
  /** It is halved each time that the comparison as a whole has spent this much. */
  readonly halving: number;
  readonly least: number;
}

/** For further samples of generic code. */
const ALLOWANCE: Limit = { first: 240, halving: 1000, least: 20 };

/** For everything. Past this, what is left is undecided. */
const OVERDRAFT: Limit = { first: 2000, halving: 4000, least: 400 };

/** Code that no user would write can only make a finding risky, and gets this share of the overdraft. */
const CONTRIVED_SHARE = 1 / 8;

/** Work of this size in one go marks types that the compiler takes seconds to relate. */
const HEAVY_STEP = 200;

/** Once such steps have cost this much, contrived probes end, and an account gets no second one. */
const HEAVY_LIMIT = 4000;

interface Spending {
  /** The compiler's work on types. */
  readonly work: number;
  /** That, and the probes themselves. */
  readonly all: number;
}

const NOTHING: Spending = { work: 0, all: 0 };

/**
 * Bounds the sampling of generic code, which has no natural end. It counts work and not time, so
 * that a verdict does not depend on the machine.
 */
export class ProbeBudget {
  readonly #versions: Pair<LoadedVersion>;
  readonly #accounts = new Map<string, Spending>();
  #charged = NOTHING;
  #heavy = 0;
  #open: readonly string[] = [];

  constructor(versions: Pair<LoadedVersion>) {
    this.#versions = versions;
  }

  /** Whether the site's account has some left. */
  remains(site: Site): boolean {
    return this.#balance(site).all < this.#limit(ALLOWANCE);
  }

  /** Whether its probes are so costly that even the first list of type arguments must be cut short. */
  isOverdrawn(site: Site): boolean {
    const { work } = this.#balance(site);
    if (this.#heavy > HEAVY_LIMIT && (!isNatural(site) || work > HEAVY_STEP)) return true;
    return work > this.#limit(OVERDRAFT) * (isNatural(site) ? 1 : CONTRIVED_SHARE);
  }

  #limit({ first, halving, least }: Limit): number {
    return Math.max(first / 2 ** Math.floor(this.#charged.all / halving), least);
  }

  /** What the site's account has spent. Work is charged to it until the next question. */
  #balance({ root, account }: Site): Spending {
    const { old, new: next } = this.#versions;
    const work = workOf(old) + workOf(next);
    const spent = { work, all: work + old.guests };
    const step = work - this.#charged.work;
    if (step > HEAVY_STEP && this.#open.length > 0) this.#heavy += step;
    for (const key of this.#open) {
      const before = this.#accounts.get(key) ?? NOTHING;
      this.#accounts.set(key, {
        work: before.work + step,
        all: before.all + spent.all - this.#charged.all,
      });
    }
    // What a member spends counts against its export too.
    const owner = `${root.request.mode} ${root.request.entry} ${root.path.join(".")} `;
    this.#open = account === "" ? [owner] : [owner, owner + account];
    this.#charged = spent;
    return this.#accounts.get(owner + account) ?? NOTHING;
  }
}

function workOf({ program }: LoadedVersion): number {
  const { assignable, subtype } = program.getRelationCacheSizes();
  return (
    program.getInstantiationCount() / INSTANTIATIONS_PER_PROBE +
    (assignable + subtype) / COMPARISONS_PER_PROBE +
    program.getTypeCount() / TYPES_PER_PROBE
  );
}
