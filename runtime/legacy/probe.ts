import { TestProbe as Current } from "../features/test-probe.js";
import type { DurationLike } from "../model/duration.js";
import type { ActorRef } from "../model/ref.js";
import type { ActorSystem } from "../model/system.js";

/** An actor whose messages a test examines. An expectation that fails rejects. */
export class TestProbe {
  readonly ref: ActorRef;
  private readonly probe: Current;

  constructor(system: ActorSystem) {
    this.probe = new Current(system);
    this.ref = this.probe.ref;
  }

  /** The sender of the message that was examined last. */
  get sender(): ActorRef {
    return this.probe.lastSender;
  }

  /** The next message must deeply equal this one. */
  expectMsg<T>(expected: T, timeout?: DurationLike): Promise<T> {
    return this.probe.expectMsg(expected, timeout);
  }

  /** No message may come for this long. */
  expectNoMsg(duration?: DurationLike): Promise<void> {
    return this.probe.expectNoMsg(duration);
  }
}
