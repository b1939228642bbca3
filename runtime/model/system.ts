import type { Config } from "./config.js";
import type { DurationLike } from "./duration.js";
import type { Logger, LogLevel } from "./logging.js";
import type { ActorPath } from "./path.js";
import type { ModuleLocation, Props } from "./props.js";
import type { ActorRef, ActorSelection, Signal } from "./ref.js";

/**
 * What a system and an actor's context both do: start, find and stop actors.
 *
 * @sealed
 */
export interface ActorRefFactory {
  /** The default dispatcher of a system, or the one that runs an actor on its own thread. */
  readonly dispatcher: Dispatcher;
  /** Starts a child. Throws `InvalidActorNameError` if the name is malformed or taken. */
  actorOf<M>(props: Props<M>, name?: string): ActorRef<M>;
  /** Selects by an absolute or relative path, which may hold `..`, `*` and `?`. */
  actorSelection<M = unknown>(path: string | ActorPath): ActorSelection<M>;
  /**
   * The actor that is at a path now, or else a ref that leads to dead letters.
   *
   * @deprecated Use `actorSelection`.
   */
  actorFor<M = unknown>(path: string | ActorPath): ActorRef<M>;
  /** Stops an actor after the message in hand. Those that wait go to dead letters. */
  stop(actor: ActorRef): void;
}

/**
 * A tree of actors with its config, dispatchers, scheduler and event stream.
 *
 * @sealed
 */
export interface ActorSystem extends ActorRefFactory {
  readonly name: string;
  readonly config: Config;
  readonly log: Logger;
  readonly scheduler: Scheduler;
  readonly eventStream: EventStream;
  readonly dispatchers: Dispatchers;
  readonly deadLetters: ActorRef;
  readonly isTerminated: boolean;
  /** Resolves when the system has terminated, whoever asked for that. */
  readonly whenTerminated: Promise<void>;
  /**
   * Stops all actors, timers and threads. Nothing of the system keeps the process alive then. It
   * waits for every actor, so an actor must not await it, nor return it from an `async` function:
   * write `void system.terminate()` there.
   */
  terminate(): Promise<void>;
  /**
   * Starts to terminate.
   *
   * @deprecated Use `terminate`, which tells when it is done.
   */
  shutdown(): void;
  /** Runs a task once all actors have stopped. The last one registered runs first. */
  registerOnTermination(task: () => unknown): void;
}

/** @sealed */
export interface Dispatchers {
  /** The dispatcher that is configured at this path. Throws `ConfigError` if there is none. */
  lookup(id: string): Dispatcher;
}

/**
 * Runs actors and tasks.
 *
 * @sealed
 */
export interface Dispatcher {
  readonly id: string;
  readonly pool: TaskPool;
  /** Runs a function soon. A dispatcher with threads rejects it: a closure cannot be sent. */
  run<T>(task: () => T | PromiseLike<T>): Promise<T>;
  /** Calls a function that a module exports, on a thread of the pool. */
  run<T = unknown>(module: ModuleLocation, exportName: string, ...args: unknown[]): Promise<T>;
}

/**
 * The threads that run a dispatcher's tasks. They start on first use.
 *
 * @sealed
 */
export interface TaskPool {
  /** How many threads there are now. */
  readonly size: number;
  /** Refuses new tasks, finishes those that it has, and ends the threads. */
  shutdown(): Promise<void>;
}

/** @sealed */
export interface Cancellable {
  readonly isCancelled: boolean;
  /** Tells whether there was anything left to cancel. */
  cancel(): boolean;
}

/**
 * Sends messages and runs functions later. The last argument names the dispatcher, and defaults to
 * the system's. A repeated task keeps a fixed rate, but does not make up for turns that it missed.
 * A repeated message is cancelled once its receiver is known to have stopped.
 *
 * @sealed
 */
export interface Scheduler {
  scheduleOnce(delay: DurationLike, task: () => unknown, on?: Dispatcher | string): Cancellable;
  scheduleOnce<M>(
    delay: DurationLike,
    receiver: ActorRef<M>,
    message: NoInfer<M> | Signal,
    on?: Dispatcher | string,
  ): Cancellable;
  schedule(
    first: DurationLike,
    every: DurationLike,
    task: () => unknown,
    on?: Dispatcher | string,
  ): Cancellable;
  schedule<M>(
    first: DurationLike,
    every: DurationLike,
    receiver: ActorRef<M>,
    message: NoInfer<M> | Signal,
    on?: Dispatcher | string,
  ): Cancellable;
}

/** A class, which stands for its instances and those of its subclasses. */
export type ClassOf<T = unknown> = abstract new (...args: never) => T;

/**
 * Publishes events to the subscribers of their class. An actor that stops is unsubscribed.
 *
 * @sealed
 */
export interface EventStream {
  /** The most detailed level that is logged. */
  logLevel: LogLevel | "off";
  subscribe<E>(subscriber: ActorRef | ((event: E) => unknown), channel: ClassOf<E>): void;
  /** From one channel, or else from all. */
  unsubscribe(subscriber: ActorRef | ((event: never) => unknown), channel?: ClassOf): void;
  publish(event: unknown): void;
}
