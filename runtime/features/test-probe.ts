import { AssertionError } from "node:assert";
import { inspect, isDeepStrictEqual } from "node:util";
import { Receiver } from "../kernel/receiver.js";
import { Ref } from "../kernel/refs/ref.js";
import { toSystem } from "../kernel/system.js";
import { type DurationLike, toMillis } from "../model/duration.js";
import { Terminated } from "../model/messages.js";
import type { ActorRef, Signal } from "../model/ref.js";
import type { ActorSystem, ClassOf } from "../model/system.js";

/**
 * An actor whose messages a test examines. An expectation that fails rejects with Node's
 * `AssertionError`. Timeouts default to `actors.test.default-timeout`, and run in real time.
 *
 * @sealed
 */
export class TestProbe {
  readonly ref: ActorRef;
  private readonly receiver: Receiver;
  private sentBy: ActorRef;

  constructor(private readonly system: ActorSystem) {
    this.receiver = new Receiver(toSystem(system));
    this.ref = this.receiver.ref;
    this.sentBy = system.deadLetters;
  }

  /** The sender of the message that was examined last. */
  get lastSender(): ActorRef {
    return this.sentBy;
  }

  /** Sends a message whose replies come here. */
  send<M>(target: ActorRef<M>, message: NoInfer<M> | Signal): void {
    target.tell(message, this.ref);
  }

  /** Answers {@link TestProbe.lastSender}. */
  reply(message: unknown): void {
    this.send(this.sentBy, message);
  }

  watch(actor: ActorRef): void {
    this.receiver.watch(actor);
  }

  unwatch(actor: ActorRef): void {
    this.receiver.unwatch(actor);
  }

  /** The next message, whatever it is. */
  receiveOne(timeout?: DurationLike): Promise<unknown> {
    return this.next("a message", timeout);
  }

  /** The next `count` messages. */
  async receiveN(count: number, timeout?: DurationLike): Promise<unknown[]> {
    const messages: unknown[] = [];
    while (messages.length < count) {
      messages.push(await this.next(`message ${messages.length + 1} of ${count}`, timeout));
    }
    return messages;
  }

  /** The next message must deeply equal this one. */
  async expectMsg<T>(expected: T, timeout?: DurationLike): Promise<T> {
    const actual = await this.next(inspect(expected), timeout);
    return isSame(actual, expected) ? expected : mismatch(inspect(expected), actual);
  }

  /** The next message must be an instance of this class. */
  async expectMsgClass<T>(type: ClassOf<T>, timeout?: DurationLike): Promise<T> {
    const actual = await this.next(`a ${type.name}`, timeout);
    return actual instanceof type ? actual : mismatch(`a ${type.name}`, actual);
  }

  /** Watches the actor. The next message must be its `Terminated`. */
  expectTerminated(actor: ActorRef, timeout?: DurationLike): Promise<Terminated> {
    if (
      !this.receiver.holds((message) => message instanceof Terminated && message.actor === actor)
    ) {
      this.watch(actor);
    }
    return this.expectMsg(new Terminated(actor), timeout);
  }

  /** No message may come for this long. Default: `actors.test.expect-no-message-default`. */
  async expectNoMsg(duration?: DurationLike): Promise<void> {
    const wait =
      duration ?? this.system.config.getDuration("actors.test.expect-no-message-default");
    const received = await this.receiver.take(toMillis(wait));
    if (received) mismatch("no message", received.message);
  }

  private async next(wanted: string, timeout: DurationLike | undefined): Promise<unknown> {
    const wait = toMillis(timeout ?? this.system.config.getDuration("actors.test.default-timeout"));
    const received = await this.receiver.take(wait);
    if (!received) {
      throw new AssertionError({ message: `Expected ${wanted}, but nothing came in ${wait} ms.` });
    }
    this.sentBy = received.sender;
    return received.message;
  }
}

function mismatch(wanted: string, actual: unknown): never {
  throw new AssertionError({ message: `Expected ${wanted}, but got ${inspect(actual)}.` });
}

/** Two refs can look alike from outside, so those in the same places must also be identical. */
function isSame(actual: unknown, expected: unknown): boolean {
  const [got, wanted] = [refsIn(actual), refsIn(expected)];
  return got.every((ref, index) => ref === wanted[index]) && isDeepStrictEqual(actual, expected);
}

function refsIn(value: unknown, seen: Set<unknown> = new Set()): Ref[] {
  if (value instanceof Ref) return [value];
  if (typeof value !== "object" || value === null || seen.has(value)) return [];
  seen.add(value);
  return Object.keys(value)
    .toSorted()
    .flatMap((key) => refsIn(Reflect.get(value, key), seen));
}
