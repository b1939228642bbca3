import { ActorInitializationError, ThreadDiedError } from "../../model/errors.js";
import type { ActorPath } from "../../model/path.js";
import type { Timer } from "../clock.js";
import type { Letter, SystemMessage, Ref, Selected } from "../refs/ref.js";
import { VirtualRef } from "../refs/virtual.js";
import { attempt } from "../values.js";
import type { ThreadGroup } from "./group.js";
import { type Deployment, GAUGE } from "./port.js";
import type { Thread } from "./thread.js";

/** One death before the start may be a neighbour's fault. More would restart it for ever. */
const MAX_FALSE_STARTS = 3;

type Blueprint = Pick<Deployment, "name" | "parent" | "source" | "mailbox">;

/**
 * The ref of an actor that was placed on a thread. It keeps the watchers, and when the thread dies
 * it stands in for the actor: it holds the mailbox, and takes the supervisor's directive.
 */
export class ThreadRef extends VirtualRef {
  private thread: Thread | undefined;
  private readonly gauge = new Int32Array(new SharedArrayBuffer(12));
  private held: Letter[] = [];
  /** System messages that came while the thread was dying. */
  private late: SystemMessage[] = [];
  private suspensions = 0;
  private falseStarts = 0;
  private isStopping = false;
  private cause: Error | undefined;
  private pause: Timer | undefined;

  constructor(
    private readonly group: ThreadGroup,
    path: ActorPath,
    private readonly blueprint: Blueprint,
  ) {
    super(group.system, path);
    this.deploy();
  }

  override get backlog(): number {
    return (
      this.held.length +
      Atomics.load(this.gauge, GAUGE.inTransit) +
      Atomics.load(this.gauge, GAUGE.inMailbox)
    );
  }

  override select(selected: Selected): void {
    if (selected.route.length > 0 && this.thread?.isUsable) {
      this.thread.send({ kind: "select", to: this, selected });
    } else super.select(selected);
  }

  /** Takes back the messages that a dying thread had not handled. */
  recover(letters: readonly Letter[]): void {
    this.held = [...letters, ...this.held];
    this.gauge.fill(0, GAUGE.inTransit, GAUGE.hasStarted);
  }

  crash(reason: string, cause: unknown): void {
    const lost = this.backlog - this.held.length;
    const loss = lost > 0 ? ` (messages lost with it: ${lost})` : "";
    this.falseStarts = this.gauge[GAUGE.hasStarted] ? 0 : this.falseStarts + 1;
    this.gauge.fill(0);
    this.thread = undefined;
    this.cause = new ThreadDiedError(reason + loss, cause === undefined ? {} : { cause });
    if (this.falseStarts >= MAX_FALSE_STARTS) {
      const message = `${this.toString()} failed to start: ${reason}`;
      this.cause = new ActorInitializationError(message, { cause: this.cause });
    }
    this.suspensions = 1;
    if (this.isStopping) return this.die();
    for (const systemMessage of this.late.splice(0)) this.handleSystemMessage(systemMessage);
    this.blueprint.parent.sendSystemMessage({ kind: "failed", child: this, cause: this.cause });
  }

  override close(): void {
    this.system.clock.cancel(this.pause);
    this.thread?.release(this);
    this.thread = undefined;
    for (const { message, sender } of this.held.splice(0)) {
      this.system.deadLetter(message, sender, this);
    }
    super.close();
  }

  protected override receive(message: unknown, sender: Ref | undefined): void {
    if (!this.thread?.isUsable) return void this.held.push({ message, sender });
    this.thread.send({ kind: "tell", to: this, message, sender });
    Atomics.add(this.gauge, GAUGE.inTransit, 1);
  }

  protected override handleSystemMessage(systemMessage: SystemMessage): void {
    if (this.isDead) return;
    this.isStopping ||= systemMessage.kind === "stop";
    if (this.thread?.isUsable) this.thread.send({ kind: "system", to: this, systemMessage });
    else if (this.thread) this.late.push(systemMessage);
    else if (systemMessage.kind === "stop") this.die();
    else if (systemMessage.kind === "suspend") this.suspensions++;
    else if (
      (systemMessage.kind === "resume" || systemMessage.kind === "restart") &&
      --this.suspensions <= 0
    ) {
      this.system.clock.cancel(this.pause);
      this.pause = this.system.clock.after(
        systemMessage.kind === "restart" ? systemMessage.delay : 0,
        {
          ring: () => this.revive(),
        },
      );
    }
  }

  private deploy(): void {
    const thread = this.group.choose();
    try {
      thread.load(this.blueprint.source.url);
      thread.post({
        kind: "deploy",
        id: thread.directory.describe(this),
        gauge: this.gauge,
        ...this.blueprint,
      });
    } catch (error) {
      thread.release(this);
      throw error;
    }
    thread.actors.add(this);
    this.thread = thread;
  }

  private revive(): void {
    const report = (error: unknown): void =>
      this.system.log.error(error, "{} could not be restored", this);
    attempt(() => this.deploy(), report);
    if (!this.thread) return this.die();
    this.handleSystemMessage({ kind: "create", cause: this.cause });
    for (; this.suspensions > 0; this.suspensions--) this.handleSystemMessage({ kind: "suspend" });
    for (const { message, sender } of this.held.splice(0)) {
      attempt(() => this.receive(message, sender), report);
    }
  }

  private die(): void {
    this.blueprint.parent.sendSystemMessage({ kind: "died", actor: this });
    this.close();
  }
}
