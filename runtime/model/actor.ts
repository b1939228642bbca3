import { claimContext } from "./construction.js";
import type { DurationLike } from "./duration.js";
import { DeathPactError } from "./errors.js";
import type { Logger } from "./logging.js";
import { Terminated, UnhandledMessage } from "./messages.js";
import type { ActorRef } from "./ref.js";
import { stamp } from "./release.js";
import type { SupervisorStrategy } from "./supervision.js";
import type { ActorRefFactory, ActorSystem } from "./system.js";

/** Handles one message. It may return a promise, which the mailbox waits for, or `Unhandled`. */
export type Receive<M = unknown> = (message: M) => unknown;

export interface ReceiveTimeoutOptions<M = unknown> {
  /** Picks the messages that do not reset the timeout. */
  ignoring?(this: void, message: M): boolean;
}

/**
 * An actor's view of itself and of its surroundings.
 *
 * @sealed
 */
export interface ActorContext<M = unknown> extends ActorRefFactory {
  readonly self: ActorRef<M>;
  /** The sender of the message in hand, also after an `await`; or else dead letters. */
  readonly sender: ActorRef;
  readonly parent: ActorRef;
  readonly children: readonly ActorRef[];
  readonly system: ActorSystem;
  readonly log: Logger;
  child(name: string): ActorRef | undefined;
  /** Handles the next messages with `behavior`. With `discardOld` false, it is stacked. */
  become(behavior: Receive<M>, discardOld?: boolean): void;
  /** Goes back to the behaviour underneath, and in the end to `receive`. */
  unbecome(): void;
  /** Asks for one `Terminated` when the actor stops, or now if it has stopped. */
  watch<T>(actor: ActorRef<T>): ActorRef<T>;
  /** Also cancels a `Terminated` that waits in the mailbox. */
  unwatch<T>(actor: ActorRef<T>): ActorRef<T>;
  /** Asks for `ReceiveTimeout` whenever the actor has been idle this long. `undefined` ends it. */
  setReceiveTimeout(timeout: DurationLike | undefined, options?: ReceiveTimeoutOptions<M>): void;
  /** Puts the message in hand aside. Doing so twice is an error. */
  stash(): void;
  /** Puts the stashed messages at the front of the mailbox, in order and with their senders. */
  unstashAll(): void;
}

/**
 * The base of an actor that takes messages of type `M`. Start one with `actorOf`, never with `new`.
 * `receive` and the hooks may be `async`; a rejection is a failure, like a throw.
 */
export abstract class Actor<M = unknown> {
  readonly context: ActorContext<M> = claimContext();
  /** How the failures of children are treated. Default: one for one, with `defaultDecider`. */
  declare readonly supervisorStrategy?: SupervisorStrategy;

  get self(): ActorRef<M> {
    return this.context.self;
  }

  /** The sender of the message in hand, also after an `await`; or else dead letters. */
  get sender(): ActorRef {
    return this.context.sender;
  }

  get log(): Logger {
    return this.context.log;
  }

  /** Handles one message. The next one waits until a returned promise has settled. */
  abstract receive(message: M): unknown;

  /** Runs before the first message. */
  preStart(): void | Promise<void> {}

  /** Runs after the children have stopped. A throw is only logged. */
  postStop(): void | Promise<void> {}

  /** Runs on the old instance. By default it stops the children and calls `postStop`. */
  preRestart(_reason: Error, _message: unknown): void | Promise<void> {
    for (const child of this.context.children) this.context.stop(this.context.unwatch(child));
    return this.postStop();
  }

  /** Runs on the new instance. By default it calls `preStart`. */
  postRestart(_reason: Error): void | Promise<void> {
    return this.preStart();
  }

  /** Publishes an `UnhandledMessage`, or fails with `DeathPactError` for a `Terminated`. */
  unhandled(message: unknown): void {
    if (message instanceof Terminated) {
      const dead = message.actor.path.toString();
      throw new DeathPactError(`${dead} stopped, and its watcher left Terminated unhandled.`);
    }
    this.context.system.eventStream.publish(new UnhandledMessage(message, this.sender, this.self));
  }
}

stamp(Actor);

/** An actor that takes any message, and reaches its surroundings through methods. */
export abstract class UntypedActor extends Actor {
  abstract onReceive(message: unknown): unknown;

  receive(message: unknown): unknown {
    return this.onReceive(message);
  }

  getSelf(): ActorRef {
    return this.self;
  }

  getSender(): ActorRef {
    return this.sender;
  }

  getContext(): ActorContext {
    return this.context;
  }
}
