import { Identify, Kill, PoisonPill } from "../../model/messages.js";
import type { ActorPath } from "../../model/path.js";
import type { ActorRef, Signal } from "../../model/ref.js";
import { refuseForeign, stamp } from "../../model/release.js";
import type { System } from "../system.js";
import { kindOf } from "../values.js";
import { type Key, keyOf } from "./names.js";

/** A system message. It is plain data, so that it can cross a link. */
export type SystemMessage =
  | { readonly kind: "create"; readonly cause?: Error | undefined }
  | { readonly kind: "suspend" | "stop" | "proceed" }
  | { readonly kind: "resume"; readonly isCulprit: boolean }
  | { readonly kind: "restart"; readonly cause: Error; readonly delay: number }
  | { readonly kind: "failed"; readonly child: Ref; readonly cause: Error }
  | { readonly kind: "watch" | "unwatch"; readonly watcher: Ref }
  | { readonly kind: "died"; readonly actor: Ref };

/** A user's message with its sender. */
export interface Letter {
  readonly message: unknown;
  readonly sender: Ref | undefined;
}

/** A message on its way down a selection. `route` holds the names that are still to match. */
export interface Selected extends Letter {
  readonly route: readonly string[];
  readonly isWild: boolean;
}

/** The one seam between actors: all of them, wherever they run, are reached through these. */
export abstract class Ref implements ActorRef {
  abstract get system(): System;
  abstract get path(): ActorPath;

  /** Takes a user message. */
  abstract deliver(message: unknown, sender: Ref | undefined): void;

  /** Takes a system message. */
  abstract sendSystemMessage(systemMessage: SystemMessage): void;

  /** Passes a message on to the descendants that match. */
  select(selected: Selected): void {
    if (selected.route.length === 0) this.deliver(selected.message, selected.sender);
    else this.miss(selected);
  }

  get name(): string {
    return this.path.name;
  }

  get key(): Key {
    return keyOf(this.name);
  }

  /** Whether the actor is known to have stopped. */
  get isDead(): boolean {
    return false;
  }

  /** The messages in hand and waiting, as far as is known. */
  get backlog(): number {
    return 0;
  }

  tell(message: unknown, sender?: ActorRef): void {
    this.deliver(message, sender ? toRef(sender) : undefined);
  }

  forward(message: unknown, context: { readonly sender: ActorRef }): void {
    this.tell(message, context.sender);
  }

  toString(): string {
    return `Actor[${this.path.toString()}]`;
  }

  toJSON(): string {
    return this.path.toString();
  }

  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.toString();
  }

  protected miss({ route, isWild, message, sender }: Selected): void {
    if (isWild) return;
    this.system
      .absent(route.reduce((path, name) => path.child(name), this.path))
      .deliver(message, sender);
  }
}

stamp(Ref);

/** Whether the runtime handles this message itself, in place of the actor. */
export function isSignal(message: unknown): message is Signal {
  return message === PoisonPill || message === Kill || message instanceof Identify;
}

export function toRef(value: unknown): Ref {
  if (value instanceof Ref) return value;
  refuseForeign(value, "This ref");
  throw new TypeError(`Expected an ActorRef, but got ${kindOf(value)}.`);
}
