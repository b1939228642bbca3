import type { ts } from "../../../base/compiler/typescript.js";
import type { Types } from "../../4-changes/equality.js";
import { type Pair, PairMap } from "../../pair.js";
import { type Site, type Trail, isNatural, tracked } from "./site.js";

interface Task {
  readonly site: Site;
  readonly cost: number;
  readonly run: () => void;
}

/**
 * Schedules the work on types that are not exported. Many exports may reach one such type; it is
 * probed once for each kind of use, by the shortest way from a stable export.
 */
export class ProbeQueue {
  #tasks: Task[] = [];
  readonly #members = new PairMap<ts.Node | undefined, Set<string>>();
  readonly #visited = new PairMap<ts.Type, Map<string, Trail>>();

  /** Runs `visit` later, unless the two types have had a visit of this kind by then. */
  once(site: Site, types: Types, kind: string, visit: (site: Site) => void): void {
    const run = (): void => {
      const trails = this.#visited.get(types) ?? new Map<string, Trail>();
      const key = `${kind} ${site.contrived}`;
      const earlier = trails.get(key);
      if (earlier) {
        site.trail.below.push(earlier);
        return;
      }
      const own = tracked(site);
      this.#visited.set(types, trails.set(key, own.trail));
      visit(own);
    };
    const handicap =
      (site.exempt ? 1000 : 0) +
      (isNatural(site) ? 0 : 200) +
      (site.blocked ? 100 : 0) +
      (site.root.request.deep ? 20 : 0);
    this.#tasks.push({ site, cost: handicap + site.depth, run });
  }

  /**
   * Whether an inherited member is met for the first time in this way. Every type that inherits it
   * meets it again.
   */
  isFirst(site: Site, member: Pair<ts.Node | undefined>, kind: string): boolean {
    const kinds = this.#members.get(member) ?? new Set<string>();
    const key = `${kind} ${site.use} ${site.contrived} ${site.exempt} ${site.pinned} ${site.blocked}`;
    const isFirst = !kinds.has(key);
    this.#members.set(member, kinds.add(key));
    return isFirst;
  }

  /** Runs `run` when all else is done. */
  last(site: Site, run: () => void): void {
    this.#tasks.push({ site, cost: Number.MAX_SAFE_INTEGER, run });
  }

  /** Runs the tasks, cheapest first. `guard` runs each one, and deals with its failure. */
  drain(guard: (site: Site, run: () => void) => void): void {
    while (this.#tasks.length > 0) {
      const cheapest = this.#tasks.reduce((least, task) => Math.min(least, task.cost), Infinity);
      const due = this.#tasks.filter((task) => task.cost === cheapest);
      this.#tasks = this.#tasks.filter((task) => task.cost !== cheapest);
      for (const { site, run } of due) guard(site, run);
    }
  }
}
