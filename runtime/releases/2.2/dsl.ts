import type { ActorRef } from "../../model/ref.js";
import type { ActorRefFactory } from "../../model/system.js";
import { type Act, actor as describe } from "../2.1/dsl.js";

export { type Act, Inbox } from "../2.1/dsl.js";

/**
 * Starts an actor without a class. `body` runs for each instance, so again after a restart.
 *
 * @deprecated Write a class that extends `Actor`, and start it with `actorOf`.
 */
export function actor<M = unknown>(
  parent: ActorRefFactory,
  body: (act: Act<M>) => void,
): ActorRef<M>;
/** @deprecated Write a class that extends `Actor`, and start it with `actorOf`. */
export function actor<M = unknown>(
  parent: ActorRefFactory,
  name: string,
  body: (act: Act<M>) => void,
): ActorRef<M>;
export function actor<M>(
  parent: ActorRefFactory,
  ...rest: [(act: Act<M>) => void] | [string, (act: Act<M>) => void]
): ActorRef<M> {
  // Each branch picks one overload. A re-export would lose the deprecation in the API report.
  return rest.length === 1 ? describe(parent, ...rest) : describe(parent, ...rest);
}
