import { Actor } from "../../model/actor.js";
import type { Props as Description } from "../../model/props.js";
import { Props as Current } from "../2.1/props.js";

/** An immutable recipe for an actor that takes messages of type `M`. */
export type Props<M = unknown> = Description<M>;

export const Props = {
  /** Makes each instance with `new type(...args)`. */
  create<M, Args extends unknown[]>(
    type: new (...args: Args) => Actor<M>,
    ...args: NoInfer<Args>
  ): Props<M> {
    return Current.create<M, Args>(type, ...args);
  },

  /** Makes each instance with a function, which must return a new actor every time. */
  from<M>(factory: () => Actor<M>): Props<M> {
    return Current.from(factory);
  },
} as const;

/**
 * Handles nothing. A router over existing routees needs props of some class, and never uses it.
 *
 * @sealed
 */
export class EmptyActor<M = unknown> extends Actor<M> {
  receive(message: M): void {
    this.unhandled(message);
  }
}
