import type { LogLevel } from "../../model/logging.js";
import { DeadLetter } from "../../model/messages.js";
import type { ActorRef } from "../../model/ref.js";
import type { ClassOf, EventStream } from "../../model/system.js";
import { type Ref, toRef } from "../refs/ref.js";
import { FunctionRef } from "../refs/virtual.js";
import type { System } from "../system.js";
import { attempt } from "../values.js";
import { LEVELS } from "./log.js";

/** Declared as a method, so that a listener for any type of event fits. */
export type Listener = { call(event: unknown): unknown }["call"];

export class Stream implements EventStream {
  logLevel: LogLevel | "off";
  private readonly channels = new Map<Function, Set<Ref | Listener>>();
  private readonly reaper: Ref;
  private isReporting = false;

  constructor(protected readonly system: System) {
    this.logLevel = system.config.getChoice("actors.loglevel", LEVELS);
    this.reaper = new FunctionRef(system, {
      handleSystemMessage: (systemMessage) =>
        systemMessage.kind === "died" && this.unsubscribe(systemMessage.actor),
    });
  }

  subscribe<E>(subscriber: ActorRef | ((event: E) => unknown), channel: ClassOf<E>): void;
  subscribe(subscriber: ActorRef | Listener, channel: ClassOf): void {
    this.add(subscriber, channel);
  }

  unsubscribe(subscriber: ActorRef | Listener, channel?: ClassOf): void {
    this.remove(subscriber, channel);
  }

  remove(subscriber: ActorRef | Listener, channel?: Function): void {
    const key = typeof subscriber === "function" ? subscriber : toRef(subscriber);
    let remains = false;
    for (const [each, subscribers] of this.channels) {
      if (!channel || each === channel) subscribers.delete(key);
      if (subscribers.size === 0) this.channels.delete(each);
      remains ||= subscribers.has(key);
    }
    if (!remains && typeof key !== "function") {
      key.sendSystemMessage({ kind: "unwatch", watcher: this.reaper });
    }
  }

  publish(event: unknown): void {
    const boxed: unknown = Object(event);
    const reached = new Set<Ref | Listener>();
    for (const [channel, subscribers] of this.channels) {
      if (boxed instanceof channel) for (const subscriber of subscribers) reached.add(subscriber);
    }
    for (const subscriber of reached) {
      if (typeof subscriber === "function") attempt(() => subscriber(event), this.report);
      else if (!(event instanceof DeadLetter && subscriber.isDead)) {
        attempt(() => subscriber.deliver(event, undefined), this.report);
      }
    }
  }

  add(subscriber: ActorRef | Listener, channel: Function): void {
    if (typeof channel !== "function") {
      throw new TypeError("A channel of the event stream is a class.");
    }
    const key = typeof subscriber === "function" ? subscriber : toRef(subscriber);
    this.channels.set(channel, (this.channels.get(channel) ?? new Set()).add(key));
    if (typeof key !== "function") key.sendSystemMessage({ kind: "watch", watcher: this.reaper });
  }

  /** The subscriber that failed may be one that gets this report too. */
  private readonly report = (error: unknown): void => {
    if (this.isReporting) return;
    this.isReporting = true;
    this.system.log.error(error, "A subscriber of the event stream failed");
    this.isReporting = false;
  };
}
