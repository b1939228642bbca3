import type { ActorPath } from "../../model/path.js";
import { type Letter, type Order, Ref, type Selected } from "../refs/ref.js";
import type { System } from "../system.js";

/** The three things that can be done to a ref, as data. */
export type RefFrame =
  | ({ readonly kind: "tell"; readonly to: Ref } & Letter)
  | { readonly kind: "order"; readonly to: Ref; readonly order: Order }
  | { readonly kind: "select"; readonly to: Ref; readonly selected: Selected };

/** An ordered channel to another thread or node. A subclass supplies the transport. */
export abstract class Link {
  isLost = false;
  private readonly outgoing = new Watches();
  private readonly incoming = new Watches();

  abstract get system(): System;

  /** Orders must arrive, or else the link must be declared lost. */
  protected abstract transmit(frame: RefFrame): void;

  send(frame: RefFrame): void {
    if (this.isLost) return this.bounce(frame);
    if (frame.kind === "order") note(frame.to, frame.order, this.outgoing, this.incoming);
    this.transmit(frame);
  }

  accept(frame: RefFrame): void {
    if (frame.kind === "tell") return frame.to.deliver(frame.message, frame.sender);
    if (frame.kind === "select") return frame.to.select(frame.selected);
    note(frame.to, frame.order, this.incoming, this.outgoing);
    frame.to.command(frame.order);
  }

  /** The other side is gone: its actors count as dead, and as watching nothing. */
  lose(): void {
    this.isLost = true;
    for (const [actor, watcher] of this.incoming.takeAll()) {
      actor.command({ kind: "unwatch", watcher });
    }
    for (const [actor, watcher] of this.outgoing.takeAll()) {
      watcher.command({ kind: "died", actor });
    }
  }

  private bounce(frame: RefFrame): void {
    if (frame.kind !== "order") {
      const { message, sender } = frame.kind === "tell" ? frame : frame.selected;
      this.system.deadLetter(message, sender, frame.to);
    } else if (frame.order.kind === "watch") {
      frame.order.watcher.command({ kind: "died", actor: frame.to });
    }
  }
}

function note(to: Ref, order: Order, along: Watches, against: Watches): void {
  if (order.kind === "watch") along.add(to, order.watcher);
  else if (order.kind === "unwatch") along.delete(to, order.watcher);
  else if (order.kind === "died") against.delete(order.actor, to);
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

  command(order: Order): void {
    this.link.send({ kind: "order", to: this, order });
  }

  override select(selected: Selected): void {
    this.link.send({ kind: "select", to: this, selected });
  }
}
