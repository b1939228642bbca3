import path from "node:path";
import { inspect } from "node:util";
import { LogEvent, type LogHandler } from "../../model/logging.js";
import { DeadLetter } from "../../model/messages.js";
import type { Settings } from "../config/settings.js";
import { readBoolean } from "../config/units.js";
import { importFunction, moduleExport } from "../modules.js";
import type { System } from "../system.js";
import { attempt, kindOf } from "../values.js";

/** Writes warnings and errors to standard error, and the rest to standard output. */
export function consoleHandler({ level, timestamp, source, message, cause }: LogEvent): void {
  const time = new Date(timestamp).toISOString();
  const line = `[${level.toUpperCase()}] [${time}] [${source}] ${message}`;
  const text = cause === undefined ? line : `${line}\n${inspect(cause)}`;
  if (level === "error" || level === "warning") console.error("%s", text);
  else console.log("%s", text);
}

/** Subscribes the handlers given in code, or else those that the config names. */
export function startLogging(system: System, given: readonly LogHandler[] | undefined): void {
  const { config, eventStream, log } = system;
  const key = config.hasPath("actors.event-handlers") ? "actors.event-handlers" : "actors.loggers";
  const handlers =
    given ?? config.getStringList(key).map((name) => handlerNamed(system, key, name));
  for (const handler of handlers) {
    eventStream.subscribe((event) => attempt(() => handler(event), reportBroken), LogEvent);
  }
  if (key !== "actors.loggers") {
    log.warning("actors.event-handlers is deprecated. Rename it to actors.loggers.");
  }
  if (config.getBoolean("actors.log-config-on-start")) {
    log.info("{}", JSON.stringify(config.toObject(), withoutSecrets, 2));
  }
  logDeadLetters(system);
}

function withoutSecrets(key: string, value: unknown): unknown {
  return key === "password" || key === "token" ? "(hidden)" : value;
}

/** A handler's failure cannot go to the log, where it would fail again. */
function reportBroken(error: unknown): void {
  consoleHandler(new LogEvent("error", "logging", "A log handler failed", error));
}

function handlerNamed(system: System, key: string, name: string): LogHandler {
  if (name === "console") return consoleHandler;
  const [, file, exportName = "default"] = /^(.+\.[cm]?[jt]s)(?:#(.+))?$/.exec(name) ?? [];
  if (!file) {
    return system.config.reject(
      key,
      `a list of console and "./module.js#export", not of "${name}"`,
    );
  }
  const loading = importFunction(moduleExport(path.resolve(file), exportName)).catch(
    (error: unknown) => {
      reportBroken(error);
      return consoleHandler;
    },
  );
  system.registerOnTermination(() => loading);
  return (event) =>
    void loading.then((handler) => Reflect.apply(handler, undefined, [event])).catch(reportBroken);
}

function logDeadLetters(system: System): void {
  const key = "actors.log-dead-letters";
  let left = deadLetterLimit(system.config, key);
  system.eventStream.subscribe(({ message, sender, recipient }) => {
    if (left <= 0 || system.guardian.phase !== "running") return;
    const ending = --left === 0 ? ` No more are logged; see ${key}.` : "";
    system.log.warning(
      "A message of type {} from {} to {} was not delivered.{}",
      kindOf(message),
      sender.path,
      recipient.path,
      ending,
    );
  }, DeadLetter);
}

function deadLetterLimit(config: Settings, key: string): number {
  const isOn = readBoolean(config.getString(key));
  if (isOn === undefined) return config.getCount(key, 0);
  return isOn ? Infinity : 0;
}
