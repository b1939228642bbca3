import type { LoadedVersion } from "../../3-surface/loaded-version.js";
import type { Pair } from "../../pair.js";
import type { Site } from "./site.js";

/** About as much of the compiler's work on generic types as one simple probe takes. */
const INSTANTIATIONS_PER_PROBE = 1000;
const COMPARISONS_PER_PROBE = 100;

/** What one export, or one of its members, may spend on generic code, in probes. */
const ALLOWANCE = 240;
const OVERDRAFT = 2000;

/** The allowance is halved each time that the comparison as a whole has spent this much. */
const HALVING = 1000;
const LEAST_ALLOWANCE = 20;

/**
 * Bounds the sampling of generic code, which has no natural end. It counts work and not time, so
 * that a verdict does not depend on the machine.
 */
export class ProbeBudget {
  readonly #versions: Pair<LoadedVersion>;
  readonly #accounts = new Map<string, number>();
  #charged = 0;
  #open: readonly string[] = [];

  constructor(versions: Pair<LoadedVersion>) {
    this.#versions = versions;
  }

  /** Whether the site's account has some left. */
  remains(site: Site): boolean {
    return this.#balance(site) < this.#allowance();
  }

  /** Whether its probes are so costly that even the first list of type arguments must be cut short. */
  isOverdrawn(site: Site): boolean {
    return site.generics > 0 && this.#balance(site) > OVERDRAFT;
  }

  #allowance(): number {
    return Math.max(ALLOWANCE / 2 ** Math.floor(this.#charged / HALVING), LEAST_ALLOWANCE);
  }

  /** What the site's account has spent. Work is charged to it until the next question. */
  #balance({ root, account }: Site): number {
    const { old, new: next } = this.#versions;
    const spent = old.guests + workOf(old) + workOf(next);
    for (const key of this.#open) {
      this.#accounts.set(key, (this.#accounts.get(key) ?? 0) + spent - this.#charged);
    }
    // What a member spends counts against its export too.
    const owner = `${root.request.mode} ${root.request.entry} ${root.path.join(".")} `;
    this.#open = account === "" ? [owner] : [owner, owner + account];
    this.#charged = spent;
    return this.#accounts.get(owner + account) ?? 0;
  }
}

function workOf({ program }: LoadedVersion): number {
  const { assignable, subtype } = program.getRelationCacheSizes();
  return (
    program.getInstantiationCount() / INSTANTIATIONS_PER_PROBE +
    (assignable + subtype) / COMPARISONS_PER_PROBE
  );
}
