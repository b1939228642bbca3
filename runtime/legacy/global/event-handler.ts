import { Logging } from "../../features/logging.js";
import { show } from "../../kernel/values.js";
import type { LogLevel } from "../../model/logging.js";
import { globalSystem } from "./system.js";

/**
 * The log. A source is an actor, a name, a class or any object. Each `%s` in the text is filled
 * with the next argument.
 */
export const EventHandler = {
  debug(source: string | object, text: string, ...args: unknown[]): void {
    write("debug", source, text, args);
  },

  info(source: string | object, text: string, ...args: unknown[]): void {
    write("info", source, text, args);
  },

  warning(source: string | object, text: string, ...args: unknown[]): void {
    write("warning", source, text, args);
  },

  error(cause: unknown, source: string | object, text: string, ...args: unknown[]): void {
    const error = typeof cause === "string" ? new Error(cause) : cause;
    const log = Logging(globalSystem(), source);
    if (log.isEnabled("error")) log.error(error, "{}", format(text, args));
  },
} as const;

function write(level: LogLevel, source: string | object, text: string, args: unknown[]): void {
  const log = Logging(globalSystem(), source);
  if (log.isEnabled(level)) log[level]("{}", format(text, args));
}

function format(text: string, args: readonly unknown[]): string {
  const left = args.map(show);
  const filled = text.replaceAll("%s", (hole) => left.shift() ?? hole);
  return [filled, ...left].join(" ");
}
