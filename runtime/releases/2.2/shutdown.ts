import { shutdownOf } from "../../kernel/shutdown/coordinator.js";
import { toSystem } from "../../kernel/system.js";
import type { ActorSystem, Cancellable } from "../../model/system.js";

/**
 * Runs tasks in the phases of `actors.coordinated-shutdown.phases`, and then terminates the system.
 * `system.terminate()` runs them too.
 *
 * @sealed
 */
export interface CoordinatedShutdown {
  /** Why the shutdown began, or nothing if it has not. */
  readonly reason: string | undefined;
  /** Adds a task, to run beside the others of its phase. Throws if that is unknown or has begun. */
  addTask(phase: string, name: string, task: () => unknown): Cancellable;
  /**
   * Starts the shutdown, unless it has begun, and resolves once the system has terminated. Rejects,
   * and leaves the system running, if a phase with `recover = off` fails or takes too long. An actor
   * must not await it, since it waits for every actor.
   */
  run(reason?: string): Promise<void>;
}

export const CoordinatedShutdown = {
  /** The one shutdown of a system. */
  get(system: ActorSystem): CoordinatedShutdown {
    return shutdownOf(toSystem(system));
  },
} as const;
