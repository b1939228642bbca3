import type { Actor } from "../../model/actor.js";
import { ActorKilledError } from "../../model/errors.js";
import { ActorIdentity, Identify, Kill, PoisonPill, Unhandled } from "../../model/messages.js";
import type { KernelDispatcher } from "../dispatch/dispatcher.js";
import {
  Envelope,
  type Mailbox,
  type MailboxFactory,
  Notice,
  unbounded,
} from "../dispatch/mailbox.js";
import { loop } from "../loop.js";
import type { Source } from "../props.js";
import { LocalRef } from "../refs/local.js";
import { type Key, nameOf } from "../refs/names.js";
import type { SystemMessage, Ref } from "../refs/ref.js";
import type { System } from "../system.js";
import { mustAwait } from "../termination.js";
import { Context } from "./context.js";
import { fail } from "./faults.js";
import { RareParts } from "./rare-parts.js";
import { handleSystemMessage, handleWhenStopped } from "./system-messages.js";

/** Work that may have to wait: each value that it yields is awaited if it is a promise. */
export type Steps = Generator<unknown, void, unknown>;

/** Declared as a method, so that a behaviour for any type of message fits. */
export type Behavior = { handle(message: unknown): unknown }["handle"];

export const CREATE: SystemMessage = { kind: "create" };

// New actors share these two until they need their own. Neither is ever changed.
const ONLY_CREATE = [CREATE];
const UNUSED = unbounded();

/** The state of one actor, which outlives its instances, and the loop that feeds it. */
export class Cell extends RareParts {
  readonly self: LocalRef;
  readonly context: Context = new Context(this);
  mailbox: Mailbox;
  phase: "running" | "restarting" | "stopping" | "stopped" = "running";
  actor: Actor | undefined = undefined;
  /** The message in hand. */
  current: Envelope | undefined = undefined;
  nextReady: Cell | undefined = undefined;
  /** A promise of the actor's is pending, and nothing else may run. */
  isWaiting = false;
  private systemMessages: SystemMessage[] | undefined = undefined;
  /** How many of `systemMessages` are done. Shifting a long array would take quadratic time. */
  private handled = 0;
  private isScheduled = false;

  constructor(
    readonly system: System,
    readonly parent: Ref,
    readonly key: Key,
    public source: Source,
    readonly dispatcher: KernelDispatcher,
    makeMailbox: MailboxFactory = unbounded,
    RefType: typeof LocalRef = LocalRef,
  ) {
    super();
    this.self = new RefType(this);
    this.mailbox = makeMailbox === unbounded ? UNUSED : makeMailbox(this);
  }

  get name(): string {
    return nameOf(this.key);
  }

  get childRefs(): Ref[] {
    return [...(this.children?.byKey.values() ?? [])];
  }

  get backlog(): number {
    return this.mailbox.size + (this.stash?.returned ?? 0) + (this.current ? 1 : 0);
  }

  enqueue(message: unknown, sender: Ref | undefined): void {
    if (this.mailbox === UNUSED) this.mailbox = unbounded();
    if (this.phase === "stopped") this.system.deadLetter(message, sender, this.self);
    else if (this.mailbox.enqueue(new Envelope(message, sender))) this.wake();
    else this.system.onOverflow(message, sender, this.self);
  }

  sendSystemMessage(systemMessage: SystemMessage): void {
    if (this.phase === "stopped") return handleWhenStopped(this, systemMessage);
    if (!this.systemMessages) {
      this.systemMessages = systemMessage === CREATE ? ONLY_CREATE : [systemMessage];
    } else if (this.systemMessages === ONLY_CREATE) this.systemMessages = [CREATE, systemMessage];
    else this.systemMessages.push(systemMessage);
    this.wake();
  }

  /** Puts the postponed system messages back in front of the others. */
  recall(): void {
    if (!this.postponed) return;
    this.systemMessages = this.postponed.concat(this.systemMessages?.slice(this.handled) ?? []);
    this.handled = 0;
    this.postponed = undefined;
  }

  wake(): void {
    if (this.isScheduled || this.isWaiting) return;
    this.isScheduled = true;
    this.dispatcher.schedule(this);
  }

  run(): void {
    const { throughput, isCallingThread } = this.dispatcher;
    for (let count = 1; ; count++) {
      this.system.beforeMessage?.();
      if (this.systemMessages) this.handleSystemMessages();
      if (count > throughput || !this.canReceive()) break;
      if (count % 8 === 0 && !isCallingThread && loop.isOverdue) break;
      const envelope = this.stash?.next() ?? this.mailbox.dequeue();
      if (!envelope) break;
      this.invoke(envelope);
    }
    this.isScheduled = false;
    if (this.canReceive() && this.backlog > 0) this.wake();
  }

  /** Runs steps at once as far as it can. They catch what user code throws. */
  perform(steps: Steps, step: IteratorResult<unknown> = steps.next()): void {
    while (!step.done && !mustAwait(step.value)) step = steps.next();
    if (step.done) return;
    this.suspendFor(
      step.value,
      () => this.perform(steps),
      (error) => this.perform(steps, steps.throw(error)),
    );
  }

  private canReceive(): boolean {
    return this.suspensions === 0 && !this.isWaiting && this.phase === "running";
  }

  private handleSystemMessages(): void {
    while (this.systemMessages && !this.isWaiting) {
      const systemMessage = this.systemMessages[this.handled++];
      if (this.handled >= this.systemMessages.length) {
        this.systemMessages = undefined;
        this.handled = 0;
      }
      if (systemMessage) handleSystemMessage(this, systemMessage);
    }
  }

  private invoke(envelope: Envelope): void {
    if (envelope.message instanceof Notice) {
      envelope.message = envelope.message.open(this);
      if (envelope.message === undefined) return this.mailbox.settle?.(envelope);
    }
    this.current = envelope;
    try {
      this.idleTimer?.interrupt(envelope.message);
      const result = this.handle(envelope);
      if (mustAwait(result)) {
        return this.suspendFor(
          result,
          (value) => this.conclude(envelope, value),
          (error) => this.abort(envelope, error),
        );
      }
      this.conclude(envelope, result);
    } catch (error) {
      this.abort(envelope, error);
    }
  }

  private handle({ message, sender }: Envelope): unknown {
    if (typeof message === "symbol") {
      if (message === PoisonPill) return this.sendSystemMessage({ kind: "stop" });
      if (message === Kill) throw new ActorKilledError(`${this.self.toString()} received Kill.`);
    } else if (message instanceof Identify) {
      return sender?.deliver(new ActorIdentity(message.messageId, this.self), this.self);
    }
    const behavior = this.behaviors?.at(-1);
    return behavior ? behavior.call(this.actor, message) : this.actor?.receive(message);
  }

  private conclude(envelope: Envelope, result: unknown): void {
    try {
      if (result === Unhandled) this.actor?.unhandled(envelope.message);
    } catch (error) {
      return this.abort(envelope, error);
    }
    this.release(envelope);
  }

  private abort(envelope: Envelope, error: unknown): void {
    this.stash?.drop(envelope);
    this.release(envelope);
    fail(this, error, { message: envelope.message });
  }

  private release(envelope: Envelope): void {
    this.current = undefined;
    this.stash?.settle();
    this.mailbox.settle?.(envelope);
    this.idleTimer?.start();
  }

  private suspendFor(
    promise: unknown,
    onValue: (value: unknown) => void,
    onError: (error: unknown) => void,
  ): void {
    const then =
      (next: (outcome: unknown) => void) =>
      (outcome: unknown): void => {
        // Counts as running, or the calling-thread dispatcher could enter the actor a second time.
        this.isScheduled = true;
        this.isWaiting = false;
        next(outcome);
        this.isScheduled = false;
        if (this.systemMessages || this.backlog > 0) this.wake();
      };
    this.isWaiting = true;
    Promise.resolve(promise).then(then(onValue), then(onError));
  }
}
