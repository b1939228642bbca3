import type { Duration } from "./duration.js";

/** A value of the configuration as plain data. */
export type ConfigValue = string | number | boolean | null | readonly ConfigValue[] | ConfigObject;

export interface ConfigObject {
  readonly [key: string]: ConfigValue;
}

/**
 * An immutable tree of settings. Substitutions are resolved on the first read, so after every
 * `withFallback`. A getter throws `ConfigError` for a value that is missing or of the wrong kind.
 *
 * @sealed
 */
export interface Config {
  /** Whether there is a value other than `null` at a path such as `a.b."c.d"`. */
  hasPath(path: string): boolean;
  get(path: string): ConfigValue;
  getString(path: string): string;
  getNumber(path: string): number;
  getInt(path: string): number;
  /** Also reads `on`, `off`, `yes` and `no`. */
  getBoolean(path: string): boolean;
  /** Reads `5s`, `200 millis` and the like. A bare number is milliseconds. */
  getDuration(path: string): Duration;
  /** Reads `512K`, `10 MB` and the like. */
  getBytes(path: string): number;
  getList(path: string): ConfigValue[];
  getStringList(path: string): string[];
  getConfig(path: string): Config;
  /** The keys at the top. */
  keys(): string[];
  /** These settings, with the other's where these have none. */
  withFallback(other: Config): Config;
  toObject(): ConfigObject;
}
