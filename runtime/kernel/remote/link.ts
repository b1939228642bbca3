import type { ActorPath } from "../../model/path.js";
import { type Letter, type SystemMessage, Ref, type Selected } from "../refs/ref.js";
import type { System } from "../system.js";

/** The three things that can be done to a ref, as data. */
export type RefFrame =
  | ({ readonly kind: "tell"; readonly to: Ref } & Letter)
  | { readonly kind: "system"; readonly to: Ref; readonly systemMessage: SystemMessage }
  | { readonly kind: "select"; readonly to: Ref; readonly selected: Selected };

/** An ordered channel to another thread or node. A subclass supplies the transport. */
export abstract class Link {
  isLost = false;
  private readonly outgoing = new Watches();
  private readonly incoming = new Watches();

  abstract get system(): System;

  /** System messages must arrive, or else the link must be declared lost. */
  protected abstract transmit(frame: RefFrame): void;

  send(frame: RefFrame): void {
    if (this.isLost) return this.bounce(frame);
    if (frame.kind === "system") note(frame.to, frame.systemMessage, this.outgoing, this.incoming);
    this.transmit(frame);
  }

  accept(frame: RefFrame): void {
    if (frame.kind === "tell") return frame.to.deliver(frame.message, frame.sender);
    if (frame.kind === "select") return frame.to.select(frame.selected);
    note(frame.to, frame.systemMessage, this.incoming, this.outgoing);
    frame.to.sendSystemMessage(frame.systemMessage);
  }

  /** The other side is gone: its actors count as dead, and as watching nothing. */
  lose(): void {
    this.isLost = true;
    for (const [actor, watcher] of this.incoming.takeAll()) {
      actor.sendSystemMessage({ kind: "unwatch", watcher });
    }
    for (const [actor, watcher] of this.outgoing.takeAll()) {
      watcher.sendSystemMessage({ kind: "died", actor });
    }
  }

  private bounce(frame: RefFrame): void {
    if (frame.kind !== "system") {
      const { message, sender } = frame.kind === "tell" ? frame : frame.selected;
      this.system.deadLetter(message, sender, frame.to);
    } else if (frame.systemMessage.kind === "watch") {
      frame.systemMessage.watcher.sendSystemMessage({ kind: "died", actor: frame.to });
    }
  }
}

function note(to: Ref, systemMessage: SystemMessage, along: Watches, against: Watches): void {
  if (systemMessage.kind === "watch") along.add(to, systemMessage.watcher);
  else if (systemMessage.kind === "unwatch") along.delete(to, systemMessage.watcher);
  else if (systemMessage.kind === "died") against.delete(systemMessage.actor, to);
}

class Watches {
  private readonly watchers = new Map<Ref, Set<Ref>>();

  add(actor: Ref, watcher: Ref): void {
    this.watchers.set(actor, (this.watchers.get(actor) ?? new Set()).add(watcher));
  }

  delete(actor: Ref, watcher: Ref): void {
    const watchers = this.watchers.get(actor);
    if (watchers?.delete(watcher) && watchers.size === 0) this.watchers.delete(actor);
  }

  takeAll(): (readonly [Ref, Ref])[] {
    const pairs = [...this.watchers].flatMap(([actor, all]) =>
      [...all].map((watcher) => [actor, watcher] as const),
    );
    this.watchers.clear();
    return pairs;
  }
}

/** The ref of an actor on the other side of a link. */
export class RemoteRef extends Ref {
  constructor(
    private readonly link: Link,
    readonly path: ActorPath,
  ) {
    super();
  }

  get system(): System {
    return this.link.system;
  }

  override get isDead(): boolean {
    return this.link.isLost;
  }

  deliver(message: unknown, sender: Ref | undefined): void {
    this.link.send({ kind: "tell", to: this, message, sender });
  }

  sendSystemMessage(systemMessage: SystemMessage): void {
    this.link.send({ kind: "system", to: this, systemMessage });
  }

  override select(selected: Selected): void {
    this.link.send({ kind: "select", to: this, selected });
  }
}
