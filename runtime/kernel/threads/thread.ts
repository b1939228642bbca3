import { clearTimeout, setTimeout } from "node:timers";
import { Worker } from "node:worker_threads";
import { workerFlags } from "../modules.js";
import { classNamed } from "../remote/classes.js";
import type { System } from "../system.js";
import { attempt, toError } from "../values.js";
import type { Hub, ThreadGroup } from "./group.js";
import { type PipeEnd, pipeEnds } from "./pipe.js";
import { type Bootstrap, type Frame, PortLink } from "./port.js";
import { ThreadRef } from "./ref.js";

/** How long a thread gets to flush its output before it is ended by force. */
const GRACE_MILLISECONDS = 2000;

let started = 0;

/** The main thread's end of the link to one worker. */
export class Thread extends PortLink {
  readonly actors = new Set<ThreadRef>();
  readonly exited: Promise<void>;
  isUsable = true;
  private readonly worker: Worker;
  private readonly loaded = new Set<string>();
  private isClosing = false;

  constructor(
    private readonly group: ThreadGroup,
    hub: Hub,
    [near, far]: readonly [PipeEnd, PipeEnd] = pipeEnds(),
  ) {
    super(near, hub.directory);
    const { system, dispatcher } = group;
    const home = `thread-${++started}`;
    const workerData: Bootstrap = {
      end: far,
      home,
      dispatcher,
      name: system.name,
      address: system.provider.address,
      top: hub.directory.describe(system.top),
      config: system.config.root,
      logLevel: system.eventStream.logLevel,
    };
    this.worker = new Worker(new URL("../worker.js", import.meta.url), {
      workerData,
      transferList: [far.port],
      ...workerFlags(),
    });
    hub.threads.set(home, this);
    let cause: unknown;
    this.worker.on("error", (error) => (cause ??= error));
    this.exited = new Promise((resolve) => {
      this.worker.on("exit", (code) => {
        this.isUsable = false;
        this.pipe.close();
        hub.threads.delete(home);
        this.mourn(code, cause);
        resolve();
      });
    });
  }

  get system(): System {
    return this.group.system;
  }

  /** Has the worker import a module before it decodes more, since that registers its classes. */
  load(url: string): void {
    if (!this.loaded.has(url)) this.post({ kind: "load", url });
    this.loaded.add(url);
  }

  release(actor: ThreadRef): void {
    this.actors.delete(actor);
    if (this.group.isPinned && this.actors.size === 0) void this.close();
  }

  async close(): Promise<void> {
    if (this.isUsable) this.post({ kind: "close" });
    this.isUsable = false;
    this.isClosing = true;
    const timer = setTimeout(() => void this.worker.terminate(), GRACE_MILLISECONDS);
    await this.exited;
    clearTimeout(timer);
  }

  protected handle(frame: Frame): void {
    const { system } = this;
    switch (frame.kind) {
      case "tell":
      case "system":
      case "select":
        return attempt(
          () => this.accept(frame),
          (error) => system.log.error(error, "A message from a thread was not delivered"),
        );
      case "ended":
        return frame.actor instanceof ThreadRef ? frame.actor.close() : undefined;
      case "remains":
        return frame.actor instanceof ThreadRef ? frame.actor.recover(frame.letters) : undefined;
      case "publish":
        return system.eventStream.publish(frame.event);
      case "subscribe":
      case "unsubscribe":
        return this.changeSubscription(frame);
      case "terminate":
        return system.shutdown();
      case "dying":
        this.isUsable = false;
        return this.post({ kind: "farewell" });
    }
  }

  private changeSubscription({
    kind,
    subscriber,
    channel,
  }: Frame & { kind: "subscribe" | "unsubscribe" }): void {
    const { eventStream, log } = this.system;
    const type = channel === undefined ? undefined : classNamed(channel);
    if (channel !== undefined && !type) {
      log.error(
        "{} names the event class {}, which the main thread has not registered.",
        subscriber,
        channel,
      );
    } else if (kind === "unsubscribe") eventStream.remove(subscriber, type);
    else if (type) eventStream.add(subscriber, type);
  }

  private mourn(code: number, cause: unknown): void {
    this.lose();
    if (this.isClosing) return;
    const reason = cause === undefined ? `it exited with code ${code}` : toError(cause).message;
    const message = `A thread of the dispatcher "${this.group.dispatcher}" died: ${reason}`;
    if (this.actors.size === 0) this.system.log.error(cause, "{}", message);
    for (const actor of this.actors) actor.crash(message, cause);
  }
}
