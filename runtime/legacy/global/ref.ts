import type { Broadcast } from "../../model/messages.js";
import type { ActorRef as Address, Signal } from "../../model/ref.js";
import type { Future } from "../future.js";
import type { MessageDispatcher } from "./dispatchers.js";
import type { HotSwap, RevertHotSwap } from "./hot-swap.js";

/**
 * Where the replies to a message go. It may be kept, and answered later.
 *
 * @sealed
 */
export interface UntypedChannel extends Address {
  tell(message: unknown, sender?: Address): void;
  /** Sends if anyone is there to receive, and tells whether it did. */
  tryTell(message: unknown, sender?: Address): boolean;
}

/**
 * The handle of one actor, typed by the messages that it takes.
 *
 * @sealed
 */
export interface ActorRef<M = unknown> extends Address<M> {
  readonly uuid: string;
  /** A name that actors may share. Default: that of the actor's class, once it is known. */
  id: string;
  /** Can be set until the actor starts. */
  dispatcher: MessageDispatcher | undefined;
  /** Does nothing if the actor runs already. One that has stopped cannot start again. */
  start(): ActorRef<M>;
  /** Stops the actor after the message in hand. */
  stop(): void;
  /** Changes the actor's behaviour, once it has handled the messages before this one. */
  tell(message: HotSwap<M> | RevertHotSwap, sender?: Address): void;
  /** Sends a message and returns at once. Throws if the actor has not been started. */
  tell(message: M | Signal | Broadcast<M | Signal>, sender?: Address): void;
  /** Sends if the actor is running, and tells whether it did. */
  tryTell(message: M | Signal, sender?: Address): boolean;
  /** The first reply. Fails with `AskTimeoutError` after `milliseconds`, by default 5000. */
  ask<Reply = unknown>(message: M, milliseconds?: number): Future<Reply>;
}

/**
 * An actor's own ref.
 *
 * @sealed
 */
export interface SelfRef<M = unknown> extends ActorRef<M> {
  /** The sender of the message in hand. */
  readonly channel: UntypedChannel;
  /** The actor that has linked this one, or the one behind its `Supervisor`. */
  readonly supervisor: ActorRef | undefined;
  /** Answers the message in hand. */
  reply(message: unknown): void;
  /** Answers if anyone is there to receive, and tells whether it did. */
  tryReply(message: unknown): boolean;
  /** Supervises an actor: it restarts when this one does, and its stop brings a `Terminated`. */
  link(actor: Address): void;
  unlink(actor: Address): void;
}
