import { fromFile, fromObject, fromText, loadSettings } from "../../kernel/config/load.js";
import type { ConfigObject, Config as Settings } from "../../model/config.js";

export type { ConfigObject, ConfigValue } from "../../model/config.js";
export { ConfigError } from "../../model/errors.js";

/** An immutable tree of settings. */
export type Config = Settings;

export const Config = {
  /** What a system would use: defaults, the application's file, `overrides`, the environment. */
  load(overrides?: Config | ConfigObject | string): Config {
    return loadSettings(overrides);
  },

  /** Reads HOCON or JSON. Includes start from the working directory. */
  parseString(text: string): Config {
    return fromText(text);
  },

  /** Reads a file. With no extension, both `.json` and `.conf` are tried. */
  parseFile(file: string): Config {
    return fromFile(file);
  },

  /** Takes plain data. A key at the top is a path, such as `"actors.loglevel"`. */
  fromObject(object: ConfigObject): Config {
    return fromObject(object);
  },

  empty(): Config {
    return fromObject({});
  },
} as const;
