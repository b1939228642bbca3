import { loadSettings } from "../../kernel/config/load.js";
import { startSystem, withOldDefaults } from "../../legacy/system.js";
import type { ConfigObject, Config as Settings } from "../../model/config.js";
import type { ActorSystem as Running } from "../../model/system.js";

/** A tree of actors with its config, dispatchers, scheduler and event stream. */
export type ActorSystem = Running;

export const ActorSystem = {
  /** Starts a system. `config`, which may be HOCON text, overrides `application.conf`. */
  create(name: string = "default", config?: Config | ConfigObject | string): ActorSystem {
    return startSystem(name, withOldDefaults(loadSettings(config)));
  },
} as const;

/** An immutable tree of settings. */
export type Config = Settings;

export const Config = {
  /** The defaults, under `application.conf` or else the file that `CONFIG_FILE` names. */
  load(): Config {
    return withOldDefaults(loadSettings());
  },
} as const;
