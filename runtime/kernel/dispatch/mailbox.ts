import { Identify, Terminated } from "../../model/messages.js";
import type { MailboxOptions } from "../../model/props.js";
import type { Cell } from "../cell/cell.js";
import type { Settings } from "../config/settings.js";
import { Heap, type Ranked } from "../heap.js";
import type { Ref } from "../refs/ref.js";

export class Envelope {
  next: Envelope | undefined = undefined;
  constructor(
    public message: unknown,
    readonly sender: Ref | undefined,
  ) {}
}

/** A message from the kernel to an actor. It needs no room, and never becomes a dead letter. */
export abstract class Notice {
  /** What the actor is to receive, or nothing if the notice is out of date. */
  abstract open(cell: Cell): Terminated | symbol | undefined;
}

/** The user messages that wait for one actor. One that fills by itself calls `cell.wake()`. */
export interface Mailbox {
  readonly size: number;
  /** Tells whether there was room. */
  enqueue(envelope: Envelope): boolean;
  dequeue(): Envelope | undefined;
  /** The actor has finished with a message, whether or not it failed. */
  settle?(envelope: Envelope): void;
  /** The actor has stopped. What `dequeue` still gives goes to dead letters. */
  close?(): void;
}

export type MailboxFactory = (owner: Cell) => Mailbox;

/** What a value of `mailbox-type` stands for. It checks its settings before any actor is made. */
export type MailboxType = (settings: Settings) => MailboxFactory;

export function builtInMailboxes(): Map<string, MailboxType> {
  const capacityOf = (settings: Settings): number => settings.getCapacity("mailbox-capacity");
  return new Map<string, MailboxType>([
    ["fifo", (settings) => mailboxFrom({ capacity: capacityOf(settings) })],
    ["unbounded", () => mailboxFrom({})],
    ["bounded", (settings) => mailboxFrom({ capacity: settings.getCount("mailbox-capacity", 1) })],
    [
      "priority",
      (settings) => mailboxFrom({ capacity: capacityOf(settings), priority: ownPriority }),
    ],
  ]);
}

export function mailboxFrom({ capacity = Infinity, priority }: MailboxOptions): MailboxFactory {
  if (!(capacity >= 1)) throw new RangeError(`A mailbox cannot have a capacity of ${capacity}.`);
  if (priority) return () => new PriorityMailbox(capacity, priority);
  return capacity === Infinity ? () => new Queue() : () => new BoundedMailbox(capacity);
}

function ownPriority(message: unknown): number {
  const hasOne = typeof message === "object" && message !== null && "priority" in message;
  return hasOne && typeof message.priority === "number" ? message.priority : 0;
}

class Queue implements Mailbox {
  size = 0;
  private head: Envelope | undefined = undefined;
  private tail: Envelope | undefined = undefined;

  enqueue(envelope: Envelope): boolean {
    if (this.tail) this.tail.next = envelope;
    else this.head = envelope;
    this.tail = envelope;
    this.size++;
    return true;
  }

  dequeue(): Envelope | undefined {
    const envelope = this.head;
    if (!envelope) return undefined;
    this.head = envelope.next;
    if (!this.head) this.tail = undefined;
    envelope.next = undefined;
    this.size--;
    return envelope;
  }
}

class BoundedMailbox extends Queue {
  constructor(private readonly capacity: number) {
    super();
  }

  override enqueue(envelope: Envelope): boolean {
    return (
      (this.size < this.capacity || envelope.message instanceof Notice) && super.enqueue(envelope)
    );
  }
}

class PriorityMailbox implements Mailbox {
  private readonly heap = new Heap<Ranked & { readonly envelope: Envelope }>();

  constructor(
    private readonly capacity: number,
    private readonly priority: (message: unknown) => number,
  ) {}

  get size(): number {
    return this.heap.size;
  }

  enqueue(envelope: Envelope): boolean {
    const { message } = envelope;
    if (this.size >= this.capacity && !(message instanceof Notice)) return false;
    const isOwn =
      typeof message === "symbol" || message instanceof Notice || message instanceof Identify;
    this.heap.add({
      rank: isOwn ? Infinity : this.priority(message) || 0,
      serial: 0,
      index: -1,
      envelope,
    });
    return true;
  }

  dequeue(): Envelope | undefined {
    const entry = this.heap.first;
    if (entry) this.heap.remove(entry);
    return entry?.envelope;
  }
}
