import { Actor, type ActorContext, type Receive } from "../../model/actor.js";
import type { Logger } from "../../model/logging.js";
import { Unhandled } from "../../model/messages.js";
import type { ActorRef } from "../../model/ref.js";
import type { SupervisorStrategy } from "../../model/supervision.js";
import type { ActorRefFactory } from "../../model/system.js";
import { Props } from "./props.js";

export { Inbox } from "./inbox.js";

/**
 * What the body of {@link actor} describes its actor with.
 *
 * @sealed
 */
export interface Act<M = unknown> {
  readonly context: ActorContext<M>;
  readonly self: ActorRef<M>;
  /** Changes with each message, so read it from the `Act` and do not destructure it. */
  readonly sender: ActorRef;
  readonly log: Logger;
  /** Replaces the current behaviour. */
  readonly become: (behavior: Receive<M>) => void;
  /** Puts a behaviour on top of the current one. */
  readonly becomeStacked: (behavior: Receive<M>) => void;
  readonly unbecome: () => void;
  /** Sets `preStart`. */
  readonly setup: (hook: () => unknown) => void;
  /** Sets `postStop`. */
  readonly teardown: (hook: () => unknown) => void;
  /** Takes the place of the default `preRestart`. */
  readonly whenFailing: (hook: (reason: Error, message: unknown) => unknown) => void;
  /** Takes the place of the default `postRestart`. */
  readonly whenRestarted: (hook: (reason: Error) => unknown) => void;
  readonly superviseWith: (strategy: SupervisorStrategy) => void;
  readonly stash: () => void;
  readonly unstashAll: () => void;
}

/** Starts an actor without a class. `body` runs for each instance, so again after a restart. */
export function actor<M = unknown>(
  parent: ActorRefFactory,
  body: (act: Act<M>) => void,
): ActorRef<M>;
export function actor<M = unknown>(
  parent: ActorRefFactory,
  name: string,
  body: (act: Act<M>) => void,
): ActorRef<M>;
export function actor<M>(
  parent: ActorRefFactory,
  ...rest: [(act: Act<M>) => void] | [string, (act: Act<M>) => void]
): ActorRef<M> {
  const [name, body] = rest.length === 1 ? [undefined, rest[0]] : rest;
  return parent.actorOf(
    Props.from(() => new Described(body)),
    name,
  );
}

class Described<M> extends Actor<M> {
  declare supervisorStrategy?: SupervisorStrategy;

  constructor(body: (act: Act<M>) => void) {
    super();
    const { context, self, log } = this;
    body({
      context,
      self,
      log,
      get sender() {
        return context.sender;
      },
      become: (behavior) => context.become(behavior),
      becomeStacked: (behavior) => context.become(behavior, false),
      unbecome: () => context.unbecome(),
      setup: (hook) => (this.preStart = () => settle(hook())),
      teardown: (hook) => (this.postStop = () => settle(hook())),
      whenFailing: (hook) => (this.preRestart = (reason, message) => settle(hook(reason, message))),
      whenRestarted: (hook) => (this.postRestart = (reason) => settle(hook(reason))),
      superviseWith: (strategy) => (this.supervisorStrategy = strategy),
      stash: () => context.stash(),
      unstashAll: () => context.unstashAll(),
    });
  }

  receive(): unknown {
    return Unhandled;
  }
}

function settle(result: unknown): void | Promise<void> {
  return result instanceof Promise ? result : undefined;
}
