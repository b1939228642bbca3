import { TableBuilder, type Resolved } from "../kernel/config/evaluation/tree.js";
import { fromObject } from "../kernel/config/load.js";
import { keysOf, Settings } from "../kernel/config/settings.js";
import { System } from "../kernel/system.js";
import { MailboxFullError } from "./errors.js";

const LIFECYCLE_EVENTS = "actors.remote.log-remote-lifecycle-events";

/** A system as it was before 2.1, where a full mailbox throws at the sender. */
export function startSystem(name: string, settings: Settings): System {
  const system = new System(name, settings);
  system.onOverflow = (_message, _sender, to) => {
    throw new MailboxFullError(`The mailbox of ${to.path.toString()} is full.`);
  };
  return system;
}

/** Brings back the default, and the name of the key, that 2.1 changed. */
export function withOldDefaults(settings: Settings): Settings {
  const isDefault = valueAt(settings, LIFECYCLE_EVENTS)?.origin.source === "reference.conf";
  return fromObject({
    [LIFECYCLE_EVENTS]: isDefault ? "off" : undefined,
    // The kernel warns of this key.
    "actors.event-handlers": settings.hasPath("actors.event-handlers") ? null : undefined,
  }).withFallback(withRenamed(settings, { "actors.event-handlers": "actors.loggers" }));
}

/** Copies values from old keys to new ones. They keep their file and line, for errors to name. */
export function withRenamed(settings: Settings, names: Readonly<Record<string, string>>): Settings {
  const builder = new TableBuilder(settings.root.origin);
  for (const [from, to] of Object.entries(names)) {
    const value = valueAt(settings, from);
    if (value && settings.hasPath(from)) builder.add(keysOf(to), value);
  }
  return new Settings(builder.finish()).withFallback(settings);
}

function valueAt(settings: Settings, path: string): Resolved | undefined {
  return keysOf(path).reduce<Resolved | undefined>(
    (value, key) => (value?.kind === "table" ? value.fields.get(key) : undefined),
    settings.root,
  );
}
