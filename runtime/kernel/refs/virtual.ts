import type { ActorPath } from "../../model/path.js";
import type { System } from "../system.js";
import { type SystemMessage, Ref } from "./ref.js";

/** A ref with no actor behind it, which can be watched, and is dead once it has been closed. */
export abstract class VirtualRef extends Ref {
  #watchers: Set<Ref> | undefined;
  #path: ActorPath | undefined;
  #isDead = false;

  constructor(
    readonly system: System,
    path?: ActorPath,
  ) {
    super();
    this.#path = path;
  }

  get path(): ActorPath {
    return (this.#path ??= this.system.temporaryPath());
  }

  override get isDead(): boolean {
    return this.#isDead;
  }

  deliver(message: unknown, sender: Ref | undefined): void {
    if (this.#isDead) this.system.deadLetter(message, sender, this);
    else this.receive(message, sender);
  }

  sendSystemMessage(systemMessage: SystemMessage): void {
    if (systemMessage.kind === "unwatch") this.#watchers?.delete(systemMessage.watcher);
    else if (systemMessage.kind !== "watch") this.handleSystemMessage(systemMessage);
    else if (this.#isDead) systemMessage.watcher.sendSystemMessage({ kind: "died", actor: this });
    else (this.#watchers ??= new Set()).add(systemMessage.watcher);
  }

  close(): void {
    const watchers = this.#watchers;
    this.#isDead = true;
    this.#watchers = undefined;
    if (watchers) {
      for (const watcher of watchers) watcher.sendSystemMessage({ kind: "died", actor: this });
    }
  }

  protected receive(message: unknown, sender: Ref | undefined): void {
    this.system.deadLetter(message, sender, this);
  }

  protected handleSystemMessage(_systemMessage: SystemMessage): void {}
}

/** Stands where there is no actor. */
export class AbsentRef extends VirtualRef {
  constructor(system: System, path: ActorPath) {
    super(system, path);
    this.close();
  }
}

interface Handlers {
  readonly path?: ActorPath;
  readonly receive?: (message: unknown, sender: Ref | undefined) => void;
  readonly handleSystemMessage?: (systemMessage: SystemMessage) => void;
}

/** Hands what it gets to functions, at once. */
export class FunctionRef extends VirtualRef {
  constructor(
    system: System,
    private readonly handlers: Handlers,
  ) {
    super(system, handlers.path);
  }

  protected override receive(message: unknown, sender: Ref | undefined): void {
    if (this.handlers.receive) this.handlers.receive(message, sender);
    else super.receive(message, sender);
  }

  protected override handleSystemMessage(systemMessage: SystemMessage): void {
    this.handlers.handleSystemMessage?.(systemMessage);
  }
}

/** Runs a task when an actor has stopped. */
export function whenDead(actor: Ref, task: () => void): void {
  actor.sendSystemMessage({
    kind: "watch",
    watcher: new FunctionRef(actor.system, { handleSystemMessage: task }),
  });
}
