import { claimHandle, handleOf } from "../../../legacy/global/handle.js";
import type { ActorRef as OldActorRef, SelfRef } from "../../../legacy/global/ref.js";
import { Actor, type Receive } from "../../../model/actor.js";
import type { ActorRef } from "../../../model/ref.js";

/**
 * The `Actor` of 1.3. It is an actor of 2.0 too, so `Props` can start it.
 *
 * @deprecated Extend `Actor`.
 */
export abstract class OldActor<M = unknown> extends Actor<M> {
  private readonly oldSelf: SelfRef<M> = claimHandle(this.context.self, this.constructor);

  override get self(): SelfRef<M> {
    return this.oldSelf;
  }

  become(behavior: Receive<M>, discardOld?: boolean): void {
    this.context.become(behavior, discardOld);
  }

  unbecome(): void {
    this.context.unbecome();
  }
}

/**
 * The `UntypedActor` of 1.3.
 *
 * @deprecated Extend `UntypedActor`.
 */
export abstract class OldUntypedActor extends OldActor {
  abstract onReceive(message: unknown): unknown;

  receive(message: unknown): unknown {
    return this.onReceive(message);
  }

  getContext(): SelfRef {
    return this.self;
  }
}

/**
 * Gives a new ref the methods of an old one. An old ref needs nothing to serve as a new one.
 *
 * @deprecated Use the ref as it is.
 */
export function toOldRef<M>(ref: ActorRef<M>): OldActorRef<M> {
  return handleOf(ref);
}
