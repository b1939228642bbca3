import { Identify, Terminated } from "../../model/messages.js";
import type { MailboxOptions } from "../../model/props.js";
import type { Cell } from "../cell/cell.js";
import type { Settings } from "../config/settings.js";
import { Heap, type Ranked } from "../heap.js";
import type { Ref } from "../refs/ref.js";

export class Envelope {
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

export interface MailboxFactory {
  (owner: Cell): Mailbox;
  /** It needs something that worker threads lack. */
  readonly isForMainThread?: boolean;
}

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
  return capacity === Infinity ? unbounded : () => new BoundedMailbox(capacity);
}

export function unbounded(): Mailbox {
  return new Queue();
}

function ownPriority(message: unknown): number {
  const hasOne = typeof message === "object" && message !== null && "priority" in message;
  return hasOne && typeof message.priority === "number" ? message.priority : 0;
}

interface Chunk {
  readonly messages: unknown[];
  readonly senders: (Ref | undefined)[];
  filled: number;
  taken: number;
  next: Chunk | undefined;
}

const CHUNK_SIZE = 1024;
const BLANK = Array.from({ length: CHUNK_SIZE }, () => undefined);

/**
 * A lone message waits in its envelope. Those behind it are unpacked into chunks, because the
 * garbage collector is slow to move a long queue of small objects.
 */
class Queue implements Mailbox {
  size = 0;
  private first: Envelope | undefined = undefined;
  private head: Chunk | undefined = undefined;
  private tail: Chunk | undefined = undefined;

  enqueue(envelope: Envelope): boolean {
    if (this.size++ === 0) {
      this.first = envelope;
      return true;
    }
    const tail = this.tail && this.tail.filled < CHUNK_SIZE ? this.tail : this.extend();
    tail.messages[tail.filled] = envelope.message;
    tail.senders[tail.filled++] = envelope.sender;
    return true;
  }

  dequeue(): Envelope | undefined {
    const { first, head } = this;
    if (this.size > 0) this.size--;
    this.first = undefined;
    if (first || !head) return first;
    const index = head.taken++;
    const envelope = new Envelope(head.messages[index], head.senders[index]);
    head.messages[index] = head.senders[index] = undefined;
    if (head.taken === head.filled) this.head = head.next;
    if (!this.head) this.tail = undefined;
    return envelope;
  }

  private extend(): Chunk {
    // A queue that has filled one chunk is likely to fill the next, so that need not grow.
    const room = this.tail ? BLANK : [];
    const chunk: Chunk = {
      messages: room.slice(),
      senders: room.slice(),
      filled: 0,
      taken: 0,
      next: undefined,
    };
    if (this.tail) this.tail.next = chunk;
    else this.head = chunk;
    return (this.tail = chunk);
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
