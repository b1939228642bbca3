import type { Logger, LogHandler } from "../model/logging.js";
import { ActorIdentity, DeadLetter, Identify } from "../model/messages.js";
import { ActorPath } from "../model/path.js";
import type { Props } from "../model/props.js";
import type { ActorRef, ActorSelection } from "../model/ref.js";
import { refuseForeign, stamp } from "../model/release.js";
import type { ActorSystem, Scheduler } from "../model/system.js";
import { Cell } from "./cell/cell.js";
import { Children } from "./cell/children.js";
import { Clock } from "./clock.js";
import { Deployments } from "./config/deployment.js";
import type { Settings } from "./config/settings.js";
import type { KernelDispatcher } from "./dispatch/dispatcher.js";
import { CALLING_THREAD, DEFAULT_DISPATCHER, DispatcherRegistry } from "./dispatch/dispatchers.js";
import { Notice } from "./dispatch/mailbox.js";
import { startLogging } from "./events/handlers.js";
import { Log } from "./events/log.js";
import { Stream } from "./events/stream.js";
import { EMPTY } from "./props.js";
import { type Provider, providers } from "./provider.js";
import type { Ref } from "./refs/ref.js";
import { Selection } from "./refs/selection.js";
import { AbsentRef, FunctionRef, whenDead } from "./refs/virtual.js";
import { ClockScheduler } from "./scheduler.js";
import { Termination } from "./termination.js";

/** Present in the part of a system that runs on a worker thread. */
export interface Host {
  readonly dispatcher: string;
  readonly address: string;
  /** The root on the main thread. */
  readonly top: Ref;
  /** Moves what has arrived into the mailboxes, so that a stop can overtake it. */
  poll(): void;
  makeStream(system: System): Stream;
  terminate(): void;
}

interface Surroundings {
  readonly loggers?: readonly LogHandler[] | undefined;
  readonly host?: Host;
}

/** The implementation of `ActorSystem`. */
export class System implements ActorSystem {
  readonly host: Host | undefined;
  readonly provider: Provider;
  readonly clock = new Clock();
  readonly eventStream: Stream;
  readonly log: Logger;
  readonly deadLetters: Ref;
  readonly deployments: Deployments;
  readonly stashCapacity: number;
  readonly dispatchers = new DispatcherRegistry(this);
  readonly dispatcher: KernelDispatcher;
  readonly scheduler: Scheduler = new ClockScheduler(this);
  /** The parent of the application's actors, at `/user`. */
  readonly guardian: Cell;
  /** The parent of the runtime's own actors, at `/system`. They stop last. */
  readonly systemGuardian: Cell;
  readonly termination: Termination;
  /** What becomes of a message that finds a mailbox full. It runs inside `tell`. */
  onOverflow = (message: unknown, sender: Ref | undefined, to: Ref): void =>
    this.deadLetter(message, sender, to);
  /** Runs before each message of each actor. A system message that it sends overtakes that message. */
  beforeMessage: (() => void) | undefined = undefined;
  private readonly root: Cell;
  private temporaries = 0;
  private isPublishingDeadLetter = false;

  constructor(
    readonly name: string,
    readonly config: Settings,
    { loggers, host }: Surroundings = {},
  ) {
    if (typeof name !== "string" || !/^[a-z\d][\w-]*$/i.test(name)) {
      throw new TypeError(
        `${JSON.stringify(name)} is not a valid system name. Use letters, digits, - and _.`,
      );
    }
    this.host = host;
    if (host) this.beforeMessage = () => host.poll();
    this.provider = host
      ? { address: host.address }
      : config.getEntry("actors.actor.provider", providers)(this);
    this.eventStream = host?.makeStream(this) ?? new Stream(this);
    this.log = new Log(this.eventStream, this.provider.address);
    this.deadLetters = new FunctionRef(this, { path: this.pathOf("deadLetters") });
    this.deployments = new Deployments(config);
    this.stashCapacity = config.getCapacity("actors.actor.stash-capacity");
    this.dispatcher = this.dispatchers.lookup(host?.dispatcher ?? DEFAULT_DISPATCHER);
    this.root = this.startGuardian(new FunctionRef(this, { path: this.pathOf() }), "");
    this.guardian = this.startGuardian(this.root.self, "user");
    this.systemGuardian = this.startGuardian(this.root.self, "system");
    this.root.children = new Children();
    for (const { key, self } of [this.guardian, this.systemGuardian]) {
      this.root.children.byKey.set(key, self);
    }
    this.termination = new Termination(this, this.root);
    whenDead(this.guardian.self, () => this.shutdown());
    if (!host) startLogging(this, loggers);
    this.provider.start?.();
  }

  /** Where absolute paths start. */
  get top(): Ref {
    return this.host?.top ?? this.root.self;
  }

  get isTerminated(): boolean {
    return this.termination.isOver;
  }

  get whenTerminated(): Promise<void> {
    return this.termination.done;
  }

  actorOf<M>(props: Props<M>, name?: string): ActorRef<M> {
    if (this.host) {
      throw new Error(
        "An actor on a thread starts others with context.actorOf, not system.actorOf.",
      );
    }
    return this.guardian.context.actorOf(props, name);
  }

  actorSelection<M>(path: string | ActorPath): ActorSelection<M> {
    return new Selection(this.top, path);
  }

  actorFor<M>(path: string | ActorPath): ActorRef<M> {
    return new Selection(this.top, path).lookUp();
  }

  stop(actor: ActorRef): void {
    this.guardian.context.stop(actor);
  }

  terminate(): Promise<void> {
    if (this.host) {
      this.host.terminate();
      // On a thread, the caller is an actor that the termination would wait for.
      return Promise.resolve();
    }
    this.termination.begin();
    return this.termination.done;
  }

  shutdown(): void {
    void this.terminate();
  }

  registerOnTermination(task: () => unknown): void {
    if (this.isTerminated) throw new Error(`The system "${this.name}" has already terminated.`);
    this.termination.after.unshift(task);
  }

  rootOf(address: string): Ref {
    if (address === this.provider.address) return this.top;
    return this.provider.rootOf?.(address) ?? this.absent(new ActorPath(address, []));
  }

  absent(path: ActorPath): Ref {
    return new AbsentRef(this, path);
  }

  temporaryPath(): ActorPath {
    return this.pathOf("temp", `$${this.temporaries++}`);
  }

  deadLetter(message: unknown, sender: Ref | undefined, recipient: Ref): void {
    if (message instanceof Identify) {
      return sender?.deliver(new ActorIdentity(message.messageId, undefined), undefined);
    }
    if (message instanceof Notice) return;
    // A dead letter that finds its subscriber's mailbox full would otherwise go round for ever.
    if (message instanceof DeadLetter && this.isPublishingDeadLetter) return;
    const wasPublishing = this.isPublishingDeadLetter;
    this.isPublishingDeadLetter = true;
    this.eventStream.publish(
      message instanceof DeadLetter
        ? message
        : new DeadLetter(message, sender ?? this.deadLetters, recipient),
    );
    this.isPublishingDeadLetter = wasPublishing;
  }

  private pathOf(...elements: string[]): ActorPath {
    return new ActorPath(this.provider.address, elements);
  }

  /** Guardians run on the calling thread, so a top-level name is free as its actor stops. */
  private startGuardian(parent: Ref, name: string): Cell {
    const dispatcher = this.dispatchers.lookup(CALLING_THREAD);
    const cell = new Cell(this, parent, name, EMPTY.source, dispatcher);
    cell.sendSystemMessage({ kind: "create" });
    return cell;
  }
}

stamp(System);

export function toSystem(system: ActorSystem): System {
  if (system instanceof System) return system;
  refuseForeign(system, "This system");
  throw new TypeError("Expected an ActorSystem.");
}
