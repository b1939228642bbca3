import type { Cell } from "../../kernel/cell/cell.js";
import { Envelope, type Mailbox, type MailboxType, Notice } from "../../kernel/dispatch/mailbox.js";
import { isSignal, Ref } from "../../kernel/refs/ref.js";
import { registerClasses } from "../../kernel/remote/classes.js";
import { toError } from "../../kernel/values.js";
import { ClusterError } from "../../model/cluster.js";
import { Identify } from "../../model/messages.js";
import { Failure } from "../../model/status.js";
import type { ClusterNode } from "../node.js";
import { pack, text, unpack } from "../remoting/values.js";
import type { Stored } from "./journal.js";

/** A message whose sender waits to hear that it is stored. Only other mailboxes ever open it. */
export class Deposit extends Notice {
  constructor(
    readonly message: unknown,
    readonly receipt: unknown,
  ) {
    super();
  }

  open({ self }: Cell): undefined {
    answer(this, new ClusterError(`${self.path.toString()} has no durable mailbox.`));
  }
}

registerClasses({ Deposit, ClusterError }, "actors:");

function answer(deposit: Deposit | undefined, error?: unknown): void {
  if (!(deposit?.receipt instanceof Ref)) return;
  deposit.receipt.deliver(error === undefined ? true : new Failure(error), undefined);
}

export function durableMailboxes(node: ClusterNode): MailboxType {
  return (settings) => {
    const given = settings.getCapacity("mailbox-capacity");
    const capacity = given === Infinity ? node.settings.bufferSize : given;
    const factory = (owner: Cell): Mailbox => new DurableMailbox(node, owner, capacity);
    return Object.assign(factory, { isForMainThread: true });
  };
}

/**
 * Stores each message before the actor sees it, and deletes it once the actor is done with it. It
 * starts with what an earlier actor of the same path left. One step at a time keeps the order.
 */
class DurableMailbox implements Mailbox {
  private readonly subject: string;
  private readonly ready: Envelope[] = [];
  private readonly serials = new WeakMap<Envelope, number>();
  private storing = 0;
  private isClosed = false;

  constructor(
    private readonly node: ClusterNode,
    private readonly owner: Cell,
    private readonly capacity: number,
  ) {
    this.subject = node.journal.subjectOf(owner.self.path);
    this.inTurn(() => this.recover());
  }

  get size(): number {
    return this.ready.length;
  }

  enqueue(given: Envelope): boolean {
    const deposit = given.message instanceof Deposit ? given.message : undefined;
    const envelope = deposit ? new Envelope(deposit.message, undefined) : given;
    const hasRoom = this.storing + this.size < this.capacity;
    if (!deposit && isTransient(envelope.message)) {
      if (!hasRoom && envelope.message instanceof Identify) return false;
      this.storing++;
      this.inTurn(async () => this.admit(envelope));
    } else if (hasRoom) this.store(envelope, deposit);
    else answer(deposit, new ClusterError(`The mailbox of ${this.owner.self.toString()} is full.`));
    return hasRoom || isTransient(given.message);
  }

  dequeue(): Envelope | undefined {
    return this.ready.shift();
  }

  settle(envelope: Envelope): void {
    const serial = this.serials.get(envelope);
    if (serial !== undefined && !this.owner.stash?.keeps(envelope)) this.remove(serial);
  }

  /** What is stored stays so, for the next actor of this path. */
  close(): void {
    this.isClosed = true;
    this.ready.length = 0;
  }

  private store(envelope: Envelope, deposit: Deposit | undefined): void {
    const { node, subject } = this;
    const { message, sender } = envelope;
    const fail = (error: unknown): void => {
      answer(deposit, toError(error));
      node.system.deadLetter(message, sender, this.owner.self);
    };
    try {
      const { remoting } = node;
      const record = JSON.stringify([sender && remoting.describe(sender), pack(message, remoting)]);
      remoting.measure(record);
      this.storing++;
      this.inTurn(async () => {
        const serial = await node.journal.append(subject, record).catch(fail);
        if (serial === undefined) return;
        this.serials.set(envelope, serial);
        answer(deposit);
        this.admit(envelope);
      });
    } catch (error) {
      node.refuse({ to: this.owner.self, message, sender }, error);
      fail(error);
    }
  }

  private admit(envelope: Envelope): void {
    this.storing--;
    if (this.isClosed) return;
    this.ready.push(envelope);
    this.owner.wake();
  }

  private async recover(): Promise<void> {
    const { journal } = this.node;
    let stored = await journal.next(this.subject, 0);
    for (; stored && !this.isClosed; stored = await journal.next(this.subject, stored.serial)) {
      this.restore(stored);
    }
  }

  /** What this version cannot read stays stored, since another may be able to. */
  private restore({ serial, text: record }: Stored): void {
    const { remoting, log } = this.node;
    try {
      const [sender, message]: unknown[] = JSON.parse(record);
      const from = sender === null ? undefined : remoting.resolve(text(sender));
      const envelope = new Envelope(unpack(message, remoting), from);
      this.serials.set(envelope, serial);
      this.storing++;
      this.admit(envelope);
    } catch (error) {
      log.error(error, "Stored message {} of {} cannot be read", serial, this.owner.self.path);
    }
  }

  private remove(serial: number): void {
    const removal = this.node.journal.remove(serial).catch(() => undefined);
    this.inTurn(() => removal);
  }

  /** Steps fail only when the node has ended. The next actor of this path queues behind them. */
  private inTurn(step: () => Promise<unknown>): void {
    const { turns } = this.node.journal;
    const end = (): void => {
      if (turns.get(this.subject) === turn) turns.delete(this.subject);
    };
    const turn = (turns.get(this.subject) ?? Promise.resolve()).then(step).then(end, end);
    turns.set(this.subject, turn);
  }
}

/** The runtime's own messages are meant for this actor, and not for the next of its path. */
function isTransient(message: unknown): boolean {
  return isSignal(message) || message instanceof Notice;
}
