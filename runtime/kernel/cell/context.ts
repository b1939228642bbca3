import type { ActorContext, ReceiveTimeoutOptions } from "../../model/actor.js";
import { type DurationLike, toMillis } from "../../model/duration.js";
import type { Logger } from "../../model/logging.js";
import type { ActorPath } from "../../model/path.js";
import type { Props } from "../../model/props.js";
import type { ActorRef, ActorSelection } from "../../model/ref.js";
import type { Dispatcher } from "../../model/system.js";
import { Log } from "../events/log.js";
import { toKernelProps } from "../props.js";
import { type Ref, toRef } from "../refs/ref.js";
import { Selection } from "../refs/selection.js";
import type { System } from "../system.js";
import type { Behavior, Cell } from "./cell.js";
import { deathWatchOf } from "./death-watch.js";
import { IdleTimer } from "./receive-timeout.js";
import { spawn } from "./spawn.js";
import { Stash } from "./stash.js";

/** What an actor may do with its cell. */
export class Context implements ActorContext {
  readonly #cell: Cell;

  constructor(cell: Cell) {
    this.#cell = cell;
  }

  get self(): Ref {
    return this.#cell.self;
  }

  get sender(): Ref {
    return this.#cell.current?.sender ?? this.system.deadLetters;
  }

  get parent(): Ref {
    return this.#cell.parent;
  }

  get children(): Ref[] {
    return this.#cell.childRefs;
  }

  get system(): System {
    return this.#cell.system;
  }

  get dispatcher(): Dispatcher {
    return this.#cell.dispatcher;
  }

  get log(): Logger {
    return new Log(this.system.eventStream, this.self);
  }

  child(name: string): Ref | undefined {
    return this.#cell.children?.named(name);
  }

  actorOf<M>(props: Props<M>, name?: string): ActorRef<M> {
    return spawn(this.#cell, toKernelProps(props), name);
  }

  actorSelection<M>(path: string | ActorPath): ActorSelection<M> {
    return new Selection(this.self, path);
  }

  actorFor<M>(path: string | ActorPath): ActorRef<M> {
    return new Selection(this.self, path).lookUp();
  }

  stop(actor: ActorRef): void {
    const ref = toRef(actor);
    const { children } = this.#cell;
    if (children?.has(ref)) children.dying.add(ref);
    ref.sendSystemMessage({ kind: "stop" });
  }

  become(behavior: Behavior, discardOld: boolean = true): void {
    if (typeof behavior !== "function") throw new TypeError("become takes a function.");
    if (discardOld) this.unbecome();
    (this.#cell.behaviors ??= []).push(behavior);
  }

  unbecome(): void {
    this.#cell.behaviors?.pop();
  }

  watch<T>(actor: ActorRef<T>): ActorRef<T> {
    if (!this.self.isDead) deathWatchOf(this.#cell).watch(toRef(actor));
    return actor;
  }

  unwatch<T>(actor: ActorRef<T>): ActorRef<T> {
    this.#cell.deathWatch?.unwatch(toRef(actor));
    return actor;
  }

  setReceiveTimeout(timeout: DurationLike | undefined, options: ReceiveTimeoutOptions = {}): void {
    const cell = this.#cell;
    const milliseconds = toMillis(timeout ?? Infinity);
    if (milliseconds <= 0) {
      throw new RangeError("A receive timeout must be above zero; undefined turns it off.");
    }
    cell.idleTimer?.cancel();
    const isOff = milliseconds === Infinity || this.self.isDead;
    cell.idleTimer = isOff ? undefined : new IdleTimer(cell, milliseconds, options);
    if (!cell.current) cell.idleTimer?.start();
  }

  stash(): void {
    (this.#cell.stash ??= new Stash(this.system.stashCapacity)).add(this.#cell.current);
  }

  unstashAll(): void {
    this.#cell.stash?.unstashAll();
    this.#cell.wake();
  }
}
