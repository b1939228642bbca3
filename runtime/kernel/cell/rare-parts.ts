import type { SystemMessage } from "../refs/ref.js";
import type { Behavior } from "./cell.js";
import type { Children } from "./children.js";
import type { DeathWatch } from "./death-watch.js";
import type { Failure } from "./faults.js";
import type { IdleTimer } from "./receive-timeout.js";
import type { Stash } from "./stash.js";

class Parts {
  behaviors: Behavior[] | undefined = undefined;
  suspensions = 0;
  failure: Failure | undefined = undefined;
  children: Children | undefined = undefined;
  deathWatch: DeathWatch | undefined = undefined;
  stash: Stash | undefined = undefined;
  idleTimer: IdleTimer | undefined = undefined;
  postponed: SystemMessage[] | undefined = undefined;
}

/** Shared by all actors that have none of the parts. It is never changed. */
const NONE = new Parts();

/**
 * The state that few actors need, behind one field. Starting actors is mostly the garbage
 * collector's work of moving them, so their size sets the speed.
 */
export abstract class RareParts {
  private parts = NONE;

  get behaviors(): Behavior[] | undefined {
    return this.parts.behaviors;
  }

  set behaviors(value: Behavior[] | undefined) {
    if (value !== this.parts.behaviors) this.ownParts().behaviors = value;
  }

  get suspensions(): number {
    return this.parts.suspensions;
  }

  set suspensions(value: number) {
    if (value !== this.parts.suspensions) this.ownParts().suspensions = value;
  }

  get failure(): Failure | undefined {
    return this.parts.failure;
  }

  set failure(value: Failure | undefined) {
    if (value !== this.parts.failure) this.ownParts().failure = value;
  }

  get children(): Children | undefined {
    return this.parts.children;
  }

  set children(value: Children | undefined) {
    if (value !== this.parts.children) this.ownParts().children = value;
  }

  get deathWatch(): DeathWatch | undefined {
    return this.parts.deathWatch;
  }

  set deathWatch(value: DeathWatch | undefined) {
    if (value !== this.parts.deathWatch) this.ownParts().deathWatch = value;
  }

  get stash(): Stash | undefined {
    return this.parts.stash;
  }

  set stash(value: Stash | undefined) {
    if (value !== this.parts.stash) this.ownParts().stash = value;
  }

  get idleTimer(): IdleTimer | undefined {
    return this.parts.idleTimer;
  }

  set idleTimer(value: IdleTimer | undefined) {
    if (value !== this.parts.idleTimer) this.ownParts().idleTimer = value;
  }

  /** System messages that have to wait until a failure has been dealt with. */
  get postponed(): SystemMessage[] | undefined {
    return this.parts.postponed;
  }

  set postponed(value: SystemMessage[] | undefined) {
    if (value !== this.parts.postponed) this.ownParts().postponed = value;
  }

  private ownParts(): Parts {
    if (this.parts === NONE) this.parts = new Parts();
    return this.parts;
  }
}
