import type { Envelope } from "../dispatch/mailbox.js";

/** Messages that were put aside, and those that have come back to stand before the mailbox. */
export class Stash {
  private aside: Envelope[] = [];
  /** In reverse, so that the next one comes off the end. */
  private front: Envelope[] = [];
  /** The message in hand, if it has been stashed. */
  private latest: Envelope | undefined;

  constructor(private readonly capacity: number) {}

  get returned(): number {
    return this.front.length;
  }

  add(envelope: Envelope | undefined): void {
    if (!envelope) throw new Error("There is no message in hand to stash.");
    if (envelope === this.latest) throw new Error("The same message cannot be stashed twice.");
    if (this.aside.length >= this.capacity) {
      throw new RangeError(`The stash is full: actors.actor.stash-capacity is ${this.capacity}.`);
    }
    this.aside.push(envelope);
    this.latest = envelope;
  }

  unstashAll(): void {
    for (const envelope of this.aside.toReversed()) this.front.push(envelope);
    this.aside = [];
  }

  next(): Envelope | undefined {
    return this.front.pop();
  }

  /** Whether the message that was last in hand is to come again. */
  keeps(envelope: Envelope): boolean {
    return this.aside.at(-1) === envelope || this.front.includes(envelope);
  }

  settle(): void {
    this.latest = undefined;
  }

  /** A message that failed must not come back, even though it was stashed first. */
  drop(envelope: Envelope): void {
    if (envelope !== this.latest) return;
    this.aside = this.aside.filter((each) => each !== envelope);
    this.front = this.front.filter((each) => each !== envelope);
  }
}
