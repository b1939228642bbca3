import fs from "node:fs";
import { fromFile, fromObject, fromText } from "../../kernel/config/load.js";
import { REFERENCE } from "../../kernel/config/reference.js";
import { keysOf, Settings } from "../../kernel/config/settings.js";
import { readNumber } from "../../kernel/config/units.js";
import type { Config } from "../../model/config.js";
import { type Duration, millis } from "../../model/duration.js";
import { withOldDefaults, withRenamed } from "../system.js";

const FILE = "actors.conf";
const DISPATCHER_TYPE = "actors.actor.default-dispatcher.type";

const RENAMED_KEYS = {
  "actors.event-handler-level": "actors.loglevel",
  "actors.actor.throughput": "actors.actor.default-dispatcher.throughput",
  "actors.remote.layer": "actors.remote.transport",
  "actors.output.config.source": "actors.log-config-on-start",
};

const DISPATCHER_TYPES = new Map([
  ["ExecutorBasedEventDriven", "event-loop"],
  ["ExecutorBasedEventDrivenWorkStealing", "event-loop"],
  ["GlobalExecutorBasedEventDriven", "event-loop"],
  ["CallingThread", "calling-thread"],
]);

const TIME_UNITS = new Map([
  ["milliseconds", 1],
  ["seconds", 1000],
  ["minutes", 60_000],
]);

/** The config blocks of the dispatchers that were built in code, by id. */
export const builtDispatchers: Map<string, Settings> = new Map();

/** Reads `actors.conf`, or the file that `ACTORS_CONFIG` names, into the kernel's keys. */
export function loadOldSettings(): Settings {
  const file = process.env.ACTORS_CONFIG || (fs.existsSync(FILE) ? FILE : undefined);
  const written = (file === undefined ? fromObject({}) : fromFile(file))
    .withFallback(fromObject({ "actors.time-unit": "seconds" }))
    .withFallback(fromText(REFERENCE, "reference.conf"));
  const type = DISPATCHER_TYPES.get(written.getString(DISPATCHER_TYPE));
  const translated = fromObject({ [DISPATCHER_TYPE]: type }).withFallback(
    withRenamed(withOldDefaults(written), RENAMED_KEYS),
  );
  return new OldSettings(translated, written.getEntry("actors.time-unit", TIME_UNITS), []);
}

/** Reads a bare number as so many of the global time unit, and knows the built dispatchers. */
class OldSettings extends Settings {
  constructor(
    settings: Settings,
    private readonly unit: number,
    private readonly place: readonly string[],
  ) {
    super(settings.root, place);
  }

  override hasPath(path: string): boolean {
    return builtDispatchers.has(path) || super.hasPath(path);
  }

  override getDuration(path: string): Duration {
    const amount = readNumber(this.getString(path));
    return amount === undefined ? super.getDuration(path) : millis(amount * this.unit);
  }

  override getConfig(path: string): Settings {
    const block = builtDispatchers.get(path) ?? super.getConfig(path);
    return new OldSettings(block, this.unit, [...this.place, ...keysOf(path)]);
  }

  override withFallback(other: Config): Settings {
    return new OldSettings(super.withFallback(other), this.unit, this.place);
  }
}
