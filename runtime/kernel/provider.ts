import type { Cell } from "./cell/cell.js";
import type { Settings } from "./config/settings.js";
import type { KernelProps } from "./props.js";
import type { Ref } from "./refs/ref.js";
import type { System } from "./system.js";

/** Connects a system to others. `actors.actor.provider` chooses it. */
export interface Provider {
  /** What this system's paths start with. */
  readonly address: string;
  /** Runs once the system can start actors. */
  start?(): void;
  /** The root of the system at another address. */
  rootOf?(address: string): Ref | undefined;
  /** Places a new child elsewhere. Its ref is sent `create` next. */
  deploy?(
    parent: Cell,
    name: string,
    props: KernelProps,
    deployment: Settings | undefined,
  ): Ref | undefined;
}

/** A factory may read the system's name and config; the rest is ready in `start`. */
export const providers: Map<string, (system: System) => Provider> = new Map([
  ["local", (system: System) => ({ address: `actors://${system.name}` })],
]);
