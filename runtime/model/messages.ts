import type { ActorRef } from "./ref.js";

/** Stops an actor once it has handled the messages before this one. */
export const PoisonPill: unique symbol = Symbol.for("actors.PoisonPill");
export type PoisonPill = typeof PoisonPill;

/** Makes an actor fail with `ActorKilledError` once it has handled the messages before this one. */
export const Kill: unique symbol = Symbol.for("actors.Kill");
export type Kill = typeof Kill;

/** Tells an actor that it has been idle for as long as it set with `setReceiveTimeout`. */
export const ReceiveTimeout: unique symbol = Symbol.for("actors.ReceiveTimeout");
export type ReceiveTimeout = typeof ReceiveTimeout;

/** Returned by `receive` or a behaviour, it passes the message on to `unhandled`. */
export const Unhandled: unique symbol = Symbol.for("actors.Unhandled");

/** Tells a watcher that an actor has stopped. */
export class Terminated {
  declare protected readonly nominal: never;
  constructor(readonly actor: ActorRef) {}
}

/** Every actor answers this with an {@link ActorIdentity}. */
export class Identify {
  declare protected readonly nominal: never;
  constructor(readonly messageId?: unknown) {}
}

/** The answer to {@link Identify}. `ref` is missing if there is no such actor. */
export class ActorIdentity {
  constructor(
    readonly correlationId: unknown,
    readonly ref: ActorRef | undefined,
  ) {}
}

/** Makes a router pass `message` to all of its routees. */
export class Broadcast<const M = unknown> {
  declare protected readonly nominal: never;
  constructor(readonly message: M) {}
}

/** The event for a message that could not be delivered. */
export class DeadLetter {
  constructor(
    readonly message: unknown,
    readonly sender: ActorRef,
    readonly recipient: ActorRef,
  ) {}
}

/** The event for a message that an actor passed to `unhandled`. */
export class UnhandledMessage {
  constructor(
    readonly message: unknown,
    readonly sender: ActorRef,
    readonly recipient: ActorRef,
  ) {}
}
