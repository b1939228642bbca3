import type { ActorRef } from "../../model/ref.js";
import { type Listener, Stream } from "../events/stream.js";
import { type Ref, toRef } from "../refs/ref.js";
import { FunctionRef } from "../refs/virtual.js";
import { nameOfClass } from "../remote/classes.js";
import type { System } from "../system.js";
import { attempt } from "../values.js";
import type { PortLink } from "./port.js";

/** A worker's view of the event stream, which lives on the main thread. */
export class ThreadStream extends Stream {
  private readonly listeners = new Map<Listener, Ref>();

  constructor(
    system: System,
    private readonly link: PortLink,
  ) {
    super(system);
  }

  override publish(event: unknown): void {
    this.link.post({ kind: "publish", event });
  }

  override add(subscriber: ActorRef | Listener, channel: Function): void {
    this.link.post({
      kind: "subscribe",
      subscriber: this.refOf(subscriber),
      channel: nameOf(channel),
    });
  }

  override remove(subscriber: ActorRef | Listener, channel?: Function): void {
    this.link.post({
      kind: "unsubscribe",
      subscriber: this.refOf(subscriber),
      channel: channel && nameOf(channel),
    });
    if (!channel && typeof subscriber === "function") this.listeners.delete(subscriber);
  }

  private refOf(subscriber: ActorRef | Listener): Ref {
    if (typeof subscriber !== "function") return toRef(subscriber);
    const receive = (event: unknown): void =>
      attempt(
        () => subscriber(event),
        (error) => console.error(error),
      );
    const ref = this.listeners.get(subscriber) ?? new FunctionRef(this.system, { receive });
    this.listeners.set(subscriber, ref);
    return ref;
  }
}

function nameOf(channel: Function): string {
  const name = nameOfClass(channel.prototype);
  if (name) return name;
  throw new TypeError(
    `To subscribe to ${channel.name} on a thread, pass it to registerMessageClasses.`,
  );
}
