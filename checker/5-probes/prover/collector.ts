import type { ts } from "../../../base/compiler/typescript.js";
import type { Severity } from "../../result.js";
import { type RuleId, severityOf } from "../../rules/catalog.js";
import { type Site, isNatural } from "./site.js";
import type { Trial } from "./trial.js";

/** Something found at a site, before it is put into words for the user. */
export interface SiteFinding {
  readonly site: Site;
  readonly rule: RuleId;
  readonly severity: Severity;
  readonly says: string;
  readonly witness: Trial | undefined;
  /** For an undecided one: the kind of use that no valid probe could be written for. */
  readonly undecidedUse?: string;
}

/** The kind of use that stays undecided where a type cannot be found. */
export const UNRESOLVED = "unresolved";

type Key = ts.Node | string;

/** Keeps the worst that was found for each cause. */
export class FindingCollector {
  readonly #entries = new Map<Key, SiteFinding>();
  readonly #undecided = new Map<Key, Map<string, SiteFinding>>();
  readonly #covered = new Map<Key, Set<string>>();
  /** The declarations that hold a proved finding, each with the worst. */
  readonly #broken = new Map<ts.Node, Severity>();
  readonly #onBreak: (entry: SiteFinding) => void;

  constructor(onBreak: (entry: SiteFinding) => void) {
    this.#onBreak = onBreak;
  }

  record(site: Site, rule: RuleId, says: string, witness?: Trial): void {
    const entry = { site, rule, severity: severityAt(site, rule), says, witness };
    const known = this.#entries.get(keyOf(site));
    if (known && weight(known) >= weight(entry)) return;
    this.#entries.set(keyOf(site), entry);
    if (entry.severity === "compatible") return;
    for (let node = site.exempt ? undefined : site.cause.within; node; node = node.parent) {
      if (this.#broken.get(node) !== "breaking") this.#broken.set(node, entry.severity);
    }
    if (entry.severity === "breaking") this.#onBreak(entry);
  }

  /** Notes that the site's declaration changed. Anything else that is found there replaces this. */
  note(site: Site): void {
    this.record(site, "compatible-change", "changed, and no use of it was found to break");
  }

  /** Whether the cause already has a finding that one of this rule would not outweigh. */
  isSettled(site: Site, rule: RuleId): boolean {
    const known = this.#entries.get(keyOf(site));
    const severity = severityAt(site, rule);
    return known !== undefined && weight(known) >= weight({ site, rule, severity });
  }

  /** Whether the cause has a breaking or a risky finding. */
  hasFindingAt(site: Site): boolean {
    return (this.#entries.get(keyOf(site))?.severity ?? "compatible") !== "compatible";
  }

  /** Whether the declaration holds a finding that counts, and that none at the site would outweigh. */
  hasBreakIn(declaration: ts.Node, site: Site): boolean {
    const worst = this.#broken.get(declaration);
    return worst === "breaking" || (worst === "risky" && !isNatural(site));
  }

  /** Notes that no valid probe could be written for one kind of use. */
  recordUndecided(site: Site, kind: string, says: string): void {
    if (!isNatural(site)) return;
    const undecided = this.#undecided.get(keyOf(site)) ?? new Map<string, SiteFinding>();
    const entry: SiteFinding = {
      site,
      rule: "undecided",
      severity: "risky",
      says,
      witness: undefined,
      undecidedUse: kind,
    };
    if (!undecided.has(kind)) this.#undecided.set(keyOf(site), undecided.set(kind, entry));
  }

  /** Notes that a valid probe held, which decides the same use of the same cause. */
  cover(site: Site, kind: string): void {
    this.#covered.set(keyOf(site), (this.#covered.get(keyOf(site)) ?? new Set<string>()).add(kind));
  }

  entries(): SiteFinding[] {
    const entries = new Map(this.#entries);
    for (const [key, undecided] of this.#undecided) {
      const open = [...undecided].find(([kind]) => !this.#covered.get(key)?.has(kind))?.[1];
      const known = entries.get(key);
      if (open && (!known || weight(open) > weight(known))) entries.set(key, open);
    }
    return [...entries.values()];
  }
}

function keyOf({ cause, root, symbol }: Site): Key {
  return cause.old ?? cause.new ?? `${root.request.entry} ${symbol}`;
}

function severityAt(site: Site, rule: RuleId): Severity {
  const severity = severityOf(rule);
  return severity === "breaking" && !isNatural(site) ? "risky" : severity;
}

/** What counts outweighs what is exempt, and a proof outweighs what is undecided. */
export function weight({
  site,
  rule,
  severity,
}: Pick<SiteFinding, "site" | "rule" | "severity">): number {
  if (severity === "compatible") {
    return (rule === "compatible-change" ? 1 : 3) + Number(!site.exempt);
  }
  const gravity = severity === "breaking" ? 3 : 2 - Number(rule === "undecided");
  return (site.exempt ? 10 : 20) + gravity;
}
