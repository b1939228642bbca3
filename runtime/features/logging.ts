import { Log } from "../kernel/events/log.js";
import { Ref } from "../kernel/refs/ref.js";
import { toSystem } from "../kernel/system.js";
import { Actor } from "../model/actor.js";
import type { Logger, LogHandler } from "../model/logging.js";
import type { ActorSystem } from "../model/system.js";

/** A log for code outside an actor. The source is a name, an actor, a ref, a class or an object. */
export function Logging(system: ActorSystem, source: string | object): Logger {
  return new Log(toSystem(system).eventStream, sourceOf(source));
}

function sourceOf(source: string | object): string {
  if (typeof source === "string") return source;
  if (source instanceof Actor) return source.self.path.toString();
  if (source instanceof Ref) return source.path.toString();
  return typeof source === "function" ? source.name : (source.constructor?.name ?? "Object");
}

/** A logger whose methods take fields and then a message, as those of pino and bunyan do. */
export type PinoStyleLogger = Record<
  "error" | "warn" | "info" | "debug",
  (fields: object, message: string) => void
>;

/** A handler that writes to such a logger, with the fields `source` and `err`. */
export function pinoHandler(logger: PinoStyleLogger): LogHandler {
  return ({ level, source, message, cause }) => {
    const fields = cause === undefined ? { source } : { source, err: cause };
    logger[level === "warning" ? "warn" : level](fields, message);
  };
}
