import { classProps } from "../../kernel/props.js";
import { Actor } from "../../model/actor.js";
import type { SupervisorStrategy } from "../../model/supervision.js";
import { handleOf } from "./handle.js";
import type { ActorRef } from "./ref.js";
import { globalSystem } from "./system.js";

export interface SupervisorConfig {
  readonly strategy: SupervisorStrategy;
  /** Actors that have not been started. */
  readonly children: readonly ActorRef[];
}

/**
 * Starts actors, and treats their failures by a strategy.
 *
 * @sealed
 */
export class Supervisor {
  private readonly parent: ActorRef;

  constructor({ strategy, children }: SupervisorConfig) {
    const handles = children.map(handleOf);
    const started = handles.find((handle) => handle.hasStarted);
    if (started) throw new Error(`${started.id} runs already. Let the Supervisor start it.`);
    const parent = handleOf(globalSystem().actorOf(classProps(Parent, [strategy])));
    for (const handle of handles) {
      handle.supervisor = parent;
      handle.startUnder(parent.context);
    }
    this.parent = parent;
  }

  /** Stops the children. */
  shutdown(): void {
    this.parent.stop();
  }
}

class Parent extends Actor {
  constructor(override readonly supervisorStrategy: SupervisorStrategy) {
    super();
  }

  receive(message: unknown): void {
    this.unhandled(message);
  }

  /** Keeps the children, which nothing would start again. */
  override preRestart(): void {}
}
