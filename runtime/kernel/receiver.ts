import { clearTimeout } from "node:timers";
import { Actor } from "../model/actor.js";
import type { ActorRef } from "../model/ref.js";
import { realTimer } from "./clock.js";
import { CALLING_THREAD } from "./dispatch/dispatchers.js";
import { classSource, KernelProps } from "./props.js";
import { LocalRef } from "./refs/local.js";
import { type Ref, toRef } from "./refs/ref.js";
import type { System } from "./system.js";

export interface Received {
  readonly message: unknown;
  readonly sender: ActorRef;
}

interface Taker {
  readonly accepts: (message: unknown) => boolean;
  readonly resolve: (received: Received | undefined) => void;
  readonly reject: (error: unknown) => void;
}

/** An actor whose messages are taken from outside, as inboxes and probes do. It uses real time. */
export class Receiver {
  readonly ref: Ref;
  private readonly waiting: Received[] = [];
  private readonly takers = new Set<Taker>();

  constructor(
    private readonly system: System,
    private readonly capacity: number = Infinity,
  ) {
    const props = new KernelProps(classSource(Collector, [this]), CALLING_THREAD);
    this.ref = toRef(system.systemGuardian.context.actorOf(props));
  }

  watch(actor: ActorRef): void {
    if (this.ref instanceof LocalRef) this.ref.cell.context.watch(actor);
  }

  unwatch(actor: ActorRef): void {
    if (this.ref instanceof LocalRef) this.ref.cell.context.unwatch(actor);
  }

  holds(test: Taker["accepts"]): boolean {
    return this.waiting.some(({ message }) => test(message));
  }

  /** The first message that fits, or nothing if none comes in time. The others stay. */
  async take(
    timeout: number,
    accepts: Taker["accepts"] = () => true,
  ): Promise<Received | undefined> {
    const index = this.waiting.findIndex(({ message }) => accepts(message));
    if (index >= 0) return this.waiting.splice(index, 1)[0];
    if (this.ref.isDead) return undefined;
    let timer: NodeJS.Timeout | undefined;
    return new Promise<Received | undefined>((resolve, reject) => {
      const taker = { accepts, resolve, reject };
      this.takers.add(taker);
      timer = realTimer(timeout, () => this.finish(taker, undefined));
    }).finally(() => clearTimeout(timer));
  }

  offer(received: Received): void {
    for (const taker of this.takers) {
      try {
        if (taker.accepts(received.message)) return this.finish(taker, received);
      } catch (error) {
        this.takers.delete(taker);
        taker.reject(error);
      }
    }
    if (this.waiting.length < this.capacity) this.waiting.push(received);
    else this.system.deadLetter(received.message, toRef(received.sender), this.ref);
  }

  release(): void {
    for (const taker of this.takers) this.finish(taker, undefined);
  }

  private finish(taker: Taker, received: Received | undefined): void {
    this.takers.delete(taker);
    taker.resolve(received);
  }
}

class Collector extends Actor {
  constructor(private readonly receiver: Receiver) {
    super();
  }

  receive(message: unknown): void {
    this.receiver.offer({ message, sender: this.sender });
  }

  override postStop(): void {
    this.receiver.release();
  }
}
