import { type ActorContext, Actor as KernelActor, type Receive } from "../../model/actor.js";
import { claimContext } from "../../model/construction.js";
import { claimHandle } from "./handle.js";
import type { SelfRef } from "./ref.js";

/** The base of an actor that takes messages of type `M`. Make one with `actorOf`, then start it. */
export abstract class Actor<M = unknown> {
  private readonly context: ActorContext<M> = claimContext();
  readonly self: SelfRef<M> = claimHandle(this.context.self, this.constructor);

  /** Handles one message. The next one waits until a returned promise has settled. */
  abstract receive(message: M): unknown;

  /** Handles the next messages with `behavior`. With `discardOld` false, it is stacked. */
  become(behavior: Receive<M>, discardOld?: boolean): void {
    this.context.become(behavior, discardOld);
  }

  /** Goes back to the behaviour underneath, and in the end to `receive`. */
  unbecome(): void {
    this.context.unbecome();
  }

  /** Runs before the first message. */
  preStart(): void | Promise<void> {}

  /** Runs after the last message. */
  postStop(): void | Promise<void> {}

  /** Runs on the old instance, and by default calls `postStop`. No other actor is stopped. */
  preRestart(_reason: Error, _message: unknown): void | Promise<void> {
    return this.postStop();
  }

  /** Runs on the new instance, and by default calls `preStart`. */
  postRestart(_reason: Error): void | Promise<void> {
    return this.preStart();
  }
}

// The kernel runs only its own actors, and `extends` would publish the members of later releases.
Object.setPrototypeOf(Actor.prototype, KernelActor.prototype);

/** An actor that takes any message, and reaches its own ref through a method. */
export abstract class UntypedActor extends Actor {
  abstract onReceive(message: unknown): unknown;

  receive(message: unknown): unknown {
    return this.onReceive(message);
  }

  getContext(): SelfRef {
    return this.self;
  }
}
