import type { ReceiveTimeoutOptions } from "../../model/actor.js";
import { Identify, ReceiveTimeout } from "../../model/messages.js";
import type { Alarm, Timer } from "../clock.js";
import { Notice } from "../dispatch/mailbox.js";
import type { Cell } from "./cell.js";

/** Counts an actor's idle time. When that is up, it puts itself into the mailbox. */
export class IdleTimer extends Notice implements Alarm {
  private timer: Timer | undefined;
  private isDue = false;

  constructor(
    private readonly cell: Cell,
    private readonly timeout: number,
    private readonly options: ReceiveTimeoutOptions,
  ) {
    super();
  }

  start(): void {
    this.timer ??= this.cell.system.clock.after(this.timeout, this);
  }

  interrupt(message: unknown): void {
    const isIgnored =
      message !== ReceiveTimeout &&
      (message instanceof Identify || this.options.ignoring?.(message));
    if (!isIgnored) this.cancel();
  }

  cancel(): void {
    this.cell.system.clock.cancel(this.timer);
    this.timer = undefined;
    this.isDue = false;
  }

  ring(): void {
    this.isDue = true;
    this.cell.enqueue(this, undefined);
  }

  open(): symbol | undefined {
    return this.isDue ? ReceiveTimeout : undefined;
  }
}
