import type { DurationLike } from "./duration.js";
import type { Broadcast, Identify, Kill, PoisonPill } from "./messages.js";
import type { ActorPath } from "./path.js";

/** The messages that the runtime handles itself, which any ref accepts. */
export type Signal = PoisonPill | Kill | Identify;

/**
 * The handle of one actor, typed by the messages that it takes. A plain `ActorRef` stands for any
 * actor. An actor has one ref for life, so refs compare with `===` and serve as keys.
 *
 * @sealed
 */
export interface ActorRef<M = unknown> {
  readonly path: ActorPath;
  /** Sends a message and returns at once. Replies go to `sender`, or else to dead letters. */
  tell(message: M | Signal | Broadcast<M | Signal>, sender?: ActorRef): void;
  /** Sends a message in the name of the sender of the message that is being handled. */
  forward(
    message: M | Signal | Broadcast<M | Signal>,
    context: { readonly sender: ActorRef },
  ): void;
  toString(): string;
}

/**
 * Whichever actors match a path at the time that a message is sent.
 *
 * @sealed
 */
export interface ActorSelection<M = unknown> {
  tell(message: M | Signal | Broadcast<M | Signal>, sender?: ActorRef): void;
  forward(
    message: M | Signal | Broadcast<M | Signal>,
    context: { readonly sender: ActorRef },
  ): void;
  /** The first actor that matches. Rejects with `ActorNotFoundError` if none does in time. */
  resolveOne(timeout: DurationLike): Promise<ActorRef<M>>;
  toString(): string;
}
