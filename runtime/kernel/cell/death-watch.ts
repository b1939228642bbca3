import { Terminated } from "../../model/messages.js";
import { Notice } from "../dispatch/mailbox.js";
import type { Ref } from "../refs/ref.js";
import type { Cell } from "./cell.js";

export function deathWatchOf(cell: Cell): DeathWatch {
  return (cell.deathWatch ??= new DeathWatch(cell));
}

/** Whom an actor watches, and who watches it. */
export class DeathWatch {
  readonly watchers = new Set<Ref>();
  /** An actor stays here until its `Terminated` leaves the mailbox; `true` while it waits there. */
  readonly watched = new Map<Ref, boolean>();

  constructor(private readonly cell: Cell) {}

  watch(actor: Ref): void {
    if (actor === this.cell.self || this.watched.has(actor)) return;
    this.watched.set(actor, false);
    actor.sendSystemMessage({ kind: "watch", watcher: this.cell.self });
  }

  unwatch(actor: Ref): void {
    if (this.watched.delete(actor)) {
      actor.sendSystemMessage({ kind: "unwatch", watcher: this.cell.self });
    }
  }

  unwatchAll(): void {
    for (const actor of this.watched.keys()) this.unwatch(actor);
  }

  notice(dead: Ref): void {
    if (this.watched.get(dead) !== false) return;
    this.watched.set(dead, true);
    this.cell.enqueue(new Obituary(dead), dead);
  }
}

class Obituary extends Notice {
  constructor(private readonly dead: Ref) {
    super();
  }

  open(cell: Cell): Terminated | undefined {
    return cell.deathWatch?.watched.delete(this.dead) ? new Terminated(this.dead) : undefined;
  }
}
