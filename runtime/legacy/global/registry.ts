import type { Future } from "../future.js";
import { Promised } from "../promised.js";
import { Handle, running } from "./handle.js";
import { propsOf } from "./props.js";
import type { ActorRef } from "./ref.js";
import { globalSystem } from "./system.js";

/** An actor of any generation, so that the migration kit can start the new ones too. */
export interface AnyActor<M> {
  readonly self: object;
  receive(message: M): unknown;
}

/** An actor class that needs no arguments, or a function that makes a new actor each time. */
export type ActorSource<M> = (new () => AnyActor<M>) | (() => AnyActor<M>);

/** Makes an actor, which takes no message until `start` is called. */
export function actorOf<M>(source: ActorSource<M>): ActorRef<M> {
  return new Handle(globalSystem(), propsOf(source));
}

/** Runs a function soon, outside any actor. */
export function spawn<T>(task: () => T | PromiseLike<T>): Future<T> {
  return new Promised(globalSystem().dispatcher.run(task));
}

/**
 * Knows every actor that runs.
 *
 * @sealed
 */
export interface ActorRegistry {
  actorFor(uuid: string): ActorRef | undefined;
  /** The actors with this id, or of this class, oldest first. */
  actorsFor(id: string | (abstract new (...args: never) => AnyActor<unknown>)): ActorRef[];
  /** Stops all actors and timers, for good. */
  shutdownAll(): void;
}

/** The one registry of the process. */
export const registry: ActorRegistry = {
  actorFor: (uuid) => [...running].find((handle) => handle.uuid === uuid),

  actorsFor: (id) =>
    [...running].filter(({ id: own, type }) =>
      typeof id === "string" ? own === id : type === id || type?.prototype instanceof id,
    ),

  shutdownAll() {
    running.clear();
    globalSystem().shutdown();
  },
};
