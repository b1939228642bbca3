import { Broadcast } from "../../model/messages.js";
import type { ActorRef } from "../../model/ref.js";
import { RoundRobinRouter } from "../../model/routers.js";
import { Actor } from "./actor.js";
import { handleOf } from "./handle.js";
import { propsOf } from "./props.js";
import type { ActorSource } from "./registry.js";

/**
 * Goes round its items for ever.
 *
 * @sealed
 */
export class CyclicIterator<T> {
  /** @internal */
  readonly items: readonly T[];
  private turn = 0;

  constructor(items: readonly T[]) {
    if (items.length === 0) throw new RangeError("A CyclicIterator needs at least one item.");
    this.items = [...items];
  }

  /** @internal */
  next(): T | undefined {
    return this.items[this.turn++ % this.items.length];
  }
}

/**
 * Passes each message to the next actor, and the content of a `Broadcast` to all of them.
 *
 * @sealed
 */
export class LoadBalancer<M = unknown> extends Actor<M> {
  constructor(private readonly routees: CyclicIterator<ActorRef<M>>) {
    super();
  }

  receive(message: M): void {
    const { sender } = handleOf(this.self).context;
    if (!(message instanceof Broadcast)) return this.routees.next()?.tell(message, sender);
    for (const routee of this.routees.items) routee.tell(message.message, sender);
  }
}

export interface PoolBounds {
  readonly lowerBound: number;
  readonly upperBound: number;
}

/**
 * Passes messages in turn to actors of its own, whose number follows the load.
 *
 * @sealed
 */
export class ActorPool<M = unknown> extends Actor<M> {
  private router: ActorRef<M> | undefined;

  constructor(
    private readonly member: ActorSource<M>,
    private readonly bounds: PoolBounds,
  ) {
    super();
  }

  override preStart(): void {
    const { context } = handleOf(this.self);
    const pool = propsOf(this.member).withRouter(new RoundRobinRouter({ resizer: this.bounds }));
    this.router = context.child("members") ?? context.actorOf(pool, "members");
  }

  receive(message: M): void {
    this.router?.forward(message, handleOf(this.self).context);
  }
}
