import type { DurationLike } from "./duration.js";
import { ActorInitializationError, ActorKilledError, DeathPactError } from "./errors.js";
import type { ActorRef } from "./ref.js";

/** What a supervisor does about a child that has failed. */
export type Directive = "resume" | "restart" | "stop" | "escalate";

/** Chooses a directive. A failure for which it returns none is escalated. */
export type Decider = (error: Error, child: ActorRef) => Directive | undefined;

/** A pause before each restart, which doubles from `min` up to `max`. The mailbox is kept. */
export interface Backoff {
  readonly min: DurationLike;
  /** A child that runs for this long without failing starts again from `min`. */
  readonly max: DurationLike;
  /** Adds up to this share of the pause at random. Default: 0.2. */
  readonly randomFactor?: number;
}

export interface StrategyOptions {
  /** Default: {@link defaultDecider}. */
  readonly decider?: Decider;
  /** A child that needs more restarts than this is stopped. Default: no limit. */
  readonly maxNrOfRetries?: number;
  /** The window in which restarts are counted. Default: the child's life. */
  readonly withinTimeRange?: DurationLike;
  readonly backoff?: Backoff;
  /** Whether failures are logged. Default: true. */
  readonly loggingEnabled?: boolean;
}

/** Stops on a failed start, on `Kill` and on an unhandled `Terminated`; otherwise restarts. */
export function defaultDecider(error: Error): Directive {
  const final = [ActorInitializationError, ActorKilledError, DeathPactError];
  return final.some((type) => error instanceof type) ? "stop" : "restart";
}

/**
 * How an actor treats the failures of its children.
 *
 * @sealed
 */
export abstract class SupervisorStrategy {
  abstract readonly scope: "one-for-one" | "all-for-one";
  readonly options: StrategyOptions;

  constructor(options: StrategyOptions | Decider = {}) {
    this.options = typeof options === "function" ? { decider: options } : options;
  }
}

/** Applies the directive to the child that failed. */
export class OneForOneStrategy extends SupervisorStrategy {
  readonly scope = "one-for-one";
}

/** Restarts or stops all children when one fails. Only the failed one is resumed. */
export class AllForOneStrategy extends SupervisorStrategy {
  readonly scope = "all-for-one";
}
