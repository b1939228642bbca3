import { AskTimeoutError } from "../../model/errors.js";
import { Failure, Success } from "../../model/status.js";
import type { Alarm, Timer } from "../clock.js";
import type { System } from "../system.js";
import { kindOf } from "../values.js";
import type { SystemMessage, Ref } from "./ref.js";
import { VirtualRef } from "./virtual.js";

interface Target {
  readonly isDead?: boolean;
  deliver(message: unknown, sender: Ref): void;
  toString(): string;
}

/** Sends a message and waits for the first reply. */
export function request(
  system: System,
  target: Target,
  message: unknown,
  timeout: number,
): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const reply = new Waiter(system, target, message, timeout, resolve, reject);
    if (target.isDead) reply.giveUp("it had already stopped");
    reply.send();
  });
}

/** Sends a message and waits for the target to stop. */
export function requestStop(target: Ref, message: unknown, timeout: number): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const watcher = new StopWaiter(target.system, target, message, timeout, resolve, reject);
    watcher.watch(target);
    if (!watcher.isDead) watcher.send();
  });
}

/** The sender of a request. Only its timer holds it, so nothing is left once that is gone. */
class Waiter extends VirtualRef implements Alarm {
  private readonly timer: Timer;

  constructor(
    system: System,
    private readonly target: Target,
    private readonly message: unknown,
    private readonly timeout: number,
    protected readonly resolve: (value: unknown) => void,
    private readonly reject: (reason: unknown) => void,
  ) {
    super(system);
    this.timer = system.clock.after(timeout, this);
  }

  protected get outcome(): string {
    return "did not answer";
  }

  send(): void {
    try {
      this.target.deliver(this.message, this);
      if (this.system.clock.isClosed) this.abandon();
    } catch (error) {
      this.close();
      this.reject(error);
    }
  }

  ring(): void {
    this.giveUp(`${this.timeout} ms have passed`);
  }

  abandon(): void {
    this.giveUp("the system has terminated");
  }

  giveUp(reason: string): void {
    this.close();
    const subject = `${this.target.toString()} ${this.outcome} a message`;
    this.reject(new AskTimeoutError(`${subject} of type ${kindOf(this.message)}: ${reason}.`));
  }

  override close(): void {
    this.system.clock.cancel(this.timer);
    super.close();
  }

  protected override receive(reply: unknown): void {
    this.close();
    if (reply instanceof Failure) this.reject(reply.cause);
    else this.resolve(reply instanceof Success ? reply.value : reply);
  }
}

class StopWaiter extends Waiter {
  private watched: Ref | undefined;

  protected override get outcome(): string {
    return "did not stop after";
  }

  watch(actor: Ref): void {
    this.watched = actor;
    actor.sendSystemMessage({ kind: "watch", watcher: this });
  }

  override close(): void {
    this.watched?.sendSystemMessage({ kind: "unwatch", watcher: this });
    super.close();
  }

  protected override receive(): void {}

  protected override handleSystemMessage(systemMessage: SystemMessage): void {
    if (systemMessage.kind !== "died") return;
    this.close();
    this.resolve(true);
  }
}
