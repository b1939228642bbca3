import { Receiver } from "../../kernel/receiver.js";
import { toSystem } from "../../kernel/system.js";
import { type DurationLike, toMillis } from "../../model/duration.js";
import { TimeoutError } from "../../model/errors.js";
import type { ActorRef, Signal } from "../../model/ref.js";
import type { ActorSystem } from "../../model/system.js";

/**
 * Lets code outside an actor talk with actors. Timeouts default to `actors.dsl.default-timeout`.
 *
 * @sealed
 */
export class Inbox {
  readonly ref: ActorRef;
  private readonly receiver: Receiver;
  private readonly timeout: DurationLike;

  constructor(system: ActorSystem) {
    this.receiver = new Receiver(toSystem(system), system.config.getInt("actors.dsl.inbox-size"));
    this.timeout = system.config.getDuration("actors.dsl.default-timeout");
    this.ref = this.receiver.ref;
  }

  /** Sends a message whose replies come here. */
  send<M>(target: ActorRef<M>, message: NoInfer<M> | Signal): void {
    target.tell(message, this.ref);
  }

  /** The next message. Rejects with `TimeoutError` if none comes. */
  receive<T = unknown>(timeout?: DurationLike): Promise<T>;
  receive(timeout?: DurationLike): Promise<unknown> {
    return this.select(() => true, timeout);
  }

  /** The first message that passes the test. The others stay, in order. */
  select<T>(test: (message: unknown) => message is T, timeout?: DurationLike): Promise<T>;
  select(test: (message: unknown) => boolean, timeout?: DurationLike): Promise<unknown>;
  async select(
    test: (message: unknown) => boolean,
    timeout: DurationLike = this.timeout,
  ): Promise<unknown> {
    const received = await this.receiver.take(toMillis(timeout), test);
    if (received) return received.message;
    throw new TimeoutError(`The inbox got no fitting message within ${toMillis(timeout)} ms.`);
  }

  /** Has `Terminated` come here when the actor stops. */
  watch(actor: ActorRef): void {
    this.receiver.watch(actor);
  }
}
