import type { Config as Settings } from "../../model/config.js";
import { loadOldSettings } from "./settings.js";

/** An immutable tree of settings. `getDuration` reads a bare number in `actors.time-unit`. */
export type Config = Settings;

export const Config = {
  /** The defaults, under `actors.conf` or else the file that `ACTORS_CONFIG` names. */
  load(): Config {
    return loadOldSettings();
  },
} as const;
