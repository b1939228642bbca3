import { randomUUID } from "node:crypto";
import type { Cell } from "../../kernel/cell/cell.js";
import { Notice } from "../../kernel/dispatch/mailbox.js";
import type { KernelProps } from "../../kernel/props.js";
import { request } from "../../kernel/refs/ask.js";
import { LocalRef } from "../../kernel/refs/local.js";
import { type SystemMessage, type Ref, toRef } from "../../kernel/refs/ref.js";
import { VirtualRef, whenDead } from "../../kernel/refs/virtual.js";
import type { System } from "../../kernel/system.js";
import type { ActorContext } from "../../model/actor.js";
import { ActorInitializationError } from "../../model/errors.js";
import type { ActorPath } from "../../model/path.js";
import type { ActorRef } from "../../model/ref.js";
import type { ActorRefFactory } from "../../model/system.js";
import type { Future } from "../future.js";
import { Promised } from "../promised.js";
import type { MessageDispatcher } from "./dispatchers.js";
import { HotSwap, RevertHotSwap } from "./hot-swap.js";
import type { SelfRef } from "./ref.js";

const DEFAULT_ASK_TIMEOUT = 5000;
const handles = new WeakMap<Ref, Handle>();
/** On the calling thread an actor is constructed inside `start`, before its handle is bound. */
const starting: Handle[] = [];

/** The actors that `start` has started, and that have not stopped. */
export const running: Set<Handle> = new Set();

/** The one handle of a ref. */
export function handleOf(actor: ActorRef): Handle {
  const ref = toRef(actor);
  if (ref instanceof Handle) return ref;
  return handles.get(ref) ?? new Handle(ref.system).bind(ref);
}

/** The handle of an actor that is being constructed. It has links only if this is a restart. */
export function claimHandle(self: ActorRef, type: Function): Handle {
  const ref = toRef(self);
  const waiting = starting.at(-1);
  const isAwaited = waiting?.hasStarted === false && !handles.has(ref);
  const handle = isAwaited ? waiting.bind(ref) : handleOf(ref);
  handle.type = type;
  handle.restartLinked();
  return handle;
}

/** The ref of 1.3. It exists before its actor does, so it stands in front of the kernel's. */
export class Handle extends VirtualRef implements SelfRef {
  readonly linked: Set<Handle> = new Set();
  supervisor: Handle | undefined;
  type: Function | undefined;
  #target: Ref | undefined;
  #dispatcher: MessageDispatcher | undefined;
  #uuid: string | undefined;
  #id: string | undefined;
  #isStopping = false;

  constructor(
    system: System,
    private readonly props?: KernelProps,
  ) {
    super(system);
    if (props?.source.kind === "class") this.type = props.source.type;
  }

  override get path(): ActorPath {
    return this.#target?.path ?? super.path;
  }

  get uuid(): string {
    return (this.#uuid ??= randomUUID());
  }

  get id(): string {
    return this.#id ?? this.type?.name ?? "Actor";
  }

  set id(id: string) {
    this.#id = id;
  }

  get dispatcher(): MessageDispatcher | undefined {
    return this.#dispatcher;
  }

  set dispatcher(dispatcher: MessageDispatcher | undefined) {
    if (this.#target) throw new Error(`Set the dispatcher of ${this.id} before it starts.`);
    this.#dispatcher = dispatcher;
  }

  get channel(): Handle {
    return handleOf(this.context.sender);
  }

  get context(): ActorContext {
    if (this.#target instanceof LocalRef) return this.#target.cell.context;
    throw new ActorInitializationError(`${this.id} is not a running actor.`);
  }

  get hasStarted(): boolean {
    return this.#target !== undefined;
  }

  start(): this {
    return this.startUnder(this.system);
  }

  startUnder(parent: ActorRefFactory): this {
    if (this.#isStopping || this.isDead) {
      throw new ActorInitializationError(`${this.id} has stopped, and cannot start again.`);
    }
    if (this.#target || !this.props) return this;
    const props = this.#dispatcher ? this.props.withDispatcher(this.#dispatcher.id) : this.props;
    starting.push(this);
    running.add(this);
    try {
      return this.bind(toRef(parent.actorOf(props)));
    } catch (error) {
      running.delete(this);
      throw error;
    } finally {
      starting.pop();
    }
  }

  bind(target: Ref): this {
    if (this.#target) return this;
    this.#target = target;
    handles.set(target, this);
    if (target !== this.system.deadLetters) whenDead(target, () => this.close());
    return this;
  }

  stop(): void {
    this.#isStopping = true;
    running.delete(this);
    if (this.#target) this.#target.sendSystemMessage({ kind: "stop" });
    else this.close();
  }

  override close(): void {
    running.delete(this);
    this.supervisor?.linked.delete(this);
    super.close();
  }

  tryTell(message: unknown, sender?: ActorRef): boolean {
    const isAbsent = !this.#target || this.#target === this.system.deadLetters;
    if (isAbsent || this.#isStopping || this.isDead) return false;
    this.tell(message, sender);
    return true;
  }

  ask<Reply>(message: unknown, milliseconds?: number): Future<Reply>;
  ask(message: unknown, milliseconds: number = DEFAULT_ASK_TIMEOUT): Future<unknown> {
    return new Promised(request(this.system, this, message, milliseconds));
  }

  reply(message: unknown): void {
    this.context.sender.tell(message, this);
  }

  tryReply(message: unknown): boolean {
    return this.channel.tryTell(message, this);
  }

  link(actor: ActorRef): void {
    const handle = handleOf(this.context.watch(actor));
    handle.supervisor?.linked.delete(handle);
    handle.supervisor = this;
    this.linked.add(handle);
  }

  unlink(actor: ActorRef): void {
    const handle = handleOf(this.context.unwatch(actor));
    if (this.linked.delete(handle)) handle.supervisor = undefined;
  }

  /** An actor that links in turn to one of its supervisors must not restart it for ever. */
  restartLinked(): void {
    for (const handle of this.linked) {
      if (this.isBelow(handle)) continue;
      const cause = new Error(`Its supervisor ${this.id} was restarted.`);
      handle.#target?.sendSystemMessage({ kind: "suspend" });
      handle.#target?.sendSystemMessage({ kind: "restart", cause, delay: 0 });
    }
  }

  protected override receive(message: unknown, sender: Ref | undefined): void {
    if (!this.#target) {
      throw new ActorInitializationError(`${this.id} has not been started. Call start() first.`);
    }
    const isSwap = message instanceof HotSwap || message === RevertHotSwap;
    this.#target.deliver(isSwap ? new Swap(message) : message, sender);
  }

  protected override handleSystemMessage(systemMessage: SystemMessage): void {
    if (systemMessage.kind === "stop") this.stop();
  }

  private isBelow(handle: Handle): boolean {
    const above = new Set<Handle | undefined>([this]);
    for (const each of above) above.add(each?.supervisor);
    return above.has(handle);
  }
}

/** Waits its turn in the mailbox, and then changes the behaviour without reaching it. */
class Swap extends Notice {
  constructor(private readonly message: HotSwap | RevertHotSwap) {
    super();
  }

  open({ context }: Cell): undefined {
    if (this.message === RevertHotSwap) context.unbecome();
    else context.become(this.message.behavior);
  }
}
