import { toMillis } from "../../model/duration.js";
import {
  type Backoff,
  defaultDecider,
  type Directive,
  OneForOneStrategy,
  type StrategyOptions,
  type SupervisorStrategy,
} from "../../model/supervision.js";
import type { Timer } from "../clock.js";
import { Log } from "../events/log.js";
import type { Ref } from "../refs/ref.js";
import { toError } from "../values.js";
import type { Cell } from "./cell.js";
import type { Children, Restarts } from "./children.js";
import { restart } from "./lifecycle.js";

/** Kept from a failure until the actor runs again. */
export interface Failure {
  readonly message?: unknown;
  /** The child whose failure was escalated. */
  readonly culprit?: Ref;
  /** Children that are suspended already. */
  readonly suspended?: readonly Ref[];
  /** Present once the old instance is gone. */
  readonly restart?: { readonly cause: Error | undefined };
  pause?: Timer;
}

const DEFAULT_STRATEGY = new OneForOneStrategy();

/** Suspends the actor with its subtree, and asks the parent what to do. */
export function fail(cell: Cell, thrown: unknown, failure: Failure): void {
  cell.failure = failure;
  suspend(cell, new Set(failure.suspended));
  cell.parent.sendSystemMessage({ kind: "failed", child: cell.self, cause: toError(thrown) });
}

export function suspend(cell: Cell, except?: ReadonlySet<Ref>): void {
  cell.suspensions++;
  for (const child of cell.childRefs) {
    if (!except?.has(child)) child.sendSystemMessage({ kind: "suspend" });
  }
}

export function resume(cell: Cell, isCulprit: boolean): void {
  if (isCulprit && !cell.actor) return cell.perform(restart(cell, new Error("Resumed"), 0));
  const culprit = isCulprit ? cell.failure?.culprit : undefined;
  if (isCulprit) cell.failure = undefined;
  cell.suspensions = Math.max(cell.suspensions - 1, 0);
  cell.recall();
  for (const child of cell.childRefs) {
    child.sendSystemMessage({ kind: "resume", isCulprit: child === culprit });
  }
}

export function supervise(cell: Cell, child: Ref, cause: Error): void {
  const { children } = cell;
  if (!children?.has(child)) return;
  try {
    const strategy = cell.actor?.supervisorStrategy ?? DEFAULT_STRATEGY;
    const { decider = defaultDecider, loggingEnabled = true } = strategy.options;
    const directive = children.dying.has(child) ? "stop" : decider(cause, child);
    if (directive !== "resume" && directive !== "restart" && directive !== "stop") throw cause;
    const outcome = direct(cell, children, { strategy, directive, child, cause });
    const log = loggingEnabled ? new Log(cell.system.eventStream, child) : undefined;
    if (directive === "resume") log?.warning("Failed, and is resumed: {}", cause.message);
    else log?.error(cause, "Failed, and is {}", outcome);
  } catch (error) {
    fail(cell, error, { culprit: child, suspended: [child] });
  }
}

interface Verdict {
  readonly strategy: SupervisorStrategy;
  readonly directive: Directive;
  readonly child: Ref;
  readonly cause: Error;
}

function direct(
  cell: Cell,
  children: Children,
  { strategy, directive, child, cause }: Verdict,
): string {
  if (directive === "resume") {
    child.sendSystemMessage({ kind: "resume", isCulprit: true });
    return "resumed";
  }
  const { options, scope } = strategy;
  const now = cell.system.clock.now();
  const affected = scope === "all-for-one" && !children.dying.has(child) ? cell.childRefs : [child];
  if (
    directive === "stop" ||
    !affected.every((each) => mayRestart(children.restartsOf(each), options, now))
  ) {
    for (const each of affected) cell.context.stop(each);
    return directive === "stop" ? "stopped" : "stopped, since it has used up its retries";
  }
  const delay = options.backoff ? pause(children.restartsOf(child), options.backoff, now) : 0;
  for (const each of affected) {
    if (each !== child) each.sendSystemMessage({ kind: "suspend" });
    each.sendSystemMessage({ kind: "restart", cause, delay });
  }
  return delay > 0 ? `restarted in ${Math.round(delay)} ms` : "restarted";
}

function mayRestart(restarts: Restarts, options: StrategyOptions, now: number): boolean {
  const { maxNrOfRetries = Infinity, withinTimeRange = Infinity } = options;
  if (restarts.count === 0 || now - restarts.windowStart > toMillis(withinTimeRange)) {
    restarts.count = 0;
    restarts.windowStart = now;
  }
  return ++restarts.count <= maxNrOfRetries || maxNrOfRetries < 0;
}

function pause(restarts: Restarts, { min, max, randomFactor = 0.2 }: Backoff, now: number): number {
  if (now - restarts.lastStart > toMillis(max)) restarts.streak = 0;
  const base = Math.min(toMillis(min) * 2 ** Math.min(restarts.streak++, 60), toMillis(max));
  const delay = base * (1 + Math.random() * randomFactor);
  restarts.lastStart = now + delay;
  return delay;
}
