import { loadSettings } from "../../kernel/config/load.js";
import { registerClasses } from "../../kernel/remote/classes.js";
import { System } from "../../kernel/system.js";
import type { Config, ConfigObject } from "../../model/config.js";
import type { LogHandler } from "../../model/logging.js";
import type { ClassOf, ActorSystem as Running } from "../../model/system.js";

export interface SystemOptions {
  /** Takes the place of `actors.loggers`. */
  readonly loggers?: readonly LogHandler[];
}

/** A tree of actors with its config, dispatchers, scheduler and event stream. */
export type ActorSystem = Running;

export const ActorSystem = {
  /** Starts a system. `config`, which may be HOCON text, overrides `application.conf`. */
  create(
    name: string = "default",
    config?: Config | ConfigObject | string,
    options: SystemOptions = {},
  ): ActorSystem {
    return new System(name, loadSettings(config), { loggers: options.loggers });
  },
} as const;

/**
 * Lets messages and errors of these classes keep their class when they cross to another thread.
 * Call it where they are defined, so that it runs on both sides. `#private` fields do not cross.
 */
export function registerMessageClasses(classes: Readonly<Record<string, ClassOf>>): void {
  registerClasses(classes);
}
